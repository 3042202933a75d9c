import { readdirSync, readFileSync } from "node:fs";
import { join, posix, sep } from "node:path";
import ts from "typescript";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { root } from "./support/paths.js";

const sources = ["runtime", "transformer"]
  .flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true }).map(
      (name) => `${folder}/${name.replaceAll(sep, "/")}`,
    ),
  )
  .filter((name) => /\.[cm]?ts$/.test(name));

/** What each source file imports: other files by path, and packages by name. */
const imports = new Map(
  sources.map((name) => {
    const { importedFiles } = ts.preProcessFile(readFileSync(join(root, name), "utf8"));
    const resolve = (path) =>
      path.startsWith(".") ? posix.join(posix.dirname(name), path).replace(/js$/, "ts") : path;
    return [name, importedFiles.map(({ fileName }) => resolve(fileName))];
  }),
);

const ALLOWED = {
  "runtime/": /^runtime\//,
  "transformer/layout/": /^transformer\/(layout\/|diagnostics)|^node:crypto$/,
  "transformer/code/": /^transformer\/code\//,
  "transformer/emit/": /^transformer\/(emit|code|layout)\//,
  "transformer/analyze/": /^transformer\/(analyze\/|layout\/|diagnostics|compiler|syntax)/,
  // The plan, and the code that is made from it, know no compiler.
  "transformer/plan/plan.ts": /^transformer\/layout\//,
  "transformer/inline/": /^transformer\/((inline|emit|code|layout)\/|plan\/plan\.ts)/,
  // Planning generates nothing. It asks only what each kind of scalar needs.
  "transformer/plan/": /^transformer\/((plan|analyze|layout)\/|emit\/scalars\.ts|compiler|syntax)/,
  "transformer/rewrite/": /^transformer\/((rewrite|inline|plan|analyze|emit|code|layout)\/|compiler|syntax)/,
};

test("imports run one way, and the runtime imports nothing but itself", () => {
  const wrong = [...imports].flatMap(([name, targets]) => {
    const [, allowed] = Object.entries(ALLOWED).find(([folder]) => name.startsWith(folder)) ?? [];
    return targets
      .filter((target) => allowed && !allowed.test(target))
      .map((target) => `${name} imports ${target}`);
  });
  assert.ok(imports.size > 50);
  assert.equal(wrong, []);
});

test("imports form no cycle", () => {
  const finished = new Set();
  const visit = (name, trail) => {
    assert.not(trail.includes(name), [...trail, name].join(" -> "));
    if (finished.has(name)) return;
    for (const target of imports.get(name) ?? []) visit(target, [...trail, name]);
    finished.add(name);
  };
  for (const name of sources) visit(name, []);
});

test("no lock file names a registry's host", () => {
  const locks = ["bench", "samples", "tests"]
    .flatMap((folder) => lockFilesIn(join(root, folder)))
    .concat(join(root, "package-lock.json"));
  assert.equal(
    locks.filter((file) => /"resolved": "http/.test(readFileSync(file, "utf8"))),
    [],
  );
});

function lockFilesIn(folder) {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    if (entry.isDirectory())
      return entry.name === "node_modules" ? [] : lockFilesIn(join(folder, entry.name));
    return entry.name === "package-lock.json" ? [join(folder, entry.name)] : [];
  });
}

test.run();
