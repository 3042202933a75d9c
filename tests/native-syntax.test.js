// TypeScript 7 is given each rewritten file as text, so the way a program is written must not change what it does.
import { createRequire } from "node:module";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile, IMPORTS } from "./support/compile.js";
import { root } from "./support/paths.js";

const require = createRequire(import.meta.url);
const host = (file) => require(`../dist/cjs/transformer/hosts/${file}.js`);

const LAYOUT = `${IMPORTS}export interface H extends NoCopy<"little"> { a: u8; b: u8; c: u16 }
export const bytes = () => new Uint8Array([1, 2, 3, 0, 5, 6, 7, 0]);
export const first = () => view<H>(bytes());`;
const START = `${IMPORTS}import { bytes, type H } from "./layout.js";\n`;
const FIELDS = { a: 1, b: 2, c: 3 };

/** A file whose result is that of a function's body, which has a view `h` and a list `l`. */
const returning = (body) => `${START}const all = (...values: unknown[]) => values;
function f() { const h = view<H>(bytes()), l = list<H>(bytes());${body}\n}
export const result = f();`;

/** Each case is a file and its export `result`. They are compiled as one program, by each back end. */
function check(title, cases, { files = {}, ...options } = {}) {
  const sources = Object.fromEntries(Object.entries(cases).map(([name, [text]]) => [name, text]));
  for (const native of [false, true]) {
    test(`${title}, on TypeScript ${native ? 7 : 6}`, async () => {
      const compilerOptions = { rootDir: ".", outDir: "out", ...options };
      const { diagnostics, load } = compile(
        { "layout.ts": LAYOUT, ...files, ...sources },
        { native, compilerOptions },
      );
      assert.equal(diagnostics, []);
      for (const [name, [, expected]] of Object.entries(cases))
        assert.equal((await load(`out/${name.replace(/\.tsx?$/, ".js")}`)).result, expected, name);
    });
  }
}

check("TypeScript in any style", {
  "comparisons.ts": [
    returning(`let x = true, a = 1, b = 2, c = 3;
      return [
        all(x && a < b, c > h.a++ && x),
        all(x && a < sizeOf<H>(), c > (b) && x),
        all(!x ? x : a < b, c > l[a].a ? 1 : 2),
        [x && a < b, b, c > l[a].a || x],
        all(() => a < b, c > l[a].a && x).length,
        all(x && a < b, sizeOf<H>(), c > (b) && x),
      ];`),
    [[true, true], [true, true], [true, 2], [true, 2, true], 2, [true, 4, true]],
  ],
  "minified.ts": [
    returning(
      `const o={4:1};let n=0;for(const{a}of l)n+=a;do h.a++;while(h.a<3);` +
        `return[sizeOf<H>()in o,sizeOf<H>()as number,h["a"]in o,typeof(h).a,1- -h.a,(-h.a)**2,n]`,
    ),
    [true, 4, false, "number", 4, 9, 6],
  ],
  "no-semicolons.ts": [
    returning(`
      let n = 0
      l[1].a += 2
      if (n) h.a++
      else h.b++
      do n++
      while (n < 2)
      l[0].b++
      const next = () => h.a++
      l[0].a++
      outer: for (const x of l) for (const y of l) if (x.a > y.a) continue outer
      else n++
      switch (n) { case 4: n++
        l[0].c++ }
      return [n, next(), { ...h }, { ...l[0] }]`),
    [5, 1, { a: 2, b: 3, c: 3 }, { a: 2, b: 3, c: 4 }],
  ],
  "comments.ts": [
    returning(`
      let n = // 1
        h // 2
        .a // 3
      for (const x // 4
        of l // 5
      ) // 6
        n += x.a // 7
      function rest({ a, ...others }: H, // 8
        b: number, // 9
      ) { return others }
      return ( // 10
        [n, rest(h, 1)] // 11
      )`),
    [7, { b: 2, c: 3 }],
  ],
  "in-within-for.ts": [
    returning(`const o = { a: 1 }; let n = 0;
      for (let v = view<H>(bytes(), "a" in o ? 4 : 0), i = 0; i < 1; i++) n += v.a;
      for (let k = l["a" in o ? 1 : 0].a; k < 6; k++) n += k;
      return n;`),
    10,
  ],
  "encoding.ts": [
    Buffer.from(
      `\uFEFF#!/usr/bin/env node\r\n"use client"\r\n${returning(`\r\nreturn ["😀é", h.a++, h.a] // é`)}`,
      "utf16le",
    ),
    ["😀é", 1, 2],
  ],
});

check(
  "JavaScript with its types in comments",
  {
    "typedef.ts": [
      `import { first } from "./layout.js"; import { Copier, copier } from "./unreached.js";
      export const result = [new Copier().copy(first()), copier.copy(first())];`,
      [FIELDS, FIELDS],
    ],
    "parameters.js": [
      `import { first } from "./layout.js";
      /**
       * @this {unknown}
       * @param {{
       *   a: number,
       *   b: number }} fields
       */
      function rest({ a, ...others }) { return others; }
      /** @param {import("./layout.js").H} h */
      const sum = (h) => /** @type {number} */ (h.a++) + /** @satisfies {object} */ (h).b;
      export const result = [rest(first()), sum(first())];`,
      [{ b: 2, c: 3 }, 3],
    ],
  },
  {
    allowJs: true,
    files: {
      "unreached.js": `export class Copier {
          copy(value) { return { ...value }; }
          /** @typedef {number} Count */
          count = 0;
        }
        export const copier = {
          copy: (value) => ({ ...value }),
          /** @callback Listener */
          count: 0,
        };`,
    },
  },
);

test("an edit that trades one import for another is surveyed anew", () => {
  const { folder } = compile({
    "layout.ts": LAYOUT,
    "plain.ts": "export {};",
    "main.ts": `import "nocopy"; import "./plain.js";`,
  });
  const [main, layout] = ["main.ts", "layout.ts"].map((name) => join(folder, name));
  const backEnd = new (host("native/back-end").NativeBackEnd)(
    host("find-compiler").findPackage("typescript-7", root),
  );
  const { options } = backEnd.connection.api.parseCommandLine(["--module", "nodenext", "--lib", "es2022"]);
  const edited = new Map();
  const read = (path) => edited.get(path) ?? host("read-text").readText(path);
  const before = backEnd.createProgram({ roots: [main], options, plugin: {}, read });
  assert.ok(before.project.usesNocopy);
  edited.set(main, `import "nocopy"; import "./layout.js";`);
  const { project } = before.afterEdit(main);
  assert.ok(project.hasCalls(project.program.getSourceFile(layout)));
});

test.run();
