// A library that a release has compiled, and its consumers on today's package.
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { manifest } from "../../hosts/support/command.js";
import { PLUGIN, succeeds, tsconfig } from "../../hosts/support/project.js";
import { root } from "../../support/paths.js";
import { command, install, projectWith } from "./packages.js";

const source = (name) => readFileSync(new URL(`library/${name}.ts`, import.meta.url), "utf8");

/** The extensions of each module system: of a source, and of its output. */
export const SYSTEMS = { ESM: ["mts", "mjs"], CommonJS: ["cts", "cjs"] };

function sources(...names) {
  const extensions = Object.values(SYSTEMS).map(([extension]) => extension);
  return Object.fromEntries(
    names.flatMap((name) => extensions.map((each) => [`src/${name}.${each}`, source(name)])),
  );
}

export function buildLibrary(released) {
  const project = projectWith(released, {
    "tsconfig.json": tsconfig({ declaration: true }),
    ...sources("index"),
  });
  command(released, project, "build");
  return project.path("dist");
}

/** `runtime` is a package for the library to have to itself. Without `plugin`, plain `tsc` compiles. */
export function buildConsumer(library, { runtime, plugin }) {
  const exports = { import: "./index.mjs", require: "./index.cjs" };
  const project = projectWith(root, {
    "tsconfig.json": tsconfig({ types: ["node"], plugins: plugin && [{ ...PLUGIN, ...plugin }] }),
    "node_modules/shapes/package.json": { name: "shapes", version: "1.0.0", exports },
    ...(plugin ? sources("user", "compiled-user") : sources("user")),
  });
  cpSync(library, project.path("node_modules/shapes"), { recursive: true });
  if (runtime) {
    const own = "node_modules/shapes/node_modules/nocopy";
    install(runtime, project, own);
    // The compiler takes two packages of one name and version for the same, and would read only today's types.
    project.write({
      [`${own}/package.json`]: { ...JSON.parse(project.read(`${own}/package.json`)), version: "0.0.0" },
    });
  }
  // Both emit despite type errors, so what the types allow and what the code does are told apart.
  const build = plugin
    ? project.node(join(root, manifest.bin.nocopy), "build")
    : project.node("node_modules/typescript/bin/tsc");
  return { build, output: (name, system) => succeeds(project.node(`dist/${name}.${SYSTEMS[system][1]}`)) };
}
