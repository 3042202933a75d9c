// A user's project in a folder outside the checkout, and the commands that run in it.
import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import * as assert from "uvu/assert";
import { startJob } from "../../support/jobs.js";
import { root } from "../../support/paths.js";

export const workspace = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "nocopy-host-")));
process.on("exit", () => fs.rmSync(workspace, { recursive: true, force: true, maxRetries: 3 }));

export const PLUGIN = { transform: "nocopy/transformer", transformProgram: true };

export function tsconfig(options = {}, rest = { include: ["src"] }) {
  const base = { target: "ES2022", module: "NodeNext", strict: true, skipLibCheck: true, types: [] };
  const paths = { lib: ["ES2022"], rootDir: "src", outDir: "dist" };
  return { compilerOptions: { ...base, ...paths, plugins: [PLUGIN], ...options }, ...rest };
}

// `npm test` sets variables that would point a nested package manager back at the checkout.
const isOwnVariable = (name) =>
  /^(?:npm_(?:package|lifecycle|config_(?:local_prefix|user_agent))|INIT_CWD)/.test(name);
const environment = Object.fromEntries(Object.entries(process.env).filter(([name]) => !isOwnVariable(name)));

/** Polls, since watchers give no other sign. The limit only ends a test that has already failed. */
export async function until(isDone, describe) {
  for (const limit = Date.now() + 60_000; !(await isDone());) {
    if (Date.now() > limit) assert.unreachable(`Gave up waiting: ${describe()}`);
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
}

// A job is always this Node, so another runs as its child, in the same group.
const RELAY = `require("node:child_process").spawn(process.argv[1], process.argv.slice(2), { stdio: "inherit" })`;

export class Project {
  folder = fs.mkdtempSync(join(workspace, "case-"));
  env = { ...environment, NO_COLOR: "1" };

  /** A file is text, bytes, or a value to write as JSON. */
  constructor(files = {}) {
    this.write(files);
  }

  path(name) {
    return join(this.folder, name);
  }

  write(files) {
    for (const [name, content] of Object.entries(files)) {
      const isRaw = typeof content === "string" || Buffer.isBuffer(content);
      fs.mkdirSync(dirname(this.path(name)), { recursive: true });
      fs.writeFileSync(this.path(name), isRaw ? content : JSON.stringify(content, undefined, 2));
    }
    return this;
  }

  read(name, encoding = "utf8") {
    return fs.readFileSync(this.path(name), encoding);
  }

  has(name) {
    return fs.existsSync(this.path(name));
  }

  /** Differs once a file has been written again. */
  stamp(name) {
    return fs.statSync(this.path(name), { bigint: true }).mtimeNs;
  }

  link(name, target) {
    fs.mkdirSync(dirname(this.path(`node_modules/${name}`)), { recursive: true });
    fs.symlinkSync(target, this.path(`node_modules/${name}`), "junction");
    return this;
  }

  run(command, args, options = {}) {
    const limit = { timeout: 300_000, killSignal: "SIGKILL" };
    const settings = { cwd: this.folder, env: this.env, encoding: "utf8", ...limit, ...options };
    const { status, stdout, stderr, error } = spawnSync(command, args, settings);
    if (error) throw error;
    return { status, stdout, stderr, output: stdout + stderr };
  }

  node(...args) {
    return this.run(process.execPath, args);
  }

  /** Starts Node, for a watcher. */
  start(...args) {
    return this.startOn(process.execPath, ...args);
  }

  /** As `start`, on another Node. */
  startOn(node, ...args) {
    const options = { cwd: this.folder, env: this.env };
    return startJob(node === process.execPath ? args : ["-e", RELAY, node, ...args], options);
  }
}

/** The standard output of a command that must have succeeded. */
export function succeeds({ status, stdout, output }) {
  assert.is(status, 0, `exit code ${status}:\n${output}`);
  return stdout.trim();
}

export function fails({ status, output }, pattern) {
  assert.is.not(status, 0, `should have failed:\n${output}`);
  assert.match(output, pattern, `should match ${pattern}:\n${output}`);
}

/** Packs a built package into the workspace, and gives the tarball's path. */
export function pack(folder = root) {
  const into = new Project();
  const args = ["pack", "--ignore-scripts", "--json", "--pack-destination", into.folder];
  const [{ filename }] = Object.values(JSON.parse(succeeds(into.run("npm", args, { cwd: folder }))));
  return into.path(filename);
}
