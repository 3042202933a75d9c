// What the command-line samples share.
import { resolve } from "node:path";
import { getSystemErrorMap, parseArgs } from "node:util";

/** npm runs `script` in the package's folder, but its user means paths from where they stand. */
export function userPath(path: string, script: string): string {
  const { npm_lifecycle_event: running, INIT_CWD: folder } = process.env;
  return running === script && folder ? resolve(folder, path) : path;
}

/** The cause alone: a system error's own message repeats the call and the path. */
export function causeOf(error: unknown): string {
  const { errno, message } = error as NodeJS.ErrnoException;
  return getSystemErrorMap().get(errno ?? 0)?.[1] ?? message;
}

/** Ends the program when standard output fails: quietly if its reader has seen enough, as `head` does. */
export function exitWhenOutputFails(program: string): void {
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code === "EPIPE") process.exit(0);
    console.error(`${program}: cannot write the output: ${causeOf(error)}`);
    process.exit(1);
  });
}

export function refuseUsage(program: string, cause: string): never {
  console.error(`${program}: ${cause}; see --help`);
  process.exit(2);
}

/** Reads `[--option] [FILE]`. For `--help` or a mistake, it prints and exits. */
export function readArguments(
  program: string,
  option: string,
  usage: string,
): { file: string | undefined; hasOption: boolean } {
  try {
    const { values, positionals } = parseArgs({
      options: { [option]: { type: "boolean" }, help: { type: "boolean", short: "h" } },
      allowPositionals: true,
    });
    if (values.help) {
      console.log(usage);
      process.exit(0);
    }
    if (positionals.length > 1) throw new Error(`expected one file, but got ${positionals.length}`);
    return { file: positionals.at(0), hasOption: values[option] === true };
  } catch (error) {
    return refuseUsage(program, causeOf(error).split(". ")[0]);
  }
}
