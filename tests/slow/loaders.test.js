// The hosts that compile one file at a time: nocopy/register, ts-node, ts-jest and ts-loader.
import { test } from "uvu";
import * as assert from "uvu/assert";
import {
  BAD_FIELDS,
  header,
  LAYOUT_ERROR,
  OVERRUN_FRAME,
  reportFor,
  SOURCES,
  VERSIONS,
} from "../hosts/support/programs.js";
import { fails, succeeds, tsconfig, until } from "../hosts/support/project.js";
import { followsEdits } from "./support/edits.js";
import { createProject, NODE_24, recipe, tool } from "./support/tools.js";

const BREAK = { "src/header.ts": header(BAD_FIELDS) };
const COMMONJS = {
  ...SOURCES,
  "package.json": {},
  "tsconfig.json": tsconfig({ module: "CommonJS", sourceMap: true }),
};

function runsMain(project, run) {
  assert.is(succeeds(run()), reportFor(VERSIONS[0]));
  fails(run("overrun"), OVERRUN_FRAME);
  project.write(BREAK);
  fails(run(), LAYOUT_ERROR);
}

for (const [label, node] of [
  ["this Node", process.execPath],
  ["Node 24", NODE_24],
]) {
  const register = (project, ...args) => project.run(node, ["--import", "nocopy/register", ...args]);

  for (const [kind, files, typescript] of [
    ["an ES module", { ...SOURCES, "tsconfig.json": tsconfig() }, "7"],
    ["CommonJS", { ...COMMONJS, "package.json": { type: "commonjs" } }, "5.0"],
    ["a file with no tsconfig or type", { ...SOURCES, "package.json": {} }, "4.9"],
  ]) {
    test(`nocopy/register runs ${kind} on ${label}`, () => {
      const project = createProject(files, { typescript });
      runsMain(project, (...args) => register(project, "src/main.ts", ...args));
    });
  }

  test(`nocopy/register mixes module systems and spellings on ${label}`, () => {
    const project = createProject({
      "package.json": { type: "commonjs" },
      "main.mts": `import { two } from "./two.cjs"; import { four } from "./four.mts"; import { sep } from "node:path";
        console.log(two, await four, sep.length);`,
      "two.cts": `import { sizeOf, type u16 } from "nocopy"; import { one } from "./one";
        export const two = sizeOf<u16>() * one;`,
      "one.ts": `export const one: number = typeof __dirname === "string" ? 1 : 0;`,
      "four.mts": `import { sizeOf, type u32 } from "nocopy"; export const four = Promise.resolve(sizeOf<u32>());`,
      "entry.ts": `import { one } from "./one"; console.log(one, require.main === module, typeof require.cache);`,
      "broken.ts": "const = 1;",
    });
    assert.is(succeeds(register(project, "main.mts")), "2 4 1");
    assert.is(succeeds(register(project, "entry.ts")), "1 true object");
    fails(register(project, "broken.ts"), /broken\.ts\(1,7\): error TS/);
  });
}

test("ts-node", () => {
  const files = Object.entries(COMMONJS).map(([name, text]) => [name, text.replace?.(/\.js"/g, '"') ?? text]);
  const project = createProject(Object.fromEntries(files), { linked: ["ts-patch"] });
  const command = [tool("ts-node/dist/bin.js"), "--compiler", "ts-patch/compiler", "src/main.ts"];
  runsMain(project, (...args) => project.node(...command, ...args));
});

test("ts-jest", async () => {
  const project = createProject(
    {
      ...COMMONJS,
      ...recipe("jest.config.cjs"),
      "src/report.test.ts": `import { overrun, report } from "./report.js";
        declare const test: (name: string, run: () => void) => void;
        declare const require: (name: string) => any;
        test("report", () => require("node:fs").writeFileSync("report.txt", report()));
        test("overrun", () => void overrun());`,
    },
    { linked: ["ts-patch", "ts-jest"] },
  );
  const jest = (name) =>
    project.node(tool("jest/bin/jest.js"), "--cacheDirectory", project.path(".cache"), "-t", name);
  await followsEdits(project, () => (succeeds(jest("report")), project.read("report.txt")));
  fails(jest("overrun"), OVERRUN_FRAME);
  project.write(BREAK);
  fails(jest("report"), LAYOUT_ERROR);
});

const TRANSFORMERS = `getCustomTransformers: (program) => ({ before: [require("nocopy/transformer")(program)] })`;

function withTsLoader(options) {
  const config = `module.exports = {
    mode: "development", entry: "./src/main.ts", devtool: "source-map",
    resolve: { extensionAlias: { ".js": [".ts", ".js"] } },
    module: { rules: [{ test: /\\.ts$/, loader: "ts-loader", options: { ${options} } }] },
  };`;
  return createProject({ ...COMMONJS, "webpack.config.cjs": config }, { linked: ["ts-patch", "ts-loader"] });
}

for (const options of [`compiler: "ts-patch/compiler"`, TRANSFORMERS]) {
  test(`ts-loader with ${options.split(":")[0]} builds, and refuses to watch alone`, async () => {
    const project = withTsLoader(options);
    const job = project.start(tool("webpack/bin/webpack.js"), "--watch");
    await until(
      () => /compiled|nocopy\/webpack/.test(job.output),
      () => job.output,
    ).finally(job.stop);
    assert.match(job.output, /nocopy\(loader-watch\).*"nocopy\/webpack"/);
    runsMain(project, (...args) => {
      const build = project.node(tool("webpack/bin/webpack.js"));
      return build.status === 0 ? project.node("--enable-source-maps", "dist/main.js", ...args) : build;
    });
    fails(project.node(tool("webpack/bin/webpack.js")), LAYOUT_ERROR);
  });
}

test("ts-loader's transpile-only mode is refused", () => {
  const project = withTsLoader(`transpileOnly: true, ${TRANSFORMERS}`);
  fails(project.node(tool("webpack/bin/webpack.js")), /nocopy\(foreign-file\).*transpile-only/);
});

test.run();
