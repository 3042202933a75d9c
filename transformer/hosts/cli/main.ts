#!/usr/bin/env node
import Module from "node:module";
import { VERSION } from "../version.js";
import { buildCommand } from "./build.js";
import { load } from "./load.js";
import { HELP, UsageError } from "./usage.js";

const COMMANDS = new Map<string, (args: string[]) => number | Promise<number>>([
  ["init", async (args) => (await import("./init/index.js")).initCommand(args)],
  ["build", buildCommand],
]);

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
  // These have a help of their own.
  if (name === "inspect") return (await import("./inspect/index.js")).inspectCommand(args, load);
  if (name === "layout") return (await import("./layout/index.js")).layoutCommand(args, load);
  if (name === "import") return (await import("./import/index.js")).importCommand(args);
  const command = COMMANDS.get(name);
  if (!command) throw new UsageError(`Unknown ${name.startsWith("-") ? "option" : "command"} '${name}'.`);
  return args.includes("--help") || args.includes("-h") ? print(HELP) : command(args);
}

function fail(error: Error & { code?: unknown }): number {
  const isUsage = error instanceof UsageError || String(error.code).startsWith("ERR_PARSE_ARGS");
  const message = error.message.replace(/\s*\p{Cc}[\s\p{Cc}]*/gu, " ");
  console.error(
    `nocopy: ${message}${isUsage ? `${message.endsWith(".") ? "" : "."} See 'nocopy --help'.` : ""}`,
  );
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
