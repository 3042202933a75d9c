// A tsconfig file as text that can be edited and written back with every other byte unchanged.
import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";
import { relative } from "node:path";
import { parseTree, printParseErrorCode, type Node, type ParseError } from "jsonc-parser";

export interface ConfigFile {
  readonly path: string;
  /** Without the byte order mark. */
  readonly text: string;
  /** Missing where the file holds only comments, which the compiler allows. */
  readonly root: Node | undefined;
  encode(text: string): Buffer;
}

function decode(bytes: Buffer): Pick<ConfigFile, "text" | "encode"> {
  const mark = /^(?:efbbbf|fffe|feff)?/.exec(bytes.toString("hex", 0, 3))![0];
  const body = bytes.subarray(mark.length / 2);
  const isWide = mark.length === 4;
  if (isWide && body.length % 2 !== 0) throw new Error("its UTF-16 text has an odd number of bytes");
  // Latin-1 carries the bytes of any other encoding through unchanged.
  const encoding = isWide ? "utf16le" : isUtf8(body) ? "utf8" : "latin1";
  const ordered = (units: Buffer): Buffer => (mark === "feff" ? Buffer.from(units).swap16() : units);
  return {
    text: ordered(body).toString(encoding),
    encode: (text) => Buffer.concat([Buffer.from(mark, "hex"), ordered(Buffer.from(text, encoding))]),
  };
}

export function parse(text: string): Node | undefined {
  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  if (errors.length > 0) {
    const lines = text.slice(0, errors[0].offset).split(/\r\n?|\n/);
    const cause = printParseErrorCode(errors[0].error)
      .replace(/\B[A-Z]/g, " $&")
      .toLowerCase();
    throw new Error(`${cause} at line ${lines.length}, column ${lines.at(-1)!.length + 1}`);
  }
  if (root && root.type !== "object") throw new Error("it is not an object");
  return root;
}

export function unusable(path: string, cause: string): Error {
  return new Error(`Cannot use ${relative("", path)}: ${cause}. Nothing was changed.`);
}

export function readConfigFile(path: string): ConfigFile {
  try {
    const decoded = decode(readFileSync(path));
    return { path, ...decoded, root: parse(decoded.text) };
  } catch (error) {
    throw unusable(path, (error as Error).message);
  }
}

/** A property's value. Where a name is given twice, the compiler takes the last. */
export function member(object: Node | undefined, name: string): Node | undefined {
  const properties = object?.type === "object" ? object.children! : [];
  return properties.filter(({ children }) => children![0].value === name).at(-1)?.children![1];
}
