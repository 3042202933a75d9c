// The tools that take the plugin or the hooks of another, Vite's template, and a workspace.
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
import { fails, Project, succeeds, tsconfig } from "../hosts/support/project.js";
import { watchesEdits } from "./support/edits.js";
import { PLATFORM_IMPORTS, PLATFORM_SOURCES, platformFor } from "./support/platforms.js";
import { quietProject, template } from "./support/templates.js";
import { compilerPackage, NODE_24, recipe, tarball, tool } from "./support/tools.js";

const BREAK = { "src/header.ts": header(BAD_FIELDS) };
const FIRST = reportFor(VERSIONS[0]);
const VITE = tool("vite/bin/vite.js");

const create = (files, typescript = "7") =>
  quietProject({ ...SOURCES, "tsconfig.json": tsconfig({ plugins: undefined }), ...files }, { typescript });

for (const [name, config, args, out, watched = []] of [
  ["Rollup 5", "rollup.config.mjs", [tool("rollup-5/dist/bin/rollup"), "-c"], "dist/main.js"],
  ["Rolldown", "rolldown.config.mjs", [tool("rolldown/bin/cli.mjs"), "-c"], "dist/main.js"],
  ["tsdown", "tsdown.config.mjs", [tool(".bin/tsdown")], "dist/main.mjs"],
  ["tsup", "tsup.config.mjs", [tool(".bin/tsup")], "dist/main.js", ["src"]],
]) {
  test(`${name} builds, maps to the user's line, and fails on a layout error`, () => {
    const project = create(recipe(config));
    succeeds(project.run(NODE_24, args));
    assert.is(succeeds(project.node(out)), FIRST);
    assert.not.match(project.read(out), "local.b");
    fails(project.node("--enable-source-maps", out, "overrun"), OVERRUN_FRAME);
    fails(project.write(BREAK).run(NODE_24, args), LAYOUT_ERROR);
  });

  test(`${name} stays fresh in watch mode`, async () => {
    const project = create(recipe(config));
    const job = project.startOn(NODE_24, ...args, "--watch", ...watched);
    await watchesEdits(project, job, () => project.has(out) && project.node(out).stdout.trim()).finally(
      job.stop,
    );
  });
}

const TSX = tool("tsx/dist/cli.mjs");
const REGISTER = ["--import", "nocopy/register"];
const DENO = tool("deno/deno");
const DENO_FLAGS = ["-A", "--import", "./nocopy.mjs"];
const FOR_DENO = {
  ...recipe("nocopy.mjs"),
  "package.json": { type: "module", imports: PLATFORM_IMPORTS, dependencies: { nocopy: "*" } },
};

for (const [name, command, args, typescript] of [
  ["tsx on this Node", process.execPath, [TSX, ...REGISTER], "6.0"],
  ["tsx on Node 24", NODE_24, [TSX, ...REGISTER]],
  ["Deno", DENO, ["run", ...DENO_FLAGS]],
  ["Deno with TypeScript 6", DENO, ["run", ...DENO_FLAGS], "6.0"],
]) {
  test(`${name} runs, shows the user's line, and fails on a layout error`, () => {
    const project = create({ ...FOR_DENO, ...PLATFORM_SOURCES }, typescript);
    const run = (...rest) => project.run(command, [...args, ...rest]);
    assert.is(succeeds(run("src/main.ts")), FIRST);
    fails(run("src/main.ts", "overrun"), OVERRUN_FRAME);
    assert.is(succeeds(run("src/print-platform.ts")), platformFor("node"));
    project.write(BREAK);
    fails(run("src/main.ts"), LAYOUT_ERROR);
  });
}

for (const [name, command] of [
  ["tsx", [NODE_24, TSX, "watch", "--include", "src", ...REGISTER]],
  ["Deno", [DENO, "run", "--watch=src", ...DENO_FLAGS]],
]) {
  test(`${name} stays fresh when it watches the sources' folder`, async () => {
    const project = create(FOR_DENO);
    const job = project.startOn(...command, "src/main.ts");
    const lastReport = () => job.output.match(/\d+ \d+ \d+ \d+$/gm)?.at(-1);
    await watchesEdits(project, job, lastReport, { showsErrors: false }).finally(job.stop);
  });
}

