// The command "nocopy import".
import { mkdirSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { parseArgs } from "node:util";
import { printable } from "../layout/text.js";
import { UsageError } from "../usage.js";
import { convert } from "./convert.js";
import { Refusal, type Position } from "./refusal.js";

const USAGE = `Usage: nocopy import FILE.ksy [options]

Turns a Kaitai Struct description, and those that it imports, into nocopy interfaces.

  -o, --output FILE.ts   write to this file, and not to standard output
  -I, --import-path DIR  look for imports in this folder too; may be given several times
      --erasable         write constant objects in place of enums, for erasableSyntaxOnly
  -h, --help             print this text`;

function report(at: Position, severity: "error" | "warning", message: string): void {
  console.error(printable(`${at.file}:${at.line} - ${severity}: ${message.replace(/\s*\n\s*/g, " ")}.`));
}

function save(output: string, text: string, inputs: readonly string[]): void {
  const existing = statSync(output, { throwIfNoEntry: false, bigint: true });
  const isOutput = (input: string): boolean => {
    const { dev, ino } = statSync(input, { bigint: true });
    return dev === existing?.dev && ino === existing.ino;
  };
  if (inputs.some(isOutput))
    throw new Error(`${output} is a description that is being imported: name another output`);
  mkdirSync(dirname(output), { recursive: true });
  writeFileSync(output, text);
}

/** Gives the exit code: 1 if the description is refused. */
export function importCommand(args: string[]): number {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      output: { type: "string", short: "o" },
      "import-path": { type: "string", short: "I", multiple: true },
      erasable: { type: "boolean" },
      help: { type: "boolean", short: "h" },
    },
  });
  if (values.help) {
    console.log(USAGE);
    return 0;
  }
  if (positionals.length !== 1) throw new UsageError(`Expected one .ksy file, but got ${positionals.length}`);
  const options = { folders: values["import-path"] ?? [], isErasable: values.erasable ?? false };
  try {
    const { text, warnings, inputs } = convert(positionals[0], options);
    if (values.output === undefined) process.stdout.write(text);
    else save(values.output, text, inputs);
    for (const { at, message } of warnings) report(at, "warning", message);
    return 0;
  } catch (error) {
    if (!(error instanceof Refusal) || !error.at) throw error;
    const { at, subject, message } = error;
    report(at, "error", subject === undefined ? message : `'${subject}' cannot be imported: ${message}`);
    return 1;
  }
}
