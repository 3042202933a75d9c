// Projects that start from a tool's own template.
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { Project, succeeds } from "../../hosts/support/project.js";
import { createProject, recipe, tool } from "./tools.js";

export const BUN = tool("bun/bin/bun.exe");

/** No tool may report home, or look for a newer version of itself. */
const QUIET = { DO_NOT_TRACK: "1", NEXT_TELEMETRY_DISABLED: "1", DENO_NO_UPDATE_CHECK: "1" };

/** As `createProject`, with the tools' own settings and caches kept within the project. */
export function quietProject(files, options) {
  const project = createProject(files, options);
  const own = project.path("node_modules/.cache");
  Object.assign(project.env, QUIET, { XDG_CONFIG_HOME: own, XDG_CACHE_HOME: own, DENO_DIR: `${own}/deno` });
  return project;
}

/** Runs a command that writes a template into "app", and gives the files. */
export function template(command, args, given = {}) {
  const scratch = new Project(given);
  Object.assign(scratch.env, QUIET, { XDG_CONFIG_HOME: scratch.path("config") });
  succeeds(scratch.run(command, args));
  const names = fs.readdirSync(scratch.path("app"), { recursive: true });
  const files = names.filter((name) => fs.statSync(scratch.path(`app/${name}`)).isFile());
  return Object.fromEntries(files.map((name) => [name, fs.readFileSync(scratch.path(`app/${name}`))]));
}

/** A recipe with more settings, as `{ ...recipe, ${settings} }`. */
export const recipeWith = (name, settings) => ({
  "recipe.mjs": recipe(name)[name],
  [name]: `import recipe from "./recipe.mjs"; export default { ...recipe, ${settings} };`,
});

/** Sources that import "./a" in place of "./a.js". */
export const withoutExtensions = (sources) =>
  Object.fromEntries(Object.entries(sources).map(([name, text]) => [name, text.replaceAll('.js"', '"')]));

function linkOrCopy(from, to) {
  try {
    fs.linkSync(from, to);
  } catch {
    fs.copyFileSync(from, to);
  }
}

/** Puts tools and all that they depend on into a project, for a host that follows no symbolic link out of it. */
export function embed(project, names) {
  for (const name of names) {
    const [from, to] = [tool(name), project.path(`node_modules/${name}`)];
    if (!fs.existsSync(from) || fs.existsSync(to)) continue;
    for (const file of fs.readdirSync(from, { recursive: true })) {
      if (!fs.statSync(join(from, file)).isFile()) continue;
      fs.mkdirSync(dirname(join(to, file)), { recursive: true });
      linkOrCopy(join(from, file), join(to, file));
    }
    const { dependencies, optionalDependencies } = JSON.parse(fs.readFileSync(join(from, "package.json")));
    embed(project, Object.keys({ ...dependencies, ...optionalDependencies }));
  }
  return project;
}
