// nocopy/bun, in the project that `bun init` makes.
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
import { fails, succeeds } from "../hosts/support/project.js";
import { followsEdits, watchesEdits } from "./support/edits.js";
import { PLATFORM_IMPORTS, PLATFORM_SOURCES, platformFor } from "./support/platforms.js";
import { BUN, quietProject, template } from "./support/templates.js";
import { recipe, tool } from "./support/tools.js";

// With these listed already, `bun init` installs nothing.
const LISTED = {
  type: "module",
  devDependencies: { "@types/bun": "*" },
  peerDependencies: { typescript: "*" },
};
const TEMPLATE = template(BUN, ["init", "--yes", "app"], { "app/package.json": LISTED });

const BREAK = { "src/header.ts": header(BAD_FIELDS) };
const FIRST = reportFor(VERSIONS[0]);

const create = (files, typescript = "7") =>
  quietProject(
    { ...TEMPLATE, ...SOURCES, ...recipe("bunfig.toml", "#"), ...files },
    { typescript, linked: ["@types/bun"] },
  );
const bun = (project, ...args) => project.run(BUN, ["--no-install", ...args]);
const lastReport = (job) => job.output.match(/^\d+ \d+ \d+ \d+$/gm)?.at(-1);

test("the template installs nothing", () => {
  assert.match(String(TEMPLATE["tsconfig.json"]), '"module": "Preserve"');
  assert.equal(
    Object.keys(TEMPLATE).filter((name) => /^(?:node_modules|bun\.lock)/.test(name)),
    [],
  );
});

for (const [version, command, typescript] of [
  ["1.5", BUN, "7"],
  ["1.5", BUN, "5.9"],
  ["1.4", tool("bun-1.4/bin/bun.exe"), "7"],
]) {
  test(`Bun ${version} preloads with TypeScript ${typescript}, shows the user's line, and fails on a layout error`, () => {
    const project = create({ "bunfig.toml": "" }, typescript);
    const run = (...args) =>
      project.run(command, ["--no-install", "--preload", "nocopy/bun", "src/main.ts", ...args]);
    assert.is(succeeds(run()), FIRST);
    fails(run("overrun"), OVERRUN_FRAME);
    project.write(BREAK);
    fails(run(), LAYOUT_ERROR);
  });
}

test("every kind of source runs, by import and by require", () => {
  const size = (type) =>
    `import { sizeOf, type ${type} } from "nocopy"; export const size = sizeOf<${type}>();`;
  const project = create({
    "tsconfig.json": { compilerOptions: { jsx: "react", jsxFactory: "h", paths: { "@/*": ["./src/*"] } } },
    "kinds.ts": `import { size as one } from "./one.mts"; import two from "./two.cts"; import { page } from "./page";
      import text from "./src/bytes.ts" with { type: "text" }; import { five } from "plain"; import { size } from "layouts";
      const again = await import("./one.mts?again");
      console.log(one, two, page, require("./four.ts").size, again.size, text.slice(0, 6), five, size);`,
    "one.mts": size("u8"),
    "two.cts": `import nocopy = require("nocopy"); export = nocopy.sizeOf<nocopy.u16>();`,
    "four.ts": size("u32"),
    "page.tsx": `import { view } from "nocopy"; import type { Header } from "@/barrel";
      const h = (_: string, props: object, text: string) => JSON.stringify([props, text]);
      export const page = <p {...view<Header>(new Uint8Array([1, 2]))}>
        two
        lines
      </p>;`,
    "node_modules/plain/package.json": { main: "index.ts" },
    "node_modules/plain/index.ts": "export const five: number = 5;",
    "node_modules/layouts/package.json": { main: "index.ts", dependencies: { nocopy: "*" } },
    "node_modules/layouts/index.ts": size("u64"),
  });
  assert.is(succeeds(bun(project, "kinds.ts")), '1 2 [{"a":1,"b":2},"two lines"] 4 1 export 5 8');
});

test("lines stay in place around comments, templates and generated code", () => {
  const source = `#!/usr/bin/env bun
    // A remark.
    import { layout, view, type List, type NoCopy, type u8 } from "nocopy";
    interface Item extends NoCopy<"big"> {
      a: u8;
    }
    const here = () => console.log(new Error().stack!.split("\\n")[2].match(/:(\\d+):\\d+\\)?$/)![1]);
    here();
    const item = view<Item>(new Uint8Array([7])); // Another.

    /*
     * A longer one.
     */
    const text = \`one
      // two \${item.a}

    three\`;
    here();
    const items = layout<List<Item>>().view(new Uint8Array([1, 2]));
    for (const each of items) {
      item.a += each.a;
    }
    here();
    console.log(JSON.stringify(text), item.a);`;
  const lines = succeeds(bun(create({ "lines.ts": source }), "lines.ts")).split("\n");
  assert.equal(lines, ["8", "18", "23", '"one\\n      // two 7\\n\\n    three" 10']);
});

test("Bun's transpiler cache keeps no old offsets", async () => {
  // Only large files are cached.
  const padding = `\nexport const padding = "${"x".repeat(100_000)}";`;
  const project = create({
    "src/report.ts": SOURCES["src/report.ts"] + padding,
    "src/bytes.ts": SOURCES["src/bytes.ts"] + padding,
  });
  project.env.BUN_RUNTIME_TRANSPILER_CACHE_PATH = project.path("node_modules/.cache/transpiled");
  await followsEdits(project, () => succeeds(bun(project, "src/main.ts")));
  assert.ok(project.has("node_modules/.cache/transpiled"));
});

