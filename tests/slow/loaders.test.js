// The hosts that compile one file at a time: nocopy/register, ts-node, ts-jest and ts-loader.
import { readdirSync } from "node:fs";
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
import { editElsewhere, followsEdits, watchesEdits } from "./support/edits.js";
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

function withJest(files) {
  const project = createProject(
    {
      ...COMMONJS,
      ...recipe("jest.config.cjs"),
      "src/report.test.ts": `import { view } from "nocopy";
        import type { Renamed } from "./alias.js";
        import { bytes } from "./bytes.js";
        import { overrun, report } from "./report.js";
        declare const test: (name: string, run: () => void) => void;
        declare const require: (name: string) => any;
        const text = () => report().replace(/\\d+/, String(view<Renamed>(bytes).b));
        test("report", () => require("node:fs").writeFileSync("report.txt", text()));
        test("overrun", () => void overrun());`,
      ...files,
    },
    { linked: ["ts-patch", "ts-jest"] },
  );
  return [project, [tool("jest/bin/jest.js"), "--cache", "--cacheDirectory", project.path(".cache")]];
}

test("ts-jest stays fresh with its cache, and keeps what no layout has changed", async () => {
  const [project, args] = withJest();
  const jest = (name) => project.node(...args, "-t", name);
  await followsEdits(project, () => (succeeds(jest("report")), project.read("report.txt")));
  const cached = () =>
    readdirSync(project.path(".cache"), { recursive: true }).filter((name) => /report_/.test(name));
  const before = cached();
  assert.ok(before.length > 0);
  editElsewhere(project);
  fails(jest("overrun"), OVERRUN_FRAME);
  assert.equal(cached(), before);
  project.write(BREAK);
  fails(jest("report"), LAYOUT_ERROR);
});

test("ts-jest stays fresh with its cache, even without transformProgram", async () => {
  const plugins = [{ transform: "nocopy/transformer" }];
  const [project, args] = withJest({ "tsconfig.json": tsconfig({ module: "CommonJS", plugins }) });
  for (const version of VERSIONS.slice(0, 2)) {
    succeeds(project.write({ "src/header.ts": header(version.fields) }).node(...args, "-t", "report"));
    assert.is(project.read("report.txt"), reportFor(version));
  }
});

test("a Jest that watches in one process goes on after other edits, and refuses after one of a layout", async () => {
  const [project, args] = withJest({ "src/header.ts": header(VERSIONS.at(-1).fields) });
  const job = project.start(...args, "--watchAll", "--runInBand", "--no-watchman", "-t", "report");
  const prints = async (pattern) => {
    await until(
      () => /Ran all test suites/.test(job.output),
      () => job.output,
    );
    assert.match(job.output, pattern);
    job.output = "";
  };
  try {
    await prints(/1 passed/);
    editElsewhere(project);
    await prints(/1 passed/);
    project.write({ "src/header.ts": header(VERSIONS[0].fields) });
    await until(
      () => /nocopy\(jest-watch\).*Restart it/.test(job.output),
      () => job.output,
    );
  } finally {
    await job.stop();
  }
});

const TRANSFORMERS = `getCustomTransformers: (program) => ({ before: [require("nocopy/transformer")(program)] })`;

const WEBPACK = tool("webpack/bin/webpack.js");

function withTsLoader(options, settings = "", files = {}) {
  const config = `module.exports = {
    mode: "development", entry: "./src/main.ts", devtool: "source-map",
    resolve: { extensionAlias: { ".js": [".ts", ".js"] } },
    module: { rules: [{ test: /\\.ts$/, loader: "ts-loader", options: { ${options} } }] },
    ${settings}
  };`;
  const linked = ["ts-patch", "ts-loader", "webpack"];
  return createProject({ ...COMMONJS, "webpack.config.cjs": config, ...files }, { linked });
}

const PATCHED = `compiler: "ts-patch/compiler"`;
const WATCH_BY_API = `require("webpack")(require("./webpack.config.cjs")).watch({}, (_, stats) => console.log(String(stats)))`;

for (const [options, settings, watchArgs] of [
  [PATCHED, "watch: true", [WEBPACK]],
  [TRANSFORMERS, "", ["-e", WATCH_BY_API]],
]) {
  const name = `ts-loader alone, with ${options.split(":")[0]},`;

  test(`${name} builds`, () => {
    const project = withTsLoader(options);
    runsMain(project, (...args) => {
      const build = project.node(WEBPACK);
      return build.status === 0 ? project.node("--enable-source-maps", "dist/main.js", ...args) : build;
    });
    fails(project.node(WEBPACK), LAYOUT_ERROR);
  });

  test(`${name} stays fresh in watch mode`, async () => {
    const project = withTsLoader(options, settings);
    const job = project.start(...watchArgs);
    const read = () => project.has("dist/main.js") && project.node("dist/main.js").stdout.trim();
    await watchesEdits(project, job, read).finally(job.stop);
  });
}

