// What `nocopy init` writes and says. tests/slow/init.test.js lets it install.
import { chmodSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import ts from "typescript";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { root } from "../support/paths.js";
import { manifest } from "./support/command.js";
import { PLUGIN, Project, succeeds } from "./support/project.js";

const require = createRequire(join(root, "dist/cjs/transformer/hosts/cli/init/"));
const { withPlugin } = require("./add-plugin.js");
const { readConfigFile } = require("./config-file.js");

const TRANSFORMER_LINE = `{ "transform": "nocopy/transformer", "transformProgram": true }`;
const LINE = `${TRANSFORMER_LINE}, { "name": "nocopy" }`;
const EDITOR = { name: "nocopy" };
const OTHER = { name: "größe" };

const init = (project, args = [], options) =>
  project.run(process.execPath, [join(root, manifest.bin.nocopy), "init", ...args], options);

/** Edits tsconfig.json twice, and gives its bytes and its plugins as the compiler reads them. */
function edit(content, others) {
  const project = new Project({ "tsconfig.json": content, ...others });
  const path = project.path("tsconfig.json");
  const config = readConfigFile(path);
  const bytes = config.encode(withPlugin(config));
  project.write({ "tsconfig.json": bytes });
  assert.is(withPlugin(readConfigFile(path)), readConfigFile(path).text, "a second run changes nothing");
  const parsed = ts.getParsedCommandLineOfConfigFile(path, {}, ts.sys);
  assert.equal(parsed.options.configFile.parseDiagnostics, []);
  return { bytes, text: bytes.toString(), plugins: parsed.options.plugins };
}

test("only inserts, in the file's own style", () => {
  const plugins = `"plugins": [${LINE}]`;
  for (const [before, inserted, after] of [
    [
      `{\r\n\t"compilerOptions": { // why {\r\n`,
      `\t\t${plugins},\r\n`,
      `\t\t/* a */ "strict": true,\r\n\t},\r\n}\r\n`,
    ],
    [`{\n    "compilerOptions": {\n`, `        ${plugins}\n`, `    }\n}`],
    [`{\n  "compilerOptions": {\n`, `    ${plugins}\n`, `    // "plugins": []\n  }\n}`],
    [`{"compilerOptions":{`, ` ${plugins}, `, `"strict":true}}`],
    [`{ "compilerOptions": { "plugins": [`, `${LINE}, `, `{ "name": "x" },] } }`],
    [`{ "compilerOptions": { "plugins": [`, LINE, `] } }`],
    [
      `{ "compilerOptions": { "plugins": [{`,
      ` "transformProgram": true,`,
      ` "transform": "nocopy/transformer" }, { "name": "nocopy" }] } }`,
    ],
    [`{ "compilerOptions": { "plugins": [`, `{ "name": "nocopy" }, `, `${TRANSFORMER_LINE}] } }`],
    [`{ "compilerOptions": { "plugins": [`, `${TRANSFORMER_LINE}, `, `{ "name": "nocopy" }] } }`],
    [
      `{ "compilerOptions": { "plugins": [\n`,
      `  ${TRANSFORMER_LINE},\n  { "name": "nocopy" },\n`,
      `  { "name": "next" }\n] } }`,
    ],
    [`{ "compilerOptions": {}, "compilerOptions": {`, ` ${plugins} `, `} }`],
    [`{\n`, `  "compilerOptions": { ${plugins} },\n`, `  "include": ["a//b"]\n}`],
    [`{`, ` "compilerOptions": { ${plugins} } `, `}`],
    [`// nothing`, `\n{ "compilerOptions": { ${plugins} } }\n`, ``],
  ]) {
    const result = edit(before + after);
    assert.is(result.text, before + inserted + after);
    const ours = result.plugins.filter(({ name, transform }) => name === "nocopy" || transform);
    assert.equal(new Set(ours.map(({ name }) => name ?? "transformer")), new Set(["nocopy", "transformer"]));
    assert.equal(
      ours.find(({ transform }) => transform),
      PLUGIN,
    );
  }
});

test("keeps the encoding and its mark", () => {
  const text = (extra) => `{ // größe\r\n  "compilerOptions": {${extra}}\r\n}`;
  for (const encode of [
    (each) => Buffer.from(each),
    (each) => Buffer.from(`\uFEFF${each}`),
    (each) => Buffer.from(each, "latin1"),
    (each) => Buffer.from(`\uFEFF${each}`, "utf16le"),
    (each) => Buffer.from(`\uFEFF${each}`, "utf16le").swap16(),
  ]) {
    const { bytes, plugins } = edit(encode(text("")));
    assert.is(bytes.toString("hex"), encode(text(` "plugins": [${LINE}] `)).toString("hex"));
    assert.equal(plugins, [PLUGIN, EDITOR]);
  }
});

test("keeps the plugins that a config inherits", () => {
  const base = (...plugins) => ({ compilerOptions: { plugins } });
  const others = {
    "other.json": base(OTHER),
    "middle.json": { extends: "./other" },
    "ours.json": base(PLUGIN, EDITOR),
    "earlier.json": base(PLUGIN),
    "classic.json": base({ transform: PLUGIN.transform, inline: false }),
    "empty.json": {},
    "node_modules/@a/config/package.json": { version: "1.0.0", main: "index.js" },
    "node_modules/@a/config/tsconfig.json": base(OTHER),
    "node_modules/b/package.json": { version: "1.0.0", exports: { "./strict": "./lib/strict.json" } },
    "node_modules/b/lib/strict.json": base(OTHER),
  };
  for (const name of [
    "./middle.json",
    ["./ours", "./other", "./empty"],
    "@a/config",
    "@a/config/tsconfig",
    "b/strict",
  ])
    assert.equal(edit({ extends: name }, others).plugins, [PLUGIN, EDITOR, OTHER]);
  assert.is(edit(`{ "extends": "./ours" }`, others).text, `{ "extends": "./ours" }`);
  assert.equal(edit({ extends: "./ours", ...base() }, others).plugins, [PLUGIN, EDITOR]);
  assert.equal(edit({ extends: "./earlier" }, others).plugins, [PLUGIN, EDITOR]);
  assert.equal(edit({ extends: "./classic" }, others).plugins[0].inline, false);
});

test("leaves a config that it cannot use untouched", () => {
  for (const [text, cause] of [
    [`{\n  "compilerOptions": { "a" true }\n}`, "colon expected at line 2, column 28"],
    [`[]`, "it is not an object"],
    [`{ "compilerOptions": { "plugins": {} } }`, `its "plugins" is not an array`],
    [`{ "extends": "./absent" }`, "it extends './absent', which was not found"],
    [`{ "extends": "./tsconfig.json" }`, "it extends itself"],
  ]) {
    const project = new Project({ "tsconfig.json": text });
    const { status, output } = init(project, ["--yes"]);
    assert.equal([status, output], [1, `nocopy: Cannot use tsconfig.json: ${cause}. Nothing was changed.\n`]);
    assert.is(project.read("tsconfig.json"), text);
  }
});

test("edits the projects of a config that only lists them", () => {
  const list = { files: [], references: [{ path: "./tsconfig.app.json" }, { path: "lib" }] };
  const project = new Project({ "tsconfig.json": list, "tsconfig.app.json": {}, "lib/tsconfig.json": {} });
  succeeds(init(project));
  assert.equal(JSON.parse(project.read("tsconfig.json")), list);
  for (const name of ["tsconfig.app.json", "lib/tsconfig.json"]) assert.match(project.read(name), LINE);
});

test("asks the project's package manager for what its compiler needs, and only after a yes", () => {
  for (const [lock, version, command] of [
    ["package-lock.json", "5.9.3", "npm i -D ts-patch@~3.3.0"],
    ["pnpm-lock.yaml", "7.0.2", "pnpm add -D typescript-classic@npm:typescript@~6.0.3"],
    ["bun.lock", undefined, "bun add -D typescript@7"],
    ["bun.lock", "7.0.2", "bun add -D typescript@7.0.2 typescript-classic@npm:typescript@~6.0.3"],
  ]) {
    const [manager] = command.split(" ");
    const project = new Project({
      "package.json": {},
      [lock]: "",
      [`bin/${manager}`]: `#!/bin/sh\necho ${manager} "$@" > ran\nexit 3\n`,
      ...(version && { "node_modules/typescript/package.json": { version } }),
    });
    chmodSync(project.path(`bin/${manager}`), 0o755);
    project.env.PATH = project.path("bin");
    for (const input of ["n\n", ""])
      assert.match(succeeds(init(project, [], { input })), /Next: .*nocopy init --yes/);
    assert.not(project.has("ran"));
    const { status, stderr } = init(project, [], { input: "\n" });
    assert.equal([status, stderr], [1, `nocopy: '${command}' failed: exit code 3.\n`]);
    assert.is(project.read("ran"), `${command}\n`);
  }
});

test("a compiler that is declared but not installed is not replaced", () => {
  for (const section of ["devDependencies", "peerDependencies"])
    assert.match(
      succeeds(init(new Project({ "package.json": { [section]: { typescript: "7" } } }))),
      "Run 'npm i'?",
    );
});

test.run();
