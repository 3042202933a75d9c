import { spawnSync } from "node:child_process";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile, IMPORTS } from "./support/compile.js";

const SOURCE = `${IMPORTS}interface Point extends NoCopy<"big"> { x: u8 }
interface Toggle extends NoCopy<"big"> { on: bool }
const points: any[] = [view<Point>(new Uint8Array(1))];
const read = () => decode<Toggle>(Uint8Array.of(2));
for (const fail of [() => (points[0].x = 300), read]) {
  try { fail(); } catch (error) { (globalThis as any).console.log(/main\\.ts:(\\d+)/.exec((error as Error).stack!)![1]); }
}
export const unrelated = "last line";`;

for (const options of [{ inline: true }, { inline: false }, { target: "es2018" }]) {
  test(`a frame in generated code stands for the call that asked for it, with ${JSON.stringify(options)}`, () => {
    const { inline, target = "es2022" } = options;
    const { folder, diagnostics } = compile(SOURCE, { inline, compilerOptions: { sourceMap: true, target } });
    const { stdout } = spawnSync(process.execPath, ["--enable-source-maps", "main.js"], {
      cwd: folder,
      encoding: "utf8",
    });
    assert.equal([diagnostics, stdout], [[], "4\n5\n"]);
  });
}

test.run();
