// A new user's first minutes: the program fails without the plugin, and works after doing just what `init` prints.
import { readdirSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { NOCOPY } from "../hosts/support/command.js";
import { reportFor, SOURCES, VERSIONS } from "../hosts/support/programs.js";
import { fails, succeeds } from "../hosts/support/project.js";
import { BUN, embed, quietProject, template, withoutExtensions } from "./support/templates.js";
import { NODE_24, tool } from "./support/tools.js";

const REPORT = reportFor(VERSIONS[0]);

/** With the commands of the tools, and a Node that all of them support. */
function create(files, linked = []) {
  const project = quietProject({ ...SOURCES, ...files }, { linked });
  project.link(".bin/tsc", tool("typescript/bin/tsc"));
  project.env.PATH = [dirname(NODE_24), tool(".bin"), project.env.PATH].join(delimiter);
  return project;
}

const shell = (project, line) => project.run(line.replace(/^npx /, ""), [], { shell: true });

/** Runs `init`, which must have nothing to install, and writes the lines that it prints to the file that it names. */
function follow(project) {
  const output = succeeds(project.node(NOCOPY, "init"));
  assert.not.match(output, "[Y/n]");
  const [, name, lines] = /(?:create|merge this into) (\S+):\n\n(.*?)\n\nNext/s.exec(output) ?? [];
  if (name) {
    project.write({ [name]: lines.replace(/^ {2}/gm, "") });
    assert.match(succeeds(project.node(NOCOPY, "init")), `${name} has nocopy already.`);
  }
  return { name, output, next: /Next: (.*)$/.exec(output)[1] };
}

/** The program's one script in a folder, run as a module. */
function runBundle(project, folder) {
  const name = readdirSync(project.path(folder)).find((each) => /^(?:index|main).*\.[cm]?js$/.test(each));
  const stub = `globalThis.document = { createElement: () => ({ relList: { supports: () => true } }) };`;
  project.write({ "run.mjs": `${stub} await import("./${join(folder, name)}");` });
  return project.node("run.mjs");
}

const PAGE_ENTRY = `import { report } from "./report";\nconsole.log(report());`;
// Vite's template rejects unused imports.
const HEADER = { "src/header.ts": SOURCES["src/header.ts"].replace(", u16, u32", "") };

for (const { name, args, entry, linked, config, folder } of [
  {
    name: "Vite",
    args: [tool("create-vite/index.js"), "app", "--template", "vanilla-ts", "--no-interactive"],
    entry: "src/main.ts",
    linked: ["vite"],
    config: "vite.config.mjs",
    folder: "dist/assets",
  },
  {
    name: "Rsbuild",
    args: [tool("create-rsbuild/bin.js"), "--dir", "app", "--template", "vanilla-ts"],
    entry: "src/index.ts",
    linked: ["@rsbuild/core"],
    config: "rsbuild.config.ts",
    folder: "dist/static/js",
  },
]) {
  test(`${name}'s template`, () => {
    const files = {
      ...template(NODE_24, args),
      ...withoutExtensions(SOURCES),
      ...HEADER,
      [entry]: PAGE_ENTRY,
    };
    const project = create(files, linked);
    succeeds(shell(project, "npm run build"));
    fails(runBundle(project, folder), /ran without the nocopy plugin\. Set it up in the tool that compiled/);
    const { name: written, next } = follow(project);
    assert.equal([written, next], [config, "npm run build"]);
    assert.not.match(shell(project, next).output, /warn|error/i);
    assert.is(succeeds(runBundle(project, folder)), REPORT);
  });
}

test("Next.js's template", () => {
  const choices =
    "--ts --app --empty --src-dir --no-tailwind --no-eslint --skip-install --disable-git --use-npm --yes";
  const project = create({
    ...template(NODE_24, [tool("create-next-app/dist/index.js"), "app", ...choices.split(" ")]),
    ...withoutExtensions(SOURCES),
    "src/app/page.tsx": `import { report } from "@/report";\nexport default () => <p>{report()}</p>;`,
  });
  embed(project, ["next", "react", "react-dom", "@types/node", "@types/react", "@types/react-dom"]);
  project.link(".bin/next", project.path("node_modules/next/dist/bin/next"));
  fails(
    shell(project, "npm run build"),
    /ran without the nocopy plugin\. Add this to the config in next\.config\.ts/,
  );
  const { name, next } = follow(project);
  assert.equal([name, next], ["next.config.ts", "npm run build"]);
  succeeds(shell(project, next));
  assert.match(project.read(".next/server/app/index.html"), `<p>${REPORT}</p>`);
  const { plugins } = JSON.parse(project.read("tsconfig.json")).compilerOptions;
  assert.equal(
    plugins.map((each) => each.name ?? each.transform),
    ["nocopy/transformer", "nocopy", "next"],
  );
});

test("Bun's template", () => {
  // With these listed already, `bun init` installs nothing.
  const listed = {
    type: "module",
    devDependencies: { "@types/bun": "*" },
    peerDependencies: { typescript: "*" },
  };
  const files = template(BUN, ["init", "--yes", "app"], { "app/package.json": listed });
  const project = create({ ...files, "index.ts": `import "./src/main";` }, ["@types/bun"]);
  fails(
    shell(project, "bun index.ts"),
    /plugin\. Add this to bunfig\.toml:\n {2}preload = \["nocopy\/bun"\]/,
  );
  const { name, next } = follow(project);
  assert.equal([name, next], ["bunfig.toml", "bun index.ts"]);
  assert.is(succeeds(shell(project, next)), REPORT);
});

for (const name of ["tsdown", "tsup", "rolldown", "rollup", "webpack", "@rspack/core", "esbuild"]) {
  test(`the lines for ${name}`, () => {
    const project = create({ "package.json": { type: "module", devDependencies: { [name]: "*" } } }, [name]);
    succeeds(shell(project, follow(project).next));
    assert.is(succeeds(runBundle(project, "dist")), REPORT);
  });
}

for (const [name, files, bare] of [
  ["tsx", { "package.json": { type: "module", devDependencies: { tsx: "*" } } }, "tsx src/main.ts"],
  ["Deno", { "deno.json": { unstable: ["sloppy-imports"] } }, "deno run src/main.ts"],
  ["Node", { "src/plain.ts": `import { layout } from "nocopy"; layout();` }, "node src/plain.ts"],
]) {
  test(`the lines for ${name}, which its error gives too`, () => {
    const config = { compilerOptions: { module: "NodeNext", noEmit: true } };
    const project = create({ "tsconfig.json": config, ...files });
    const { output, next } = follow(project);
    const lines = /run it this way:\n\n(.*?)\n\n/s.exec(output)[1];
    fails(shell(project, bare), `plugin. Run it this way:\n${lines.replace("src/", "")}`);
    assert.is(succeeds(shell(project, lines)), REPORT);
    assert.is(succeeds(shell(project, next)), REPORT);
  });
}

test("the lines for Vitest, which its error gives too", () => {
  const project = create(
    {
      "package.json": { type: "module", scripts: { test: "vitest run" }, devDependencies: { vitest: "*" } },
      "tsconfig.json": { compilerOptions: { module: "NodeNext" } },
      "src/report.test.ts": `import { expect, test } from "vitest";
        import { report } from "./report.js";
        test("report", () => expect(report()).toBe("${REPORT}"));`,
    },
    ["vitest", "ts-patch"],
  );
  fails(
    shell(project, "npm test"),
    /plugin\. Merge this into vitest\.config\.ts.*\n.*import nocopy from "nocopy\/vite"/,
  );
  assert.is(follow(project).name, "vitest.config.mjs");
  succeeds(shell(project, "npm test"));
});

test("the error knows Vite's server and Jest", () => {
  const project = create(
    {
      "serve.js": `import { createServer } from "vite";
        const server = await createServer({ server: { middlewareMode: true, ws: false } });
        await server.ssrLoadModule("/src/main.ts").finally(() => server.close());`,
      "plain.test.cjs": `test("view", () => require("nocopy").view());`,
    },
    ["vite"],
  );
  fails(shell(project, "node serve.js"), "plugin. Merge this into vite.config.ts");
  fails(shell(project, "jest --testRegex plain.test.cjs"), String.raw`transform: { "\\.ts$": ["ts-jest"`);
});

test.run();
