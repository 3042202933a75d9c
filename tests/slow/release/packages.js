// A release, built from git's history, and projects that install it or today's package.
import { spawnSync } from "node:child_process";
import { cpSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { Project, succeeds } from "../../hosts/support/project.js";
import { root } from "../../support/paths.js";

export const manifestOf = (folder) => JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));

/** A shallow clone or an unpacked archive has no history. */
export function hasCommit(commit) {
  return spawnSync("git", ["cat-file", "-e", `${commit}^{commit}`], { cwd: root }).status === 0;
}

/** The files of a commit, with today's development tools. */
export function checkOut(commit) {
  const project = new Project();
  succeeds(project.run("git", ["archive", "--output", project.path("source.tar"), commit], { cwd: root }));
  succeeds(project.run("tar", ["-xf", "source.tar"]));
  symlinkSync(join(root, "node_modules"), project.path("node_modules"), "junction");
  return project;
}

export function buildPackage(commit) {
  const project = checkOut(commit);
  succeeds(project.node(".ci/build.js"));
  return project.folder;
}

/** Copies what the package in `folder` ships. A copy, unlike a link, is a runtime of its own. */
export function install(folder, project, into = "node_modules/nocopy") {
  for (const name of ["package.json", ...manifestOf(folder).files]) {
    cpSync(join(folder, name), project.path(join(into, name)), { recursive: true });
  }
}

/** Runs the `nocopy` command of the package in `folder`, which must succeed. */
export function command(folder, project, ...args) {
  return succeeds(project.node(join(folder, manifestOf(folder).bin.nocopy), ...args));
}

/** A project with the package in `folder`, a compiler and Node's types. */
export function projectWith(folder, files) {
  const project = new Project({ "package.json": { type: "module" }, ...files });
  install(folder, project);
  for (const name of ["typescript", "@types/node"]) project.link(name, join(root, "node_modules", name));
  return project;
}
