// Which tools `nocopy init` finds, and what it says of them. tests/slow/init-templates.test.js follows that advice.
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { root } from "../support/paths.js";
import { manifest } from "./support/command.js";
import { Project, succeeds } from "./support/project.js";

const NO_EMIT = { "tsconfig.json": { compilerOptions: { noEmit: true } } };
const VITE_CONFIG = `import plugin from 'nocopy/vite'\nexport default { plugins: [plugin()] }`;

/** Declines every install. `headings` has the first line of each tool's paragraph. */
function init({ uses = [], scripts, files, typescript = "7.1.2" }) {
  const project = new Project({
    "package.json": { scripts, devDependencies: Object.fromEntries(uses.map((name) => [name, "*"])) },
    "tsconfig.json": {},
    ...(typescript && { "node_modules/typescript/package.json": { version: typescript } }),
    ...files,
  });
  const output = succeeds(project.node(join(root, manifest.bin.nocopy), "init"));
  const paragraphs = output.split("\n\n").slice(1);
  return {
    output,
    headings: paragraphs.slice(0, -1).filter((each) => !each.startsWith(" ")),
    next: paragraphs.at(-1).replace("Next: ", ""),
    install: /Run '(.*)'\?/.exec(output)?.[1],
  };
}

test("a Vite project gets its lines, and ends with its own script", () => {
  const { output } = init({
    uses: ["vite", "vitest", "esbuild"],
    scripts: { dev: "vite", build: "tsc && vite build", test: "vitest" },
    files: { ...NO_EMIT, "vite.config.ts": "export default {}" },
    typescript: "6.0.3",
  });
  assert.is(
    output,
    `Added the plugin to tsconfig.json.
The project has TypeScript 6.0.3, and uses npm.
For layout errors and hovers in VS Code, run 'TypeScript: Select TypeScript Version' and take the workspace's.

Vite and Vitest: merge this into vite.config.ts:

  import nocopy from "nocopy/vite";
  export default {
    plugins: [nocopy()],
  };

Next: npm run build`,
  );
});

test("each tool is found by its package alone", () => {
  for (const [name, heading, line, next] of [
    ["next", "Next.js: create next.config.mjs:", `loaders: ["nocopy/loader"]`, "npx next build"],
    ["vite", "Vite: create vite.config.mjs:", `"nocopy/vite"`, "npx vite build"],
    ["@rsbuild/core", "Rsbuild: create rsbuild.config.mjs:", "rspack: { module: {", "npx rsbuild build"],
    ["@rspack/core", "Rspack: create rspack.config.mjs:", `loader: "nocopy/loader"`, "npx rspack build"],
    ["webpack", "webpack: create webpack.config.mjs:", `"nocopy/webpack"`, "npx webpack"],
    ["rollup", "Rollup: create rollup.config.mjs:", `"nocopy/rollup"`, "npx rollup -c"],
    ["rolldown", "Rolldown: create rolldown.config.mjs:", `"nocopy/rollup"`, "npx rolldown -c"],
    ["tsdown", "tsdown: create tsdown.config.mjs:", `"nocopy/rollup"`, "npx tsdown index.ts"],
    ["tsup", "tsup: create tsup.config.mjs:", "esbuildPlugins: [nocopy()]", "npx tsup index.ts"],
    ["esbuild", "esbuild: create esbuild.mjs:", `entryPoints: ["index.ts"]`, "node esbuild.mjs"],
    ["@types/bun", "Bun: create bunfig.toml:", `[test]\n  preload = ["nocopy/bun"]`, "bun index.ts"],
    ["tsx", "tsx: run it this way:", "tsx --import", "npx tsx --import nocopy/register index.ts"],
  ]) {
    const result = init({ uses: [name], files: { ...NO_EMIT, "index.ts": "" }, typescript: "5.9.3" });
    assert.equal([result.headings, result.next, result.install], [[heading], next, undefined]);
    assert.match(result.output, line);
  }
});

