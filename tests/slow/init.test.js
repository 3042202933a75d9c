// `nocopy init` with real package managers. tests/hosts/init.test.js covers its edits.
import { delimiter } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { reportFor, SOURCES, VERSIONS } from "../hosts/support/programs.js";
import { fails, Project, succeeds } from "../hosts/support/project.js";
import { tarball, tool } from "./support/tools.js";

function create() {
  const project = new Project({ ...SOURCES, "package.json": { type: "module" } });
  Object.assign(project.env, { npm_config_prefer_offline: "true", npm_config_audit: "false" });
  return project;
}

const npx = (project, ...args) => project.run("npx", ["--no", "--", ...args]);

test("a TypeScript 7 project builds after init, and keeps its tsc", () => {
  const project = create();
  succeeds(project.run("npm", ["install", "typescript@7.1.2", tarball]));
  succeeds(npx(project, "tsc", "--init"));
  fails(
    npx(project, "nocopy", "build"),
    /^nocopy: TypeScript 7\.1\.2 cannot run nocopy\. Run 'npx nocopy init'.*\n$/,
  );
  assert.match(succeeds(npx(project, "nocopy", "init", "--yes")), /Next: npx nocopy build$/);
  succeeds(npx(project, "nocopy", "build"));
  assert.is(succeeds(project.node("src/main.js")), reportFor(VERSIONS[0]));
  assert.is(succeeds(npx(project, "tsc", "--version")), "Version 7.1.2");
  succeeds(npx(project, "tsc", "--noEmit"));

  const state = () =>
    ["tsconfig.json", "package.json", "package-lock.json"].map((name) => project.read(name));
  const before = state();
  succeeds(npx(project, "nocopy", "init", "--yes"));
  assert.equal(state(), before);
  succeeds(project.run("npm", ["ci"]));
  assert.is(succeeds(npx(project, "tsc", "--version")), "Version 7.1.2");
});

for (const [manager, script, exec] of [
  ["pnpm", "pnpm/bin/pnpm.cjs", ["exec"]],
  ["yarn", "yarn/bin/yarn.js", []],
]) {
  test(`the same under ${manager}, with no tsconfig.json`, () => {
    const project = create();
    const bin = new Project().link(`.bin/${manager}`, tool(script)).path("node_modules/.bin");
    Object.assign(project.env, {
      PATH: bin + delimiter + project.env.PATH,
      npm_config_store_dir: tool(".cache/pnpm"),
      // Yarn would take an earlier tarball of the same version from its cache.
      YARN_CACHE_FOLDER: new Project().folder,
    });
    const run = (...args) => succeeds(project.run(manager, args));
    run("add", "typescript@7.1.2", tarball);
    assert.match(
      run(...exec, "nocopy", "init", "--yes"),
      `Next: ${[manager, ...exec].join(" ")} nocopy build`,
    );
    run(...exec, "nocopy", "build");
    assert.is(succeeds(project.node("dist/main.js")), reportFor(VERSIONS[0]));
    assert.match(run(...exec, "tsc", "--version"), "Version 7.1.2");
    assert.not(project.has("package-lock.json"));
  });
}

test("a project with no compiler gets one, and ts-patch, once the user agrees", () => {
  const project = create();
  succeeds(project.run("npm", ["install", tarball]));
  succeeds(project.run("npx", ["--no", "nocopy", "init"], { input: "y\n" }));
  succeeds(npx(project, "tspc"));
  assert.is(succeeds(project.node("dist/main.js")), reportFor(VERSIONS[0]));
});

test.run();
