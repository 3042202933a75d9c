// Projects that have the packed package and the pinned tools, without an install for each.
import { cpSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import * as assert from "uvu/assert";
import { manifest, NOCOPY } from "../../hosts/support/command.js";
import { pack, Project, succeeds } from "../../hosts/support/project.js";
import { root } from "../../support/paths.js";

export const tool = (path) => join(root, "tests/slow/tools/node_modules", path);

export const NODE_24 = tool("node/bin/node");

export const tarball = pack();

const unpacked = new Project();
succeeds(unpacked.run("tar", ["-xzf", tarball]));

/** Copies the package to a place in a project, where it finds nothing of the checkout but its dependencies. */
export function copyPackage(project, into = "node_modules/nocopy") {
  cpSync(unpacked.path("package"), project.path(into), { recursive: true });
}

export const compilerPackage = (version) => tool(version === "6.0" ? "typescript" : `typescript-${version}`);

/** `linked` names more tools to install. */
export function createProject(files, { typescript = "6.0", linked = [] } = {}) {
  const project = new Project({ "package.json": { type: "module" }, ...files });
  copyPackage(project);
  for (const name of Object.keys(manifest.dependencies)) project.link(name, join(root, "node_modules", name));
  for (const name of linked) project.link(name, tool(name));
  project.link("typescript", compilerPackage(typescript));
  // Version 7.0 has no API that nocopy can use.
  if (typescript === "7.0") project.link("typescript-classic", compilerPackage("6.0"));
  project.env.TSP_COMPILER_TS_PATH = compilerPackage(typescript);
  // Patching a compiler takes seconds, and test files that run side by side would wait on each other's locks.
  project.env.TSP_CACHE_DIR = tool(`.cache/${basename(process.argv[1])}`);
  return project;
}

function compiler(name, typescript, args, node = process.execPath) {
  return {
    name: `${name} with TypeScript ${typescript}`,
    create: (files) => createProject(files, { typescript }),
    run: (project, ...rest) => project.run(node, [...args, ...rest]),
    start: (project, ...rest) => project.start(...args, ...rest),
  };
}

export const tspc = (version) => compiler("ts-patch 3", version, [tool("ts-patch/bin/tspc.js")]);
export const tspc4 = compiler("ts-patch 4", "6.0", [tool("ts-patch-4/bin/tspc.js")], NODE_24);
export const ttsc = compiler("ttypescript", "4.9", [tool("ttypescript/bin/tsc")]);
export const nocopyBuild = (version) => compiler("nocopy build", version, [NOCOPY, "build"]);

/** The file of this name as docs/setup.md gives it. `comment` is how a comment starts in its language. */
export function recipe(name, comment = "//") {
  const blocks = readFileSync(join(root, "docs/setup.md"), "utf8").split(/^```.*\n/m);
  const text = blocks.find((block) => block.startsWith(`${comment} ${name}\n`));
  assert.ok(text, `docs/setup.md has no ${name}`);
  return { [name]: text };
}
