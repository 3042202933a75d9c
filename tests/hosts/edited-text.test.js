// A plugin that comes before nocopy may hand it other text than the disk has.
import { join } from "node:path";
import { transformSync } from "esbuild";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { internals } from "../compiler/internals.js";
import { root } from "../support/paths.js";
import { SOURCES } from "./support/programs.js";
import { Project, tsconfig } from "./support/project.js";

const { Session, normalized } = internals("hosts/bundlers/session", "hosts/service/workspace");

const PLAIN = Object.fromEntries(
  Array.from({ length: 20 }, (_, i) => [
    `src/plain${i}.ts`,
    `const point = { x: ${i} };\nexport const moved = { ...point, y: [1][0] };\n`,
  ]),
);
const OWN = `import { sizeOf, type NoCopy, type u8, type u32 } from "nocopy";
interface Own extends NoCopy<"big"> { a: u8 }
export const size = sizeOf<Own>();`;

for (const compiler of ["typescript", "typescript-7"]) {
  function start() {
    const project = new Project({ ...SOURCES, ...PLAIN, "src/own.ts": OWN, "tsconfig.json": tsconfig() });
    project.link("nocopy", root).link("typescript", join(root, "node_modules", compiler));
    const session = new Session(undefined, true, () => false);
    const pathOf = (name) => normalized(project.path(name));
    return {
      compile: (name, edit) => session.compile(pathOf(name), edit(project.read(name)), () => {})?.code,
      program: () => session.open(pathOf("src/main.ts"), undefined, () => {}).project,
    };
  }

  test(`${compiler}: edits that add no site cost no new program`, () => {
    const { compile, program } = start();
    const first = program();
    for (const name of Object.keys(PLAIN))
      assert.is(
        compile(name, (text) => `/* banner */\n${text}counts[1]++;`),
        undefined,
      );
    assert.ok(program() === first);
  });

  test(`${compiler}: a site that an edit adds is compiled, with the layouts that it brings in`, () => {
    const { compile } = start();
    assert.match(
      compile("src/plain0.ts", (text) => `${text}export const copy = (x: object) => ({ ...x });`),
      "$fields",
    );
    const reader = `import { open } from "./open.js"; import { sizeOf } from "nocopy";
      export const read = [open().b, sizeOf<ReturnType<typeof open>>()];`;
    assert.match(
      compile("src/plain1.ts", (text) => text + reader),
      /\$offset \+ 1\).*, 2\]/s,
    );
  });

  test(`${compiler}: the output means the same to a bundler that parses it as TypeScript`, () => {
    const code = start().compile(
      "src/own.ts",
      (text) => `${text} export const f = (v: Own, i: number, n: number) => [i < n, n > v.a];`,
    );
    const [asTs, asJs] = ["ts", "js"].map(
      (loader) => transformSync(code.replace(/^import.*/gm, ""), { loader }).code,
    );
    assert.match(asJs, "i < n");
    assert.is(asTs, asJs);
  });

  test(`${compiler}: an edited layout counts, and so do its new fields`, () => {
    const { compile } = start();
    const code = compile(
      "src/own.ts",
      (text) => `${text.replace("a: u8", "a: u8; wide: u32")} export const wide = (v: Own) => v.wide;`,
    );
    assert.match(code, "size = 5;");
    assert.match(code, "getUint32(");
  });
}

test.run();
