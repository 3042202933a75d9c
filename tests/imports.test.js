import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile, IMPORTS, run } from "./support/compile.js";
import { root } from "./support/paths.js";

const TYPES = `import type { NoCopy as Base, u16 as Short } from "nocopy";
  export type BigEndian = Base<"big">;
  export interface Udp extends BigEndian { sport: Short; dport: import("nocopy").u16 }`;
const HEAD = 'import type { Udp } from "./types.js"; const bytes = Uint8Array.of(0, 1, 0, 53);';

const ways = {
  renamed:
    'import { view as open } from "nocopy"; const udp = open<Udp>(bytes); export const port = udp.dport;',
  namespace:
    'import * as nc from "nocopy"; export const port = nc.view<Udp>(bytes).dport + nc["sizeOf"]<Udp>() - 4;',
  reexported: 'import { peek } from "./barrel.js"; export const port = peek<Udp>(bytes).dport;',
  nested: 'import { all } from "./barrel.js"; export const port = all.decode<Udp>(bytes).dport;',
  dynamic: `export const port = (async () => {
    const { view } = await import("nocopy");
    return view<Udp>(bytes).dport + (await import("nocopy")).sizeOf<Udp>() - 4;
  })();`,
  own: `import { decode } from "nocopy";
    function view<T>(value: T) { return value; }
    const shadow = (decode: <T>(source: T) => number) => decode<Uint8Array>(bytes);
    export const port = view<number>(decode<Udp>(bytes).dport) + shadow(() => 0);`,
  unimported:
    'import { header } from "./barrel.js"; header.dport += 0; export const port = { ...header }.dport;',
  // The other module calls into this one before this one's body has run.
  cycle: `import { early, native } from "./cycle-other.js"; import { decode, layout, view, type u16 } from "nocopy";
    export function zero() { return decode<u16>(new Uint8Array(2)); }
    export function read() { return view<Udp>(layout<Udp>().encode({ sport: 0, dport: 53 })); }
    export const port = early.dport + native;`,
};

const files = {
  "types.ts": TYPES,
  "barrel.ts": `import { view } from "nocopy"; ${HEAD} export const header = view<Udp>(new DataView(bytes.buffer));
    export { view as peek } from "nocopy"; export * as all from "nocopy";`,
  "cycle-other.ts": 'import { read, zero } from "./cycle.js"; export const early = read(), native = zero();',
  ...Object.fromEntries(Object.entries(ways).map(([name, source]) => [`${name}.ts`, `${HEAD}\n${source}`])),
};

for (const [title, options] of Object.entries({
  ESM: {},
  "ESM with verbatimModuleSyntax, not inlined": {
    inline: false,
    compilerOptions: { verbatimModuleSyntax: true },
  },
  CommonJS: { commonjs: true },
  "CommonJS for ES2017, not inlined": {
    commonjs: true,
    inline: false,
    compilerOptions: { target: "es2017" },
  },
})) {
  test(`every way to import, in ${title}`, async () => {
    const { diagnostics, output, load } = compile(files, options);
    assert.equal(diagnostics, []);
    for (const name of Object.keys(ways)) assert.is(await (await load(`${name}.js`)).port, 53, name);
    assert.not.match(output["unimported.js"], "nocopy");
  });
}

test("CommonJS output with importHelpers needs no tslib", async () => {
  const main = `import nc = require("nocopy"); ${HEAD} export const port = nc.view<Udp>(bytes).dport;`;
  const options = { commonjs: true, compilerOptions: { importHelpers: true } };
  assert.is((await run({ "types.ts": TYPES, "main.ts": main }, options)).port, 53);
});

test("a look-alike of the package's types is not the package's", async () => {
  const main = `interface NoCopy<E> { e?: E } type u16 = number; interface Udp extends NoCopy<"big"> { port: u16; name: string }
    import "nocopy"; const udp: Udp = { port: 53, name: "" }; export const port = udp.port;`;
  const { diagnostics, output } = compile(main);
  assert.equal(diagnostics, []);
  assert.match(output["main.js"], "port = udp.port;");
});

test("a file that cannot resolve the package reaches it through export *, or is refused", () => {
  const sources = {
    "all.ts": `export * from "${root}/dist/esm/runtime/index.js";`,
    "some.ts": `export { decode, type u8 } from "${root}/dist/esm/runtime/index.js";`,
    "good.ts": 'import { decode, type u8 } from "./all.js"; decode<u8>(new Uint8Array(1));',
    "bad.ts": 'import { decode, type u8 } from "./some.js";\ndecode<u8>(new Uint8Array(1));',
  };
  const { diagnostics, output } = compile(sources, { installed: false });
  assert.match(output["good.js"], 'import * as $nocopy from "./all.js"');
  assert.equal(diagnostics, [
    `bad.ts:2:1 nocopy(runtime-unreachable): 'decode' compiles to code that imports "nocopy", which this file cannot resolve. Add nocopy to this package's dependencies.`,
  ]);
});

test("the layouts of two releases, side by side, fit one another", () => {
  const declarations = readdirSync(join(root, "dist/cjs/runtime"), { recursive: true }).filter((name) =>
    name.endsWith(".d.ts"),
  );
  const { diagnostics } = compile({
    ...Object.fromEntries(
      declarations.map((name) => [`other/${name}`, readFileSync(join(root, "dist/cjs/runtime", name))]),
    ),
    "main.ts": `import type * as A from "nocopy"; import type * as B from "./other/index.js";
      import { VarZeroVec } from "nocopy/collections";
      interface Theirs extends B.NoCopy<"dynamic"> { n: B.u8; items: B.List<B.u16, "n">; name: B.Ref<B.Str> }
      interface Ours extends A.NoCopy<"big"> { theirs: Theirs }
      import { layout } from "nocopy"; layout<Ours>();
      declare const text: B.Layout<B.Str>, struct: B.Layout<Theirs>;
      export const same: [A.Layout<A.Str>, A.Layout<Theirs>] = [text, struct];
      VarZeroVec.parse(text, new Uint8Array(0));`,
  });
  assert.equal(diagnostics, []);
});

test("without the plugin, a function says how to set it up", async () => {
  const [esm, cjs] = [await import("nocopy"), createRequire(import.meta.url)("nocopy")];
  const isExplained = (error) =>
    error instanceof esm.NoCopyError &&
    error.code === "untransformed" &&
    /nocopy\/transformer/.test(error.message);
  assert.throws(() => esm.view(new Uint8Array(1)), isExplained);
  assert.throws(() => cjs.layout(), isExplained);
});

test("a function that meets no view needs nothing around it, so it can be sent elsewhere as text", async () => {
  const { inPage } = await run(`${IMPORTS} export const inPage = (value: any) => {
    [value["a"], value["b"]] = [value["b"], value["a"]];
    const [{ ...rest }] = [value];
    return [Object.keys(value), rest, { ...value }, Object.assign(value, {}), structuredClone(value)];
  };
  declare function structuredClone<T>(value: T): T;`);
  assert.match(String(inPage), "$native");
  const swapped = { a: 2, b: 1 };
  assert.equal((0, eval)(`(${inPage})`)({ a: 1, b: 2 }), [["a", "b"], swapped, swapped, swapped, swapped]);
});

test.run();
