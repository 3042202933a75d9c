import { parseArgs } from "node:util";
import { UsageError } from "../usage.js";

export const USAGE = `Usage: nocopy inspect FILE TYPE DATA [options]

Reads the file DATA as the layout TYPE, which the TypeScript file FILE declares, and prints a tree of its fields
with their offsets, sizes and values. With - as DATA it reads standard input.

  --json                 print JSON, for tools
  --endian big|little    the byte order of a dynamic layout
  -h, --help             print this text

If the data does not fit the layout, it prints what is whole and then the error, and exits with 1.`;

export interface Request {
  readonly file: string;
  readonly type: string;
  readonly data: string;
  readonly isJson: boolean;
  readonly endian: "big" | "little" | undefined;
}

export function readArguments(args: string[]): Request | "help" {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: { json: { type: "boolean" }, endian: { type: "string" }, help: { type: "boolean", short: "h" } },
  });
  const { json = false, endian, help } = values;
  if (help) return "help";
  if (positionals.length !== 3)
    throw new UsageError("inspect takes a TypeScript file, a type in it, and a data file.");
  if (endian !== undefined && endian !== "big" && endian !== "little")
    throw new UsageError(`--endian takes big or little, not ${JSON.stringify(endian)}.`);
  const [file, type, data] = positionals;
  return { file, type, data, isJson: json, endian };
}
