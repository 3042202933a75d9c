// The language-service plugin, in real servers.
import { cpSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { parse } from "jsonc-parser";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { NOCOPY } from "../hosts/support/command.js";
import { BAD_FIELDS, header, LAYOUT_ERROR, SOURCES, VERSIONS } from "../hosts/support/programs.js";
import { PLUGIN, succeeds, tsconfig, until } from "../hosts/support/project.js";
import { root } from "../support/paths.js";
import { FILES, HOVERS } from "./editor/hovers.js";
import { Server } from "./editor/server.js";
import { compilerPackage, createProject, tool, tspc, ttsc } from "./support/tools.js";

const CONFIG = { "tsconfig.json": tsconfig({ plugins: [PLUGIN, { name: "nocopy" }] }) };
const TSSERVER = "node_modules/typescript/lib/tsserver.js";
const { fields } = VERSIONS[0];

const servers = [];
test.after.each(() => Promise.all(servers.splice(0).map((server) => server.stop())));

/** A server looks for plugins from where it really lies, so the project gets a copy of the compiler. */
function create(files, typescript = "6.0") {
  const project = createProject({ ...CONFIG, ...files }, { typescript });
  rmSync(project.path("node_modules/typescript"));
  cpSync(compilerPackage(typescript), project.path("node_modules/typescript"), { recursive: true });
  return project;
}

function serve(project, script = TSSERVER, ...args) {
  servers.push(new Server(project, script, ...args));
  return servers.at(-1);
}

const brief = (errors) => errors.map(({ code, under }) => `${code} ${under}`);

for (const version of ["4.9", "5.0", "5.9", "6.0"]) {
  test(`errors and hovers follow unsaved text, with TypeScript ${version}`, async () => {
    const server = serve(create(SOURCES, version));
    const offset = async () => (await server.hover("src/report.ts", "open().^b")).documentation;
    assert.equal(await server.errors("src/header.ts"), []);
    assert.is(await offset(), "Offset 1 in `Header`, 1 byte");

    await server.type("src/header.ts", fields, `${BAD_FIELDS}; c: Unknown`);
    const errors = await server.errors("src/header.ts");
    assert.equal(brief(errors), ["2304 Unknown", "770001 a", "770002 c"]);
    assert.match(errors[1].text, LAYOUT_ERROR);
    assert.is(errors[1].category, "error");
    assert.equal(await server.errors("src/report.ts"), [], "the error is shown once, where it can be fixed");

    await server.type("src/header.ts", `${BAD_FIELDS}; c: Unknown`, VERSIONS[3].fields);
    assert.equal(await server.errors("src/header.ts"), []);
    assert.is(await offset(), "Offset 4 in `Header`, 1 byte");
    assert.is(server.project.read("src/header.ts"), header(fields));
  });

  test(`hovers, with TypeScript ${version}`, async () => {
    const server = serve(create(FILES, version));
    assert.equal(await server.errors("src/uses.ts"), []);
    for (const [name, expected] of Object.entries(HOVERS)) {
      const actual = {};
      for (const place of Object.keys(expected))
        actual[place] = (await server.hover(name, place)).documentation;
      assert.equal(actual, expected);
    }
    const { displayString } = await server.hover("src/uses.ts", "udp.^dport");
    assert.is(displayString, "(property) Udp.dport: u16");
  });
}

const GENERIC = {
  "src/box.ts": `import type { NoCopy } from "nocopy";
export interface Box<T> extends NoCopy<"big"> { content: T }`,
  "src/use.ts": `import { sizeOf } from "nocopy";
import type { Box } from "./box.js";
sizeOf<Box<number>>();`,
};

test("an error that only a use of a generic layout causes is shown at that use", async () => {
  const server = serve(create(GENERIC));
  assert.equal(await server.errors("src/box.ts"), []);
  const errors = await server.errors("src/use.ts");
  assert.equal(brief(errors), ["770001 Box<number>"]);
  const { file, start } = errors[0].relatedInformation[0].span;
  assert.equal([file, start], [server.project.path("src/box.ts"), { line: 2, offset: 49 }]);
});

test("an edit reaches the files that it makes layouts of, however many edits came before", async () => {
  const server = serve(
    create({
      "src/base.ts": `import type { NoCopy, u8 } from "nocopy";\nexport interface Base { first: u8 }`,
      "src/use.ts": `import type { u8 } from "nocopy";
        import type { Base } from "./base.js";
        interface Derived extends Base { second: u8 }
        export const set = (view: Derived) => (view.second = 300);`,
    }),
  );
  for (const [before, after, expected] of [
    ["first", "first1", []],
    ["first1", "first12", []],
    ["Base {", "Base extends NoCopy {", ["300"]],
    ["first12", "first123", ["300"]],
    ["first123: u8", "a: u8; b: u8", ["300"]],
  ]) {
    await server.type("src/base.ts", before, after);
    assert.equal(
      (await server.errors("src/use.ts")).map(({ under }) => under),
      expected,
    );
  }
  assert.is(
    (await server.hover("src/use.ts", "view.^second")).documentation,
    "Offset 2 in `Derived`, 1 byte",
  );
  assert.is((await server.hover("src/base.ts", "^b: u8")).documentation, "Offset 1 in `Base`, 1 byte");
});

test("a server that ts-patch has patched shows each error once", async () => {
  const files = { ...SOURCES, ...GENERIC, "src/header.ts": header(BAD_FIELDS) };
  const project = create({ ...files, "tsconfig.json": tsconfig() });
  delete project.env.TSP_COMPILER_TS_PATH;
  succeeds(
    project.node(
      tool("ts-patch/bin/ts-patch.js"),
      "install",
      "--dir",
      project.path("node_modules/typescript"),
    ),
  );
  assert.equal(brief(await serve(project).errors("src/header.ts")), ["770001 a"], "ts-patch is active");

  const server = serve(project.write(CONFIG));
  assert.equal(brief(await server.errors("src/header.ts")), ["770001 a"]);
  assert.equal(brief(await server.errors("src/use.ts")), ["770001 Box<number>"]);
  assert.equal(await server.errors("src/report.ts"), []);
});

test("a failure inside the plugin is logged, and leaves TypeScript's own answers", async () => {
  const project = create({ ...SOURCES, "src/header.ts": header(`${BAD_FIELDS}; c: Unknown`) });
  const broken = "node_modules/nocopy/dist/cjs/transformer/analyze/layouts.js";
  project.write({
    [broken]: `${project.read(broken)}\nLayouts.prototype.analyze = () => { throw new Error("broken"); };`,
  });
  const server = serve(project, TSSERVER, "--logFile", "server.log", "--logVerbosity", "normal");
  assert.equal(brief(await server.errors("src/header.ts")), ["2304 Unknown"]);
  const { displayString, documentation } = await server.hover("src/header.ts", "^b: u8");
  assert.equal([displayString, documentation], ["(property) Header.b: u8", ""]);
  assert.match(project.read("server.log"), /nocopy failed on \S+header\.ts: Error: broken/);
});

test("no half-typed text makes the plugin fail", async () => {
  const project = create({ ...FILES, "src/typed.ts": "" });
  const server = serve(project, TSSERVER, "--logFile", "server.log", "--logVerbosity", "normal");
  for (const text of Object.values(FILES)) {
    let typed = "";
    for (let length = 1; length < text.length; length += 23) {
      await server.type("src/typed.ts", typed, (typed = text.slice(0, length)));
      await server.errors("src/typed.ts");
      // There is nothing to say of a blank or a bracket.
      await server
        .hover("src/typed.ts", `${typed}^`)
        .catch((error) => assert.match(error.message, "No content"));
    }
    await server.type("src/typed.ts", typed, "");
  }
  assert.equal(project.read("server.log").match(/nocopy failed.*\n.*/g), null);
});

test("an editor's own server finds the plugin only if it is told where to look", async () => {
  const project = createProject({ ...CONFIG, ...SOURCES, "src/header.ts": header(BAD_FIELDS) });
  const script = join(create({}).folder, TSSERVER);
  rmSync(join(script, "../../../nocopy"), { recursive: true });
  assert.equal(await serve(project, script).errors("src/header.ts"), []);
  const told = serve(project, script, "--pluginProbeLocations", project.folder);
  assert.equal(brief(await told.errors("src/header.ts")), ["770001 a"]);
});

for (const host of [tspc("6.0"), ttsc]) {
  test(`${host.name} passes over the entry`, () => {
    const project = host.create({ ...CONFIG, ...SOURCES });
    succeeds(host.run(project));
    assert.is(succeeds(project.node("dist/main.js")), "2 2 2 3");
  });
}

const MANUAL = readFileSync(join(root, "docs/editor.md"), "utf8");

test("the manual quotes real hovers", () => {
  const real = Object.values(HOVERS)
    .flatMap(Object.values)
    .map((text) => text.split("\n")[0]);
  const quoted = [...MANUAL.matchAll(/\| ((?:Offset|Stored|The layout|`\w+`:) .*?) +\|$/gm)].map(
    ([, text]) => text,
  );
  assert.is(quoted.length, 10);
  assert.equal(
    quoted.filter((text) => !real.includes(text)),
    [],
  );
});

test("the task for TypeScript 7 matches each round of layout errors, and no other error", async () => {
  const [{ command, problemMatcher }] = parse(
    /^\/\/ \.vscode\/tasks\.json$(.*?)^```/ms.exec(MANUAL)[1],
  ).tasks;
  const { pattern, background } = problemMatcher;
  const files = {
    ...CONFIG,
    ...SOURCES,
    "src/header.ts": header(BAD_FIELDS, "export const wrong: string = 1;"),
  };
  const project = createProject(files, { typescript: "7" });
  const job = project.start(NOCOPY, ...command.split(" ").slice(2));
  servers.push(job);
  const rounds = new RegExp(`${background.beginsPattern}[^]*?${background.endsPattern}`, "g");
  const problemsOf = async (round) => {
    await until(
      () => job.output.match(rounds)?.[round],
      () => job.output,
    );
    return [...job.output.match(rounds)[round].matchAll(new RegExp(pattern.regexp, "gm"))].map((match) =>
      ["file", "line", "column", "code"].map((name) => match[pattern[name]]),
    );
  };
  assert.equal(await problemsOf(0), [["src/header.ts", "2", "49", "770001"]]);
  assert.match(job.output, "error TS2322");
  project.write({ "src/header.ts": header(fields) });
  assert.equal(await problemsOf(1), []);
});

test.run();
