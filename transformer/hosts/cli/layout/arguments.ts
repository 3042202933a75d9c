import { parseArgs } from "node:util";

export const USAGE = `Usage: nocopy layout FILE [TYPE] [options]

Shows the layouts that FILE declares, or only TYPE, as a table and a bit diagram.

  --json                 print JSON, for tools
  --svg                  print the diagrams as one SVG image
  --endian big|little    how to show bit fields in native or dynamic order (default: little)
  -h, --help             print this text`;

export interface Request {
  readonly file: string;
  readonly type: string | undefined;
  readonly format: "text" | "json" | "svg";
  readonly endian: "big" | "little";
}

/** Throws at a mistake. */
export function readArguments(args: string[]): Request | "help" {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      json: { type: "boolean" },
      svg: { type: "boolean" },
      endian: { type: "string", default: "little" },
      help: { type: "boolean", short: "h" },
    },
  });
  const { json, svg, endian, help } = values;
  if (help) return "help";
  if (positionals.length === 0) throw new Error("Expected a file");
  if (positionals.length > 2)
    throw new Error(`Expected a file and at most one type, but got ${positionals.length} arguments`);
  if (json && svg) throw new Error("Choose one of --json and --svg");
  if (endian !== "big" && endian !== "little")
    throw new Error(`--endian takes big or little, not ${JSON.stringify(endian)}`);
  return {
    file: positionals[0],
    type: positionals.at(1),
    format: json ? "json" : svg ? "svg" : "text",
    endian,
  };
}
