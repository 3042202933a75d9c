// Bun reads no source map from a plugin: it takes the plugin's code for the source. So the code is laid out with
// each statement on the line that it came from.
import { decode } from "@jridgewell/sourcemap-codec";
import { countBefore } from "../../../analyze/search.js";
import type { Output } from "../../output.js";

/** The indexes of a longest run of lines whose origins rise. Helpers, and code that is emitted twice, are out of order. */
function longestOrderedRun(origins: readonly (number | undefined)[]): number[] {
  const ends: number[] = [];
  const previous = new Map<number, number | undefined>();
  origins.forEach((origin, i) => {
    if (origin === undefined) return;
    const low = countBefore(ends, (end) => origins[end]! < origin);
    if (origins[ends[low]] === origin) return;
    previous.set(i, ends[low - 1]);
    ends[low] = i;
  });
  const run: number[] = [];
  for (let i = ends.at(-1); i !== undefined; i = previous.get(i)) run.push(i);
  return run.reverse();
}

/** Whether a line may end in a comment, which would swallow what is joined to it. */
const mayEndInComment = (line: string): boolean => /^#!|\/\//.test(line);

/** Whether a line starts as one of the source's does, as those within a template, a comment or JSX text do. */
function isCopied(line: string, candidates: readonly string[]): boolean {
  const [start] = line.split(/[`{<]/, 1);
  return candidates.some((each) => each.startsWith(start));
}

/**
 * Line breaks are moved without parsing, so `isSame` has to tell whether two texts are the same program. If they
 * are not, the code stays as it is.
 */
export function onSameLines({ code, map }: Output, isSame: (a: string, b: string) => boolean): string {
  const lines = code.split(/\r?\n/);
  const source = map.sourcesContent?.[0].split(/\r?\n/) ?? [];
  const firsts = decode(map.mappings).map((segments) => segments.find((each) => each.length > 1));
  const origins = firsts.map((segment) => segment?.[2]);
  const placed = longestOrderedRun(origins);
  let [text, at, next] = ["", 0, 0];
  lines.forEach((line, i) => {
    if (placed[next] < i) next++;
    const goal = origins[placed[next]] ?? source.length;
    const startsWithToken = (firsts[i]?.[0] ?? Infinity) <= line.search(/\S/);
    const isText = !startsWithToken && isCopied(line, source.slice(at + 1, goal + 1));
    const keepsBreak = i > 0 && (isText || mayEndInComment(lines[i - 1]));
    const breaks = Math.max(startsWithToken && placed[next] === i ? goal - at : 0, Number(keepsBreak));
    text += breaks > 0 || i === 0 ? "\n".repeat(breaks) + line : ` ${line.trimStart()}`;
    at += breaks;
  });
  return isSame(code, text) ? text : code;
}
