// The package as registries, resolvers and git see it.
import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { reportFor, SOURCES, VERSIONS } from "../hosts/support/programs.js";
import { Project, succeeds, tsconfig } from "../hosts/support/project.js";
import { root } from "../support/paths.js";
import { compilerPackage, createProject, tarball, tool } from "./support/tools.js";

test("publint is clean", () => {
  assert.match(succeeds(new Project().run(tool(".bin/publint"), ["--strict", tarball])), "All good");
});

test("attw is clean", () => {
  assert.match(succeeds(new Project().run(tool(".bin/attw"), [tarball])), "No problems found");
});

test("each plugin is a function, by require, by its default and by import", () => {
  const project = createProject({
    "main.js": `import { createRequire } from "node:module";
      for (const name of ["transformer", "vite", "rollup", "esbuild", "webpack"]) {
        const required = createRequire(import.meta.url)("nocopy/" + name);
        const imported = await import("nocopy/" + name);
        console.log(typeof required === "function" && required.default === required && imported.default === required);
      }`,
  });
  assert.equal(succeeds(project.node("main.js")).split("\n"), Array(5).fill("true"));
});

test("a resolver that ignores exports gets the runtime and its types, though tsserver gets the editor plugin", () => {
  const project = createProject(
    {
      "tsconfig.json": tsconfig({ module: "CommonJS", moduleResolution: "node", noEmit: true }),
      "src/main.ts": `import { sizeOf, type u8 } from "nocopy"; export const size: number = sizeOf<u8>();`,
    },
    { typescript: "5.9" },
  );
  succeeds(project.node("node_modules/typescript/lib/tsc.js"));
  assert.is(succeeds(project.node("-p", `typeof require("./node_modules/nocopy").view`)), "function");
});

test("a git URL installs, and builds a program", () => {
  const repository = new Project();
  const listing = ["ls-files", "-z", "--cached", "--others", "--exclude-standard"];
  for (const name of succeeds(repository.run("git", listing, { cwd: root })).split("\0")) {
    if (name && existsSync(join(root, name))) cpSync(join(root, name), repository.path(name));
  }
  const author = [
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.invalid",
    "-c",
    "commit.gpgsign=false",
  ];
  for (const args of [["init"], ["add", "."], [...author, "commit", "-m", "test"]])
    succeeds(repository.run("git", args));

  const project = new Project({
    ...SOURCES,
    "package.json": { type: "module" },
    "tsconfig.json": tsconfig(),
  });
  const url = `git+${pathToFileURL(repository.folder).href}`;
  succeeds(project.run("npm", ["install", "--prefer-offline", "--no-audit", "--no-fund", url]));
  project.link("typescript", compilerPackage("6.0"));
  succeeds(project.run("npx", ["--no", "nocopy", "build"]));
  assert.is(succeeds(project.node("dist/main.js")), reportFor(VERSIONS[0]));
});

test.run();
