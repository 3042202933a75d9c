// Each bundler's recipe: a build, its source map, an error, and a watch.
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
import { fails, succeeds, tsconfig } from "../hosts/support/project.js";
import {
  editElsewhere,
  followsEdits,
  watchesEdits,
  watchesEditDuringBuild,
  watchesEditDuringFirstBuild,
} from "./support/edits.js";
import { createProject, recipe, tool } from "./support/tools.js";

const WEBPACK = [tool("webpack/bin/webpack.js"), "--output-filename", "main.cjs"];
const TS_LOADER = { module: { rules: [{ test: "\\.ts$", loader: "ts-loader" }] } };

/** The webpack recipe with more settings. */
const webpackWith = (settings) => ({
  "recipe.cjs": recipe("webpack.config.cjs")["webpack.config.cjs"],
  "webpack.config.cjs": `const settings = ${JSON.stringify(settings)};
    for (const rule of settings.module?.rules ?? []) rule.test = new RegExp(rule.test);
    module.exports = { ...require("./recipe.cjs"), ...settings };`,
});

const BUNDLERS = {
  Vite: {
    files: recipe("vite.config.mjs"),
    args: [tool("vite/bin/vite.js"), "build", "--ssr", "src/main.ts", "--sourcemap"],
  },
  "Vite 7, which caches modules,": {
    files: recipe("vite.config.mjs"),
    args: [tool("vite-7/bin/vite.js"), "build", "--ssr", "src/main.ts", "--sourcemap"],
  },
  Rollup: { files: recipe("rollup.config.mjs"), args: [tool("rollup/dist/bin/rollup"), "-c"] },
  esbuild: { files: recipe("esbuild.mjs"), args: ["esbuild.mjs"] },
  webpack: { files: recipe("webpack.config.cjs"), args: WEBPACK, out: "dist/main.cjs" },
  "webpack with ts-loader": {
    files: webpackWith(TS_LOADER),
    args: WEBPACK,
    out: "dist/main.cjs",
    typescript: "6.0",
  },
};

function create({ files, typescript = "7" }, more) {
  const config = tsconfig({ plugins: undefined, sourceMap: true });
  const linked = ["esbuild", "ts-loader", "vite"];
  return createProject({ ...SOURCES, "tsconfig.json": config, ...files, ...more }, { typescript, linked });
}

for (const [name, bundler] of Object.entries(BUNDLERS)) {
  const { args, out = "dist/main.js" } = bundler;
  const reportOf = (project) => project.has(out) && project.node(out).stdout.trim();

  test(`${name} builds, maps to the user's line, and fails on a layout error`, () => {
    const project = create(bundler);
    succeeds(project.node(...args));
    assert.is(succeeds(project.node(out)), reportFor(VERSIONS[0]));
    assert.not.match(project.read(out), "local.b");
    fails(project.node("--enable-source-maps", out, "overrun"), OVERRUN_FRAME);
    fails(project.write({ "src/header.ts": header(BAD_FIELDS) }).node(...args), LAYOUT_ERROR);
  });

  test(`${name} stays fresh in watch mode`, async () => {
    const project = create(bundler);
    const job = project.start(...args, "--watch");
    await watchesEdits(project, job, () => reportOf(project)).finally(job.stop);
  });

  test(`${name} follows an edit that is saved during a build`, async () => {
    const project = create(bundler);
    await watchesEditDuringBuild(project, [...args, "--watch"], () => reportOf(project));
  });

  test(`${name} follows an edit that is saved during its first build`, async () => {
    const project = create(bundler);
    await watchesEditDuringFirstBuild(project, [...args, "--watch"], () => reportOf(project));
  });
}

test("webpack's cache on disk stays fresh, and rebuilds no module without need", async () => {
  const project = create({ files: webpackWith({ cache: { type: "filesystem" } }) });
  const builtModules = () =>
    JSON.parse(succeeds(project.node(...WEBPACK, "--json")))
      .modules.filter((each) => each.built)
      .map((each) => each.name);
  let built;
  await followsEdits(project, () => {
    built = builtModules();
    return succeeds(project.node("dist/main.cjs"));
  });
  assert.equal(built.sort(), ["./src/open.ts", "./src/report.ts"]);
  editElsewhere(project);
  assert.equal(builtModules(), []);
});

test("ts-loader still reports type errors", () => {
  const project = create(BUNDLERS["webpack with ts-loader"], {
    "src/bytes.ts": `${SOURCES["src/bytes.ts"]} export const wrong: string = 1;`,
  });
  fails(project.node(...WEBPACK), /TS2322/);
});

test("a plugin takes `tsconfig` and `inline`, and follows `paths`", () => {
  const config = (options) => `import nocopy from "nocopy/rollup";
    export default { input: "src/main.ts", output: { dir: "dist" }, plugins: [nocopy(${JSON.stringify(options)})] };`;
  const project = create(BUNDLERS.Rollup, {
    "rollup.config.mjs": config({ tsconfig: "other.json", inline: false }),
    "other.json": tsconfig({ paths: { "@/*": ["./src/*"] } }),
    "src/open.ts": SOURCES["src/open.ts"].replace(/"\.\/(\w+)\.js"/g, '"@/$1"'),
  });
  succeeds(project.node(...BUNDLERS.Rollup.args));
  assert.is(succeeds(project.node("dist/main.js")), reportFor(VERSIONS[0]));
  assert.match(project.read("dist/main.js"), "local.b");
  project.write({ "rollup.config.mjs": config({ tsconfig: "absent.json" }) });
  fails(project.node(...BUNDLERS.Rollup.args), /cannot find the tsconfig '.*absent\.json'/);
});

for (const name of ["Vite", "Rollup", "esbuild"]) {
  test(`${name} compiles TSX under a tsconfig.json that only lists projects`, () => {
    const jsx = { jsx: "react", jsxFactory: "h", paths: { "@/*": ["./src/*"] } };
    const project = create(BUNDLERS[name], {
      "tsconfig.json": {
        compilerOptions: name === "esbuild" ? jsx : {},
        files: [],
        references: [{ path: "./tsconfig.app.json" }],
      },
      "tsconfig.app.json": tsconfig({ module: "ESNext", moduleResolution: "bundler", noEmit: true, ...jsx }),
      "src/main.ts": `import { Width } from "./page"; import "./page"; console.log(Width.Wide);`,
      "src/page.tsx": `import { view } from "nocopy";
      import type { Header } from "@/barrel";
      export const enum Width { Wide = 9 }
      const h = (_: string, props: object) => JSON.stringify(props);
      console.log(<p {...view<Header>(new Uint8Array([1, 2]))} />);`,
    });
    succeeds(project.node(...BUNDLERS[name].args));
    assert.is(succeeds(project.node("dist/main.js")), '{"a":1,"b":2}\n9');
  });
}

test.run();