for (const [name, settings] of [
  ["alone", ""],
  ["with the plugin", `plugins: [require("nocopy/webpack")()]`],
]) {
  test(`ts-loader ${name} stays fresh when one compiler is run twice`, () => {
    const project = withTsLoader(TRANSFORMERS, settings, {
      "twice.cjs": `const compiler = require("webpack")(require("./webpack.config.cjs"));
        compiler.run(() => {
          require("node:fs").writeFileSync("src/header.ts", ${JSON.stringify(header(VERSIONS[1].fields))});
          compiler.run(() => require("./dist/main.js"));
        });`,
    });
    assert.is(succeeds(project.node("twice.cjs")), reportFor(VERSIONS[1]));
  });
}

// Such an entry is loaded only while the first file is being emitted.
test("ts-loader alone stays fresh with a cache on disk, even without transformProgram", async () => {
  const project = withTsLoader(PATCHED, `cache: { type: "filesystem" }, entry: "./src/first.ts"`, {
    "tsconfig.json": tsconfig({ module: "CommonJS", plugins: [{ transform: "nocopy/transformer" }] }),
    "src/first.ts": `${SOURCES["src/report.ts"]}
      declare const console: { log(text: string): void };
      console.log(report());`,
  });
  await followsEdits(
    project,
    () => (succeeds(project.node(WEBPACK)), succeeds(project.node("dist/main.js"))),
  );
});

const USES_LAYOUT = `import { view, type NoCopy, type u8 } from "nocopy";
  declare const console: { log(text: string): void };`;
const pair = (fields) => `${USES_LAYOUT} interface Pair extends NoCopy<"big"> { ${fields} }
  const pair = view<Pair>(new Uint8Array([1, 2]));`;
const usingPair = (body, right) => ({
  library: `export function use(p: { lo: number; hi: number }): unknown { ${body} }`,
  before: `${pair("x: u8; y: u8")} use({ lo: pair.x, hi: pair.y });`,
  after: `${pair("lo: u8; hi: u8")} console.log(JSON.stringify(use(pair)));`,
  right,
});

for (const [name, { library, before, after, right }] of Object.entries({
  "a spread": usingPair("return { ...p };", '{"lo":1,"hi":2}'),
  "a rest pattern": usingPair("const { lo, ...rest } = p; return rest;", '{"hi":2}'),
  "a swap": {
    library: `export function use(p: { lo: { n: number }; hi: { n: number } }) { [p.lo, p.hi] = [p.hi, p.lo]; }`,
    before: `${pair("x: u8; y: u8")} use({ lo: { n: pair.x }, hi: { n: pair.y } });`,
    after: `${pair("lo: Cell; hi: Cell")} interface Cell extends NoCopy<"big"> { n: u8 }
      use(pair); console.log(JSON.stringify(pair));`,
    right: '{"lo":{"n":2},"hi":{"n":1}}',
  },
  "a loop": {
    library: `import { view, type List, type NoCopy, type Str, type u8 } from "nocopy";
      interface Note extends NoCopy<"big"> { words: List<Str<u8>, u8>; last: u8 }
      export const bytes = new Uint8Array([200, ...new Uint8Array(199), 1, 65, 7]);
      const note = view<Note>(bytes);
      export function use(clock: { tick: number }): number[] {
        const seen: number[] = [];
        for (let i = 0; i < 2; i++) seen.push(note.last + clock.tick);
        return seen;
      }`,
    before: "use({ tick: 0 });",
    after: `${USES_LAYOUT} import { bytes } from "./library.js";
      console.log(JSON.stringify(use({ get tick() { bytes[200] = 0; return 0; } })));`,
    right: "[7,65]",
  },
})) {
  test(`ts-loader alone compiles ${name} again after an edit of a file that it does not import`, () => {
    const main = (text) => ({ "src/main.ts": `import { use } from "./library.js"; ${text}` });
    const project = withTsLoader(TRANSFORMERS, `cache: { type: "filesystem" }`, {
      ...main(before),
      "src/library.ts": library,
    });
    succeeds(project.node(WEBPACK));
    succeeds(project.write(main(after)).node(WEBPACK));
    assert.is(succeeds(project.node("dist/main.js")), right);
  });
}

test("ts-loader alone keeps other files cached after such an edit", () => {
  const project = withTsLoader(TRANSFORMERS, `cache: { type: "filesystem" }`);
  const built = () => succeeds(project.node(WEBPACK)).match(/\w+\.ts(?= .*\[built\])/g);
  assert.ok(built().includes("report.ts"));
  project.write({ "src/main.ts": `${SOURCES["src/main.ts"]}\n// A remark.` });
  assert.equal(built(), ["main.ts"]);
});

test("ts-loader's transpile-only mode is refused", () => {
  const project = withTsLoader(`transpileOnly: true, ${TRANSFORMERS}`);
  fails(project.node(WEBPACK), /nocopy\(foreign-file\).*transpile-only/);
});

test.run();
