// `nocopy init` with real package managers. tests/hosts/init.test.js covers its edits.
import { rmSync } from "node:fs";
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

test("a TypeScript 7.0 project builds after init, and keeps its tsc", () => {
  const project = create();
  succeeds(project.run("npm", ["install", "typescript@7.0.2", tarball]));
  succeeds(npx(project, "tsc", "--init"));
  fails(
    npx(project, "nocopy", "build"),
    /^nocopy: TypeScript 7\.0\.2 cannot run nocopy\. .*'npx nocopy init'.*\n$/,
  );
  assert.match(succeeds(npx(project, "nocopy", "init", "--yes")), /Next: npx nocopy build$/);
  succeeds(npx(project, "nocopy", "build"));
  assert.is(succeeds(project.node("src/main.js")), reportFor(VERSIONS[0]));
  assert.is(succeeds(npx(project, "tsc", "--version")), "Version 7.0.2");
  succeeds(npx(project, "tsc", "--noEmit"));

  const state = () =>
    ["tsconfig.json", "package.json", "package-lock.json"].map((name) => project.read(name));
  const before = state();
  succeeds(npx(project, "nocopy", "init", "--yes"));
  assert.equal(state(), before);
  succeeds(project.run("npm", ["ci"]));
  assert.is(succeeds(npx(project, "tsc", "--version")), "Version 7.0.2");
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
    run("add", "typescript@7.0.2", tarball);
    assert.match(
      run(...exec, "nocopy", "init", "--yes"),
      `Next: ${[manager, ...exec].join(" ")} nocopy build`,
    );
    run(...exec, "nocopy", "build");
    assert.is(succeeds(project.node("dist/main.js")), reportFor(VERSIONS[0]));
    assert.match(run(...exec, "tsc", "--version"), "Version 7.0.2");
    assert.not(project.has("package-lock.json"));
  });
}

for (const linker of ["hoisted", "isolated"]) {
  test(`the same under Bun's ${linker} linker, where TypeScript is only a peer`, () => {
    const peerDependencies = { typescript: "~7.0.2" };
    const project = create().write({
      "package.json": { type: "module", peerDependencies },
      "bunfig.toml": `[install]\nlinker = "${linker}"`,
    });
    const bin = new Project().link(".bin/bun", tool("bun/bin/bun.exe")).path("node_modules/.bin");
    // Bun would take an earlier tarball of the same version from its cache.
    Object.assign(project.env, {
      PATH: bin + delimiter + project.env.PATH,
      BUN_INSTALL_CACHE_DIR: new Project().folder,
    });
    const bun = (...args) => succeeds(project.run("bun", args));
    bun("add", tarball);
    assert.match(bun("run", "nocopy", "init", "--yes"), /Next: bun src\/main\.ts$/);
    assert.is(bun("run", "tsc", "--version"), "Version 7.0.2");
    assert.equal(JSON.parse(project.read("package.json")).peerDependencies, peerDependencies);
    assert.is(bun("--preload", "nocopy/bun", "src/main.ts"), reportFor(VERSIONS[0]));
    rmSync(project.path("node_modules"), { recursive: true });
    bun("install", "--frozen-lockfile");
    assert.is(bun("run", "tsc", "--version"), "Version 7.0.2");
  });
}

test("a project with no compiler gets TypeScript 7 alone once the user agrees, and needs no more", () => {
  const project = create();
  succeeds(project.run("npm", ["install", tarball]));
  assert.match(
    succeeds(project.run("npx", ["--no", "nocopy", "init"], { input: "y\n" })),
    /Next: npx nocopy build$/,
  );
  assert.not.match(succeeds(npx(project, "nocopy", "init")), "[Y/n]");
  assert.equal(Object.keys(JSON.parse(project.read("package.json")).devDependencies), ["typescript"]);
  assert.match(succeeds(npx(project, "tsc", "--version")), /^Version 7\.[1-9]/);
  succeeds(npx(project, "tsc", "--noEmit"));
  succeeds(npx(project, "nocopy", "build"));
  assert.is(succeeds(project.node("dist/main.js")), reportFor(VERSIONS[0]));
});

test("a TypeScript 6 project that compiles gets ts-patch", () => {
  const project = create();
  succeeds(project.run("npm", ["install", "typescript@6.0.3", tarball]));
  succeeds(npx(project, "nocopy", "init", "--yes"));
  succeeds(npx(project, "tspc"));
  assert.is(succeeds(project.node("dist/main.js")), reportFor(VERSIONS[0]));
});

test.run();