const TEST = {
  "src/report.test.ts": `import { expect, test } from "bun:test";
    import { sizeOf, type u32 } from "nocopy";
    import { platform } from "./platform";
    import { report } from "./report.js";
    test("report", () => {
      expect(sizeOf<u32>()).toBe(4);
      console.log(platform + "\\n" + report());
    });`,
  ...PLATFORM_SOURCES,
  "package.json": { ...LISTED, imports: PLATFORM_IMPORTS },
};

test("bun test passes, under its conditions, and fails on a layout error", () => {
  const project = create(TEST);
  const run = (...args) => project.run(BUN, ["test", ...args]);
  assert.match(succeeds(run()), `${platformFor("bun")}\n${FIRST}`);
  assert.match(succeeds(run("--conditions=custom")), platformFor("custom"));
  project.write(BREAK);
  fails(run(), LAYOUT_ERROR);
});

for (const args of [
  ["--watch", "src/main.ts"],
  ["--hot", "src/main.ts"],
  ["test", "--watch"],
]) {
  test(`bun ${args.join(" ")} follows edits of a file that holds only types`, async () => {
    const project = create(TEST);
    const job = project.startOn(BUN, ...args);
    await watchesEdits(project, job, lastReport).finally(job.stop);
  });
}

test("a worker preloads the plugin for itself", () => {
  const project = create({
    "start.ts": `new Worker("./src/main.ts", { preload: ["nocopy/bun"] }).onerror = (event) => console.log(event.message);`,
  });
  assert.is(succeeds(bun(project, "start.ts")), FIRST);
});

test("a preloaded script gives options", () => {
  const project = create({
    "options.ts": `import nocopy from "nocopy/bun"; Bun.plugin(nocopy({ inline: false }));`,
    "show.ts": `import { report } from "./src/report.js"; console.log(report(), String(report).includes("local.b"));`,
  });
  assert.is(succeeds(bun(project, "show.ts")), `${FIRST} false`);
  assert.is(succeeds(bun(project, "--preload", "./options.ts", "show.ts")), `${FIRST} true`);
});

test("Bun.build builds, maps to the user's line, and fails on a layout error", () => {
  const project = create({ "bunfig.toml": "", ...recipe("build.mjs") });
  succeeds(bun(project, "build.mjs"));
  assert.is(succeeds(project.node("dist/main.js")), FIRST);
  assert.not.match(project.read("dist/main.js"), /local\.b|typescript/);
  fails(project.node("--enable-source-maps", "dist/main.js", "overrun"), OVERRUN_FRAME);
  fails(bun(project.write(BREAK), "build.mjs"), LAYOUT_ERROR);
});

test("Bun.build follows edits and conditions from one build to the next", () => {
  const project = create({
    ...TEST,
    "builds.mjs": `import nocopy from "nocopy/bun";
      const plugins = [nocopy()];
      async function run(entry, more) {
        const { outputs } = await Bun.build({ entrypoints: [entry], format: "iife", plugins, ...more });
        new Function(await outputs[0].text())();
      }
      for (const text of ${JSON.stringify(VERSIONS.map(({ fields }) => header(fields)))}) {
        await Bun.write("src/header.ts", text);
        await run("src/main.ts");
      }
      for (const more of [{}, { target: "node" }, { target: "bun" }, { conditions: "custom" }])
        await run("src/print-platform.ts", more);`,
  });
  assert.equal(succeeds(bun(project, "builds.mjs")).split("\n"), [
    ...VERSIONS.map(reportFor),
    ...["browser", "node", "bun", "custom"].map(platformFor),
  ]);
});

/** Serves a page, and gives its script before and after an edit of the layout. */
function served(development) {
  const project = create({
    "index.html": `<script type="module" src="./src/page.ts"></script>`,
    "src/page.ts": `import { report } from "./report.js"; console.log(report());`,
    "serve.ts": `import page from "./index.html";
      const server = Bun.serve({ hostname: "127.0.0.1", port: 0, routes: { "/": page }, development: ${development} });
      const get = async (path: string) => (await fetch(new URL(path, server.url))).text();
      const save = async (name: string) => Bun.write(name, await get(/src="(.*?)"/.exec(await get("/"))![1]));
      await save("before.js");
      await Bun.write("src/header.ts", ${JSON.stringify(header(VERSIONS[1].fields))});
      await save("after.js");
      process.exit();`,
  });
  succeeds(bun(project, "serve.ts"));
  return project;
}

test("Bun.serve bundles a page, anew for each request under hmr: false", () => {
  assert.is(succeeds(served("false").node("before.js")), FIRST);
  const project = served("{ hmr: false }");
  assert.equal(
    ["before.js", "after.js"].map((name) => succeeds(project.node(name))),
    VERSIONS.slice(0, 2).map(reportFor),
  );
});

test("Bun.serve's hot module replacement is refused", () => {
  assert.match(served("true").read("before.js"), /throw (?:new )?Error\("nocopy\(bun-hmr\): .*hmr: false/);
});

test.run();
