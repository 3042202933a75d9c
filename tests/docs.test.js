// Compiles and runs the manual's examples. `x; // => y` asserts a value, and `x; // throws "code"` an error.
import { deepStrictEqual } from "node:assert";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "./support/compile.js";
import { root } from "./support/paths.js";

const pages = ["README.md", ...readdirSync(join(root, "docs")).map((name) => `docs/${name}`)]
  .filter((name) => name.endsWith(".md"))
  .map((name) => ({ name, text: readFileSync(join(root, name), "utf8").replaceAll("\r\n", "\n") }));

const examples = pages.flatMap(({ name, text }) =>
  // The tutorial's programs have a test of their own, which follows its steps.
  [
    ...text
      .replace(/<!-- file: .*?^```ts/gms, "```")
      .matchAll(/^```ts\n(.*?)^```\n(?:(?:(?!^```).)*^```js output\n(.*?)^```)?/gms),
  ].map(([, code, output], i) => ({
    title: `${name}, example ${i + 1}`,
    file: `${name.replace(/\W/g, "-")}-${i}`,
    code,
    output,
  })),
);

const CHECKS = `
declare function $equal(actual: unknown, expected: unknown): void;
declare function $throws(action: () => unknown, code: string): void;
export {};`;

function withAssertions(code) {
  return code
    .replace(/^( *)(\S.*); \/\/ => (.*)$/gm, "$1$$equal($2, $3);")
    .replace(/^( *)(\S.*); \/\/ throws (".*")$/gm, "$1$$throws(() => { $2; }, $3);");
}

let checks = 0;
globalThis.$equal = (actual, expected) => (checks++, deepStrictEqual(actual, expected));
globalThis.$throws = (action, code) => (checks++, assert.throws(action, (error) => error.code === code));

const compiled = compile(
  Object.fromEntries(examples.map(({ file, code }) => [`${file}.ts`, withAssertions(code) + CHECKS])),
  {
    compilerOptions: { types: ["node"], typeRoots: [join(root, "node_modules/@types")] },
  },
);

for (const { title, file, code, output } of examples) {
  test(title, async () => {
    assert.equal(
      compiled.diagnostics.filter((each) => each.startsWith(file)),
      [],
    );
    checks = 0;
    await compiled.load(`${file}.js`);
    assert.ok(checks >= (code.match(/\/\/ (=>|throws) /g) ?? []).length, "a marked line did not run");
    const squeeze = (text) => text.replace(/\s+/g, "");
    if (output)
      assert.ok(
        squeeze(compiled.output[`${file}.js`]).includes(squeeze(output)),
        compiled.output[`${file}.js`],
      );
  });
}

test("every link between pages leads somewhere", () => {
  const anchorsOf = (text) =>
    [...text.matchAll(/^#+ (.*)$/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const broken = pages.flatMap(({ name, text }) =>
    [
      ...text
        .replace(/^```.*?^```/gms, "")
        .replace(/`.*?`/g, "")
        .matchAll(/\]\((?!\w+:)([^)#]*)#?([^)]*)\)/g),
    ]
      .filter(([, path, anchor]) => {
        const target = path ? join(root, dirname(name), path) : join(root, name);
        return !existsSync(target) || (anchor && !anchorsOf(readFileSync(target, "utf8")).includes(anchor));
      })
      .map(([link]) => `${name}: ${link}`),
  );
  assert.equal(broken, []);
});

test.run();
