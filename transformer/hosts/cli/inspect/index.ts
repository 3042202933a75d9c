// The command "nocopy inspect".
import { readFileSync, statSync } from "node:fs";
import type { Node } from "../../../layout/model.js";
import { holdsAt } from "../../../layout/needs.js";
import { endianRule } from "../../../layout/queries.js";
import { toDiagnostic } from "../../../project.js";
import { chooseLayouts, report, type Load } from "../declared.js";
import { plural, printable } from "../layout/text.js";
import { UsageError } from "../usage.js";
import { readArguments, USAGE, type Request } from "./arguments.js";
import { compileTour } from "./compile.js";
import { Inspector, Sizes, type Printer } from "./inspector.js";
import { jsonPrinter } from "./json.js";
import { textPrinter } from "./text.js";

const CHARACTERS_PER_WRITE = 65536;

interface Outcome {
  /** How many bytes follow the value. */
  readonly unread?: number;
  readonly error?: { code: string; path: string; offset: number; message: string };
}

function readData(path: string): Uint8Array {
  if (path === "-") return readFileSync(0);
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) throw new Error(`Cannot find '${path}'.`);
  if (stats.isDirectory()) throw new Error(`'${path}' is a folder, not a data file.`);
  return readFileSync(path);
}

function checkEndian(layout: Node, { type, endian }: Request): void {
  const rule = endianRule(layout);
  if (rule === "dynamic" && !endian)
    throw new UsageError(`${type} has a dynamic byte order: give --endian big or --endian little.`);
  if (rule === "fixed" && endian)
    throw new UsageError(`${type} has its own byte order, so it takes no --endian.`);
}

function inspect(layout: Node, bytes: Uint8Array, { endian }: Request, printer: Printer): Outcome {
  const tourWith = compileTour(layout);
  const run = (inspector: Inspector): Outcome => {
    try {
      return { unread: bytes.length - tourWith(inspector)(bytes, endian) };
    } catch (error) {
      const { name, code, path, message } = error as Error & { code: string; path: string };
      if (name !== "NoCopyError") throw error;
      return { error: { code, path, offset: inspector.offset, message } };
    } finally {
      inspector.finish();
    }
  };
  const sizes = new Sizes();
  run(new Inspector(sizes));
  return run(new Inspector(sizes, printer));
}

/** Prints the data, and gives the exit code. */
function print(layout: Node, bytes: Uint8Array, request: Request): number {
  let pending = "";
  let hasTree = false;
  const write = (text: string): void => {
    hasTree = true;
    if ((pending += text).length < CHARACTERS_PER_WRITE) return;
    process.stdout.write(pending);
    pending = "";
  };
  if (request.isJson) pending = '{"root":';
  const { unread, error } = inspect(
    layout,
    bytes,
    request,
    request.isJson ? jsonPrinter(write) : textPrinter(write, bytes.length),
  );
  if (request.isJson)
    write(
      `${hasTree ? "" : "null"},\n${JSON.stringify({ unread: unread ?? null, error: error ?? null }).slice(1)}\n`,
    );
  else if (unread && !holdsAt(layout))
    write(
      `${plural(unread, "more byte")} at offset ${bytes.length - unread} ${unread === 1 ? "is" : "are"} no part of it.\n`,
    );
  process.stdout.write(pending);
  if (!error) return 0;
  console.error(`nocopy: ${printable(error.message)}`);
  return 1;
}

/** Gives the exit code: 1 if the declaration has errors, or the data does not fit it. */
export function inspectCommand(args: string[], load: Load): number {
  const request = readArguments(args);
  if (request === "help") {
    console.log(USAGE);
    return 0;
  }
  const { project, file } = load(request.file);
  const syntaxErrors = project.program.getSyntacticDiagnostics(file);
  if (syntaxErrors.length > 0) return report(syntaxErrors);
  const [{ layout, problems }] = chooseLayouts(project.declaredLayouts(file, request.type), request);
  if (!layout) return report(problems.map(toDiagnostic));
  checkEndian(layout, request);
  return print(layout, readData(request.data), request);
}