test("scripts and files tell which tools are really in use", () => {
  for (const [project, headings, next] of [
    [
      { files: { "deno.json": {} } },
      ["Deno: run it this way:"],
      "deno run -A --import ./nocopy.mjs src/main.ts",
    ],
    [{ files: NO_EMIT }, ["Node: run it this way:"], "node --import nocopy/register src/main.ts"],
    [{}, [], "npx nocopy build"],
    [{ scripts: { compile: "nocopy build" } }, [], "npm run compile"],
    [
      { scripts: { start: "NODE_ENV=test npx tsx a.ts", dev: 'concurrently "tsx watch a.ts"' } },
      ['tsx: run it this way, also in the scripts "start" and "dev":'],
      "npm run dev",
    ],
    [
      {
        uses: ["vite"],
        scripts: { build: "bun run lint && vite build" },
        files: { ...NO_EMIT, "bun.lock": "" },
      },
      ["Vite: create vite.config.mjs:"],
      "bun run build",
    ],
    [
      { scripts: { build: "bun build ./a.ts" }, files: { "bun.lock": "" } },
      [
        "Bun: create bunfig.toml:",
        `'bun build' takes no plugins. In the script "build", run a file like this in its place:`,
      ],
      "bun run build",
    ],
    [
      { uses: ["vitest"], scripts: { build: "tsc" }, files: { "vite.config.ts": "" } },
      ["Vitest: merge this into vite.config.ts:"],
      "npx nocopy build",
    ],
    [
      {
        uses: ["vite", "vitest"],
        files: { "vite.config.ts": VITE_CONFIG, "vitest.config.ts": "", "yarn.lock": "" },
      },
      ["Vite: vite.config.ts has nocopy already.", "Vitest: merge this into vitest.config.ts:"],
      "yarn vite build",
    ],
    [
      {
        scripts: { bundle: "node tools/make.mjs" },
        files: { "tools/make.mjs": `import * as e from "esbuild";` },
      },
      ["esbuild: merge this into tools/make.mjs:"],
      "npm run bundle",
    ],
    [
      { scripts: { build: "webpack --config build/prod.js" }, files: { "pnpm-lock.yaml": "" } },
      ["webpack: merge this into build/prod.js:"],
      "pnpm run build",
    ],
    [
      { scripts: { build: "rollup a.ts" } },
      ['Rollup: pass -c in the script "build", and create rollup.config.mjs:'],
      "npm run build",
    ],
  ]) {
    const result = init(project);
    assert.equal([result.headings, result.next], [headings, next]);
  }
});

test("a config has the lines already only if they are in force", () => {
  const preload = `preload = ["nocopy/bun"]\n`;
  for (const [name, text, isSetUp] of [
    ["vite.config.ts", VITE_CONFIG, true],
    ["vite.config.ts", Buffer.from(`\uFEFF${VITE_CONFIG}`, "utf16le"), true],
    ["vite.config.ts", VITE_CONFIG.replace("plugin()", ""), false],
    ["vite.config.ts", VITE_CONFIG.replace(/^/gm, "// "), false],
    ["vite.config.ts", `/*\n${VITE_CONFIG}\n*/`, false],
    ["webpack.config.js", `module.exports = { plugins: [require("nocopy/webpack")()] };`, true],
    ["next.config.ts", `export default { turbopack: { rules: { "*.ts": ["nocopy/loader"] } } };`, true],
    ["bunfig.toml", `${preload}\r\n[test]\r\n${preload}`, true],
    ["bunfig.toml", `${preload}[test]\n# ${preload}`, false],
    ["bunfig.toml", `[test]\n${preload}`, false],
  ]) {
    const [heading] = init({ files: { [name]: text } }).headings;
    assert.match(heading, isSetUp ? `${name} has nocopy already.` : `merge this into ${name}:`, String(text));
  }
  const { headings } = init({ scripts: { start: "tsx --import nocopy/register a.ts" } });
  assert.equal(headings, ["tsx: package.json has nocopy already."]);
});

test("a CommonJS config gets CommonJS lines", () => {
  assert.match(
    init({ files: { "webpack.config.js": "module.exports = {};" } }).output,
    `  const nocopy = require("nocopy/webpack");\n  module.exports = {\n    plugins: [nocopy()],\n  };`,
  );
});

test("only what the compiler and the way of building need is installed", () => {
  const PATCH = "npm i -D ts-patch@~3.3.0";
  const vite = { uses: ["vite"], scripts: { build: "tsc --noEmit && vite build" } };
  for (const [project, install] of [
    [{ typescript: "7.1.2" }, undefined],
    [{ typescript: "7.0.2", ...vite }, "npm i -D typescript-classic@npm:typescript@~6.0.3"],
    [{ typescript: null }, "npm i -D typescript@7"],
    [{ typescript: null, uses: ["ts-jest"] }, "npm i -D typescript@~6.0.3 ts-patch@~3.3.0"],
    [{ typescript: "6.0.3" }, PATCH],
    [{ typescript: "6.0.3", ...vite }, undefined],
    [{ typescript: "6.0.3", uses: ["vite", "ts-jest"] }, PATCH],
    [{ typescript: "6.0.3", uses: ["vite"], scripts: { server: "tsc -p ." } }, PATCH],
    [{ typescript: "6.0.3", uses: ["vitest"] }, PATCH],
    [
      {
        typescript: "6.0.3",
        scripts: { build: "tsc && vite build" },
        files: { "base.json": NO_EMIT["tsconfig.json"], "tsconfig.json": { extends: "./base" } },
      },
      undefined,
    ],
  ])
    assert.is(init(project).install, install, JSON.stringify(project));
});

test("says what TypeScript 7.0 gains from 7.1, and which scripts skip the plugin", () => {
  assert.match(
    init({ typescript: "7.0.2" }).output,
    "With TypeScript 7.1 or later nocopy needs none, and builds faster.",
  );
  const { output } = init({ scripts: { build: "tsc", check: "tsc --noEmit" } });
  assert.not.match(output, "second compiler");
  assert.match(output, `Emit with 'nocopy build' in its place, also in the script "build".`);
});

test.run();
