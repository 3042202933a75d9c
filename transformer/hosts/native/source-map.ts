// Source maps that lead from rewritten text, or from what the compiler makes of that, to the user's own.
import { decode, encode, type SourceMapSegment } from "@jridgewell/sourcemap-codec";
import { countBefore } from "../../analyze/search.js";
import type { TS } from "../../compiler.js";
import type { SourceMap } from "../output.js";
import type { Printed } from "./tree/print.js";

const INLINE = /(\/\/# sourceMappingURL=data:application\/json;base64,)([\w+/=]+)\s*$/;

const LINE_END = /\r\n|[\n\r\u2028\u2029]/;
const LINE = new RegExp(`${LINE_END.source}|.+`, "g");
const TOKEN = new RegExp(`${LINE_END.source}|[\\w$]+|[^\\s\\w$.,;:)]`, "g");

function originalOffset({ segments }: Printed, offset: number): number {
  const { at, from, isCopy } = segments[countBefore(segments, (each) => each.at <= offset) - 1];
  return isCopy ? from + offset - at : from;
}

export function composeMap(json: string, printed: Printed, file: TS.SourceFile): string {
  const map = JSON.parse(json) as { mappings: string; sourcesContent?: string[] };
  const lineEnds = printed.text.matchAll(new RegExp(LINE_END, "g"));
  const lineStarts = [0, ...Array.from(lineEnds, (match) => match.index + match[0].length)];
  const lines = decode(map.mappings).map((segments) => {
    let last = -1;
    return segments.flatMap(([column, , line, character]): SourceMapSegment[] => {
      const offset = line === undefined ? last : originalOffset(printed, lineStarts[line] + character!);
      if (offset === last) return [];
      const position = file.getLineAndCharacterOfPosition((last = offset));
      return [[column, 0, position.line, position.character]];
    });
  });
  return JSON.stringify({
    ...map,
    mappings: encode(lines),
    sourcesContent: map.sourcesContent && [file.text],
  });
}

/** The same for JavaScript that may end in its map. */
export function composeInlineMap(code: string, printed: Printed, file: TS.SourceFile): string {
  return code.replace(INLINE, (_, start: string, data: string) => {
    const map = composeMap(Buffer.from(data, "base64").toString(), printed, file);
    return start + Buffer.from(map).toString("base64");
  });
}

/** A map of the rewritten text itself, with an entry wherever an expression may start. */
export function mapOf({ text, segments }: Printed, file: TS.SourceFile): SourceMap {
  const sourceLines = file.getLineStarts();
  const lines: SourceMapSegment[][] = [[]];
  let lineStart = 0;
  segments.forEach(({ at, from, isCopy }, i) => {
    let { line } = file.getLineAndCharacterOfPosition(from);
    const part = text.slice(at, segments.at(i + 1)?.at);
    for (const { 0: token, index } of part.matchAll(isCopy ? TOKEN : LINE)) {
      if (LINE_END.test(token)) {
        lines.push([]);
        lineStart = at + index + token.length;
        if (isCopy) line++;
      } else
        lines
          .at(-1)!
          .push([at + index - lineStart, 0, line, from + (isCopy ? index : 0) - sourceLines[line]]);
    }
  });
  return {
    version: 3,
    sources: [file.fileName],
    sourcesContent: [file.text],
    names: [],
    mappings: encode(lines),
  };
}
