// package.json's `imports` and `exports`: the module that runs, and the layouts, are those that the host chooses.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { NOCOPY } from "../hosts/support/command.js";
import { succeeds, tsconfig } from "../hosts/support/project.js";
import { createProject, NODE_24, recipe, tool } from "./support/tools.js";

const SIZES = { custom: 1, browser: 2, node: 3, default: 4, import: 5, require: 6, types: 7 };

const variant = (name) => `import type { Bytes, NoCopy } from "nocopy";
  export interface Packet extends NoCopy<"big"> { bytes: Bytes<${SIZES[name]}> }
  export const name: string = "${name}";`;

const targets = (names, extension) =>
  Object.fromEntries(names.map((name) => [name, `./src/variants/${name}.${extension}`]));

const PLATFORMS = ["custom", "browser", "node", "default"];

/** `extension` is how package.json spells the sources. */
function create({ type = "module", extension = "js", options, typescript, files } = {}) {
  const manifest = {
    name: "app",
    type,
    exports: { "./self": targets(PLATFORMS, extension) },
    imports: {
      "#io": targets(PLATFORMS, extension),
      "#mode": targets(["import", "require"], extension),
      "#typed/*": { types: "./src/variants/types.ts", default: `./src/variants/*.${extension}` },
    },
  };
  return createProject(
    {
      ...Object.fromEntries(Object.keys(SIZES).map((name) => [`src/variants/${name}.ts`, variant(name)])),
      "package.json": manifest,
      "tsconfig.json": tsconfig({ plugins: undefined, ...options }),
      "src/main.ts": `import { sizeOf } from "nocopy";
        import * as io from "#io";
        import * as self from "app/self";
        import * as mode from "#mode";
        import * as typed from "#typed/default";
        export type Chosen = io.Packet;
        console.log(io.name, sizeOf<io.Packet>(), self.name, sizeOf<self.Packet>(),
          mode.name, sizeOf<mode.Packet>(), typed.name, sizeOf<typed.Packet>());`,
      ...files,
    },
    { typescript, linked: ["esbuild", "vite", "rollup", "rolldown", "@rollup/plugin-node-resolve"] },
  );
}

function prints(result, platform, mode = "import") {
  const expected = [platform, platform, mode].map((name) => `${name} ${SIZES[name]}`).join(" ");
  assert.is(succeeds(result), `${expected} default ${SIZES.types}`);
}

const REGISTER = ["--import", "nocopy/register", "src/main.ts"];

for (const [label, node, typescripts] of [
  ["this Node", process.execPath, ["6.0", "5.0"]],
  ["Node 24", NODE_24, ["4.9", "6.0"]],
]) {
  for (const [type, mode, typescript] of [
    ["module", "import", typescripts[0]],
    ["commonjs", "require", typescripts[1]],
  ]) {
    test(`nocopy/register, with ${mode} on ${label}`, () => {
      const project = create({ type, typescript });
      prints(project.run(node, REGISTER), "node", mode);
      prints(project.run(node, ["-C", "custom", ...REGISTER]), "custom", mode);
      project.env.NODE_OPTIONS = '--conditions="browser"';
      prints(project.run(node, REGISTER), "browser", mode);
    });
  }
}

test("customConditions counts only where the host's choice does not exist", () => {
  const project = create({ options: { customConditions: ["custom"] } });
  prints(project.node(...REGISTER), "node");
  project.write({ "package.json": project.read("package.json").replaceAll("variants/node", "unbuilt") });
  prints(project.node(...REGISTER), "custom");
});

test("nocopy layout chooses as the compiler does", () => {
  const layout = succeeds(create().node(NOCOPY, "layout", "src/main.ts", "Chosen"));
  assert.match(layout, `${SIZES.node} bytes`);
});

function bundled(project, args, out) {
  succeeds(project.node(...args));
  return project.node(out);
}

test("Rollup and Rolldown, with one plugin for several configs", () => {
  const configs = {
    default: "rollup({ ...base, plugins: [plugin] })",
    node: "rollup({ ...base, plugins: [plugin, resolve({ exportConditions: ['node'] })] })",
    browser: "rollup({ ...base, plugins: [resolve({ browser: true }), plugin] })",
    custom:
      "rolldown({ ...base, plugins: [plugin], resolve: { conditionNames: ['custom', 'import', 'default'] } })",
  };
  const builds = Object.entries(configs).map(
    ([dir, call]) => `await (await ${call}).write({ dir: "${dir}" });`,
  );
  const project = create().write({
    "build.mjs": `import resolve from "@rollup/plugin-node-resolve";
      import nocopy from "nocopy/rollup";
      import { rolldown } from "rolldown";
      import { rollup } from "rollup";
      const base = { input: "src/main.ts", external: ["nocopy"] };
      const plugin = nocopy();
      ${builds.join("\n")}`,
  });
  succeeds(project.node("build.mjs"));
  for (const platform of Object.keys(configs)) prints(project.node(`${platform}/main.js`), platform);
});

test("esbuild, with one plugin for several builds at once", () => {
  const settings = { browser: {}, node: { platform: "node" }, custom: { conditions: ["custom"] } };
  const project = create().write({
    "build.mjs": `import { build } from "esbuild";
      import nocopy from "nocopy/esbuild";
      const base = { entryPoints: ["src/main.ts"], bundle: true, format: "esm", plugins: [nocopy()] };
      const settings = Object.entries(${JSON.stringify(settings)});
      await Promise.all(settings.map(([outdir, more]) => build({ ...base, outdir, ...more })));`,
  });
  succeeds(project.node("build.mjs"));
  for (const platform of Object.keys(settings)) prints(project.node(`${platform}/main.js`), platform);
});

test("webpack", () => {
  const project = create({ extension: "ts", files: recipe("webpack.config.cjs") });
  for (const [target, platform] of [
    ["web", "browser"],
    ["node", "node"],
  ]) {
    const args = [tool("webpack/bin/webpack.js"), "--output-filename", "main.cjs", "--target", target];
    prints(bundled(project, args, "dist/main.cjs"), platform);
  }
});

test("Vite, with one plugin for two environments", () => {
  const files = {
    "vite.config.mjs": `import nocopy from "nocopy/vite";
      const build = (outDir) => ({ outDir, rollupOptions: { input: "src/main.ts", output: { entryFileNames: "main.js" } } });
      export default {
        plugins: [nocopy()],
        builder: { sharedPlugins: true },
        environments: { client: { build: build("client") }, ssr: { build: build("server") } },
      };`,
  };
  const project = create({ extension: "ts", files });
  prints(bundled(project, [tool("vite/bin/vite.js"), "build"], "client/main.js"), "browser");
  prints(project.node("server/main.js"), "node");
});

test.run();
