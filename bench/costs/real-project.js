// Lays out a project of real code: the sources that three libraries publish, and two files that use nocopy.
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathOf } from "../runner/paths.js";

const LIBRARIES = { zod: "zod", query: "@tanstack/query-core", table: "@tanstack/table-core" };

const compilerOptions = {
  target: "ES2022",
  module: "ESNext",
  moduleResolution: "bundler",
  strict: true,
  skipLibCheck: true,
  rootDir: "src",
  outDir: "dist",
  types: ["node"],
};

const viteConfig = (plugins) => `${plugins ? `import nocopy from "nocopy/vite";` : ""}
const banner = { name: "banner", enforce: "pre", transform: (code) => ({ code: "/* banner */\\n" + code, map: null }) };
const lib = { entry: "src/main.ts", formats: ["es"], fileName: "main" };
export default { logLevel: "error", plugins: [${plugins}], build: { outDir: "bundle", lib } };`;

const FILES = {
  "package.json": JSON.stringify({ type: "module" }),
  "tsconfig.json": JSON.stringify({ compilerOptions, include: ["src"] }),
  "tsconfig.plugin.json": JSON.stringify({
    extends: "./tsconfig.json",
    compilerOptions: { plugins: [{ transform: "nocopy/transformer", transformProgram: true }] },
  }),
  "vite.plain.js": viteConfig(""),
  "vite.nocopy.js": viteConfig("nocopy()"),
  "vite.edited.js": viteConfig("banner, nocopy()"),
  "src/frame.ts": `import type { NoCopy, u8, u16, u32 } from "nocopy";
export interface Udp extends NoCopy<"big"> { sport: u16; dport: u16; length: u16; checksum: u16 }
export interface Frame extends NoCopy<"big"> { type: u8; flags: u8; id: u32; udp: Udp }`,
  "src/ports.ts": `import { list, view } from "nocopy";
import type { Frame } from "./frame.js";
export function ports(bytes: Uint8Array): number {
  let sum = view<Frame>(bytes).id;
  for (const frame of list<Frame>(bytes)) sum += frame.udp.dport;
  return sum;
}`,
  "src/main.ts": [
    ...Object.keys(LIBRARIES).map((name) => `export * as ${name} from "./${name}/index.js";`),
    `export * from "./ports.js";`,
  ].join("\n"),
};

/** Gives its size. The project has TypeScript 7 alone. */
export function writeRealProject(folder) {
  const at = (name) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    return join(folder, name);
  };
  const filter = (path) => !/[\\/](?:tests|__tests__|benchmarks)$/.test(path);
  for (const [name, from] of Object.entries(LIBRARIES))
    cpSync(pathOf(`node_modules/${from}/src`), at(`src/${name}`), { recursive: true, filter });
  for (const [name, text] of Object.entries(FILES)) writeFileSync(at(name), text);

  for (const name of ["dist", "package.json"])
    cpSync(pathOf(`../${name}`), at(`node_modules/nocopy/${name}`), { recursive: true });
  const { dependencies } = JSON.parse(readFileSync(pathOf("../package.json"), "utf8"));
  const links = [
    ["typescript", "typescript-7"],
    ...[...Object.keys(dependencies), "@types/node"].map((name) => [name, name]),
  ];
  for (const [name, target] of links)
    symlinkSync(pathOf(`../node_modules/${target}`), at(`node_modules/${name}`), "junction");

  const sources = readdirSync(join(folder, "src"), { recursive: true }).filter((name) =>
    name.endsWith(".ts"),
  );
  const lines = sources.reduce(
    (sum, name) => sum + readFileSync(join(folder, "src", name), "utf8").split("\n").length,
    0,
  );
  return `${sources.length} files and ${Math.round(lines / 1000)},000 lines`;
}
