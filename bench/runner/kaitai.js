// Generates Kaitai Struct's parsers from the descriptions in peers/kaitai.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { pathOf } from "./paths.js";

// Not imports: these packages are installed after this module loads.
const require = createRequire(import.meta.url);

export async function generateKaitaiParsers() {
  const [compiler, yaml] = [require("kaitai-struct-compiler"), require("yaml")];
  mkdirSync(pathOf("build/kaitai"), { recursive: true });
  for (const source of readdirSync(pathOf("peers/kaitai")).filter((name) => name.endsWith(".ksy"))) {
    const description = yaml.parse(readFileSync(pathOf(`peers/kaitai/${source}`), "utf8"));
    for (const [name, text] of Object.entries(
      await compiler.compile("javascript", description, null, false),
    )) {
      writeFileSync(pathOf(`build/kaitai/${name.replace(/js$/, "cjs")}`), text);
    }
  }
}