test("deno test checks types, and passes", () => {
  const sources = Object.entries(SOURCES).map(([name, text]) => [name, text.replaceAll('.js"', '.ts"')]);
  const project = create({
    ...FOR_DENO,
    ...Object.fromEntries(sources),
    "tsconfig.json": {},
    "src/report.test.ts": `import { report } from "./report.ts"; Deno.test("report", () => console.log(report()));`,
  });
  assert.match(succeeds(project.run(DENO, ["test", ...DENO_FLAGS])), FIRST);
});

test("Vite's template passes its own type check, and builds", () => {
  const files = template(process.execPath, [
    tool("create-vite/index.js"),
    "app",
    "--template",
    "vanilla-ts",
    "--no-interactive",
  ]);
  const sources = {
    ...SOURCES,
    "src/main.ts": `import { report } from "./report.ts"; console.log(report());\n${files["src/main.ts"]}`,
  };
  // The template forbids unused imports.
  sources["src/header.ts"] = sources["src/header.ts"].replace(", u16, u32", "");
  const project = quietProject(
    { ...files, ...sources, ...recipe("vite.config.mjs") },
    { typescript: "7", linked: ["vite"] },
  );
  succeeds(project.node("node_modules/typescript/bin/tsc"));
  succeeds(project.node(VITE, "build"));
  const script = readdirSync(project.path("dist/assets")).find((name) => name.endsWith(".js"));
  project.write({
    "page.mjs": `const element = { relList: { supports: () => true }, addEventListener() {} };
      globalThis.document = { createElement: () => element, querySelector: () => element };`,
  });
  assert.is(succeeds(project.node("--import", "./page.mjs", `dist/assets/${script}`)), FIRST);
});

test("an app in a pnpm workspace compiles a package's sources, and follows their edits", async () => {
  const { "src/main.ts": main, "src/report.ts": report, ...rest } = SOURCES;
  const inApp = (name, text) => ({ [`packages/app/${name}`]: text });
  const manifest = recipe("packages/wire/package.json")["packages/wire/package.json"];
  const project = new Project({
    "package.json": { private: true },
    "pnpm-workspace.yaml": { packages: ["packages/*"], overrides: { nocopy: `file:${tarball}` } },
    ...Object.fromEntries(Object.entries(rest).map(([name, text]) => [`packages/wire/${name}`, text])),
    "packages/wire/package.json": manifest.replace(/^\/\/.*|,(?=\s*\})/g, ""),
    "packages/wire/tsconfig.json": tsconfig({ plugins: undefined }),
    "packages/wire/src/index.ts": ["alias", "bytes", "open"]
      .map((name) => `export * from "./${name}.js";`)
      .join("\n"),
    ...inApp("package.json", { type: "module", dependencies: { nocopy: "*", wire: "workspace:*" } }),
    ...inApp("tsconfig.json", tsconfig({ plugins: undefined })),
    ...inApp("vite.config.mjs", recipe("vite.config.mjs")["vite.config.mjs"]),
    ...inApp("src/main.ts", main),
    ...inApp("src/report.ts", report.replace(/"\.\/\w+\.js"/g, '"wire"')),
  });
  const store = ["--store-dir", tool(".cache/pnpm")];
  succeeds(
    project.run(tool("pnpm-12/pnpm"), ["install", "--prefer-offline", "--no-frozen-lockfile", ...store]),
  );
  project.link("typescript", compilerPackage("6.0"));
  const cwd = project.path("packages/app");
  assert.is(succeeds(project.run(process.execPath, [...REGISTER, "src/main.ts"], { cwd })), FIRST);

  const out = "packages/app/dist/main.js";
  const job = project.start(VITE, "build", "packages/app", "--ssr", "src/main.ts", "--watch");
  const wire = { write: (files) => project.write({ "packages/wire/src/header.ts": files["src/header.ts"] }) };
  await watchesEdits(wire, job, () => project.has(out) && project.node(out).stdout.trim()).finally(job.stop);
});

test.run();
