// A release's own tests, as programs that were written against it.
import { readdirSync, rmSync } from "node:fs";
import * as assert from "uvu/assert";
import { data, root } from "../../support/paths.js";
import { checkOut, command, install, manifestOf } from "./packages.js";

export const BEHAVIOUR = ["build/tests/behaviour", "build/accessors/tests/behaviour"];

/** The release's sources import "nocopy" by the name in their own manifest, so the package goes in their place. */
function usePackage(project, folder) {
  const { scripts } = manifestOf(project.folder);
  rmSync(project.path("dist"), { recursive: true, force: true });
  install(folder, project, ".");
  project.write({ "package.json": { ...manifestOf(folder), scripts } });
}

/** Compiles the samples and behaviour tests with the package in `folder`, to run on today's. */
export function compileTests({ commit, wording }, folder) {
  const project = checkOut(commit);
  for (const [file, statements] of Object.entries(wording)) {
    for (const statement of statements) {
      assert.match(project.read(file), statement, `${file} has no ${statement}`);
      project.write({ [file]: project.read(file).replace(statement, "") });
    }
  }
  usePackage(project, folder);
  // Checking takes seconds, and only the check against today's declarations can find anything.
  command(
    project.folder,
    project,
    "build",
    "-p",
    "tspc.config.json",
    ...(folder === root ? [] : ["--noCheck"]),
  );
  command(project.folder, project, "build", "-p", "tests/behaviour/tsconfig.accessors.json", "--noCheck");
  usePackage(project, root);
  project.env.NOCOPY_TEST_DATA = data;
  return project;
}

/** Runs every test file in the folders, and gives the names of the tests that fail, with their output. */
export function failuresIn(project, folders) {
  return folders.flatMap((folder) => {
    const files = readdirSync(project.path(folder)).filter((name) => name.endsWith(".test.js"));
    assert.ok(files.length > 0, `${folder} has no tests`);
    return files.flatMap((file) => {
      const { status, output } = project.node(`${folder}/${file}`);
      const names = [...output.matchAll(/^ *FAIL +"(.*)"$/gm)].map(([, name]) => name);
      // uvu can exit 0 when nothing ran, so its totals are what counts.
      const [total, passed] = ["Total", "Passed"].map((label) =>
        Number(new RegExp(`^ *${label}: +(\\d+)`, "m").exec(output)?.[1]),
      );
      const report = `${folder}/${file}:\n${output}`;
      assert.ok(total > 0 && total - passed === names.length && (status === 0 || names.length > 0), report);
      return names.map((name) => ({ name, report }));
    });
  });
}
