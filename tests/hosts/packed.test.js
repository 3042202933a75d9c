import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { root } from "../support/paths.js";
import { reportFor, SOURCES, VERSIONS } from "./support/programs.js";
import { fails, pack, Project, succeeds, tsconfig } from "./support/project.js";

test("the tarball installs outside the checkout, brings no compiler, and builds a program that runs", () => {
  const project = new Project({
    ...SOURCES,
    "package.json": { type: "module" },
    "tsconfig.json": tsconfig(),
  });
  succeeds(project.run("npm", ["install", "--prefer-offline", "--no-audit", "--no-fund", pack()]));
  assert.not(project.has("node_modules/typescript"));
  const build = () => project.run(project.path("node_modules/.bin/nocopy"), ["build"]);
  fails(build(), /^nocopy: TypeScript is not installed\. Run 'npx nocopy init'[^\n]*\n$/);

  project.link("typescript", join(root, "node_modules/typescript"));
  succeeds(build());
  assert.is(succeeds(project.node("dist/main.js")), reportFor(VERSIONS[0]));
  assert.not.match(project.read("dist/report.js"), "local.b");
});

test.run();
