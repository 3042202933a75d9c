#!/usr/bin/env node
import Module from "node:module";
import { VERSION } from "../version.js";
import { buildCommand } from "./build.js";
import { load } from "./load.js";
import { HELP, UsageError } from "./usage.js";

const COMMANDS = new Map<string, (args: string[]) => number | Promise<number>>([
  ["init", async (args) => (await import("./init/index.js")).initCommand(args)],
  ["build", buildCommand],
  ["inspect", async (args) => (await import("./inspect/index.js")).inspectCommand(args, load)],
  ["layout", async (args) => (await import("./layout/index.js")).layoutCommand(args, load)],
  ["import", async (args) => (await import("./import/index.js")).importCommand(args)],
]);
const WITH_OWN_HELP = new Set(["inspect", "layout", "import"]);

function print(text: string): number {
  console.log(text);
  return 0;
}

async function main([name, ...args]: string[]): Promise<number> {
  if (name === undefined) {
    console.error(HELP);
    return 2;
  }
  if (name === "--version" || name === "-v") return print(VERSION);
  if (["help", "--help", "-h"].includes(name)) return print(HELP);
  const command = COMMANDS.get(name);
  if (!command) throw new UsageError(`Unknown ${name.startsWith("-") ? "option" : "command"} '${name}'.`);
  const asksForHelp = args.includes("--help") || args.includes("-h");
  return asksForHelp && !WITH_OWN_HELP.has(name) ? print(HELP) : command(args);
}

function fail(error: Error & { code?: unknown }): number {
  const isUsage = error instanceof UsageError || String(error.code).startsWith("ERR_PARSE_ARGS");
  const message = error.message.replace(/\s*\p{Cc}[\s\p{Cc}]*/gu, " ");
  const [, , command] = process.argv;
  const help = WITH_OWN_HELP.has(command) ? `nocopy ${command} --help` : "nocopy --help";
  console.error(`nocopy: ${message}${isUsage ? `${message.endsWith(".") ? "" : "."} See '${help}'.` : ""}`);
  return isUsage ? 2 : 1;
}

// As tsc does. From Node 22 on, this saves parsing the compiler at every start.
(Module as { enableCompileCache?(): unknown }).enableCompileCache?.();

// A reader such as `head` may leave early.
process.stdout.on("error", (error: NodeJS.ErrnoException) =>
  process.exit(error.code === "EPIPE" ? 0 : fail(error)),
);
process.on("uncaughtException", (error) => process.exit(fail(error)));

void main(process.argv.slice(2))
  .catch(fail)
  .then((code) => (process.exitCode = code));
