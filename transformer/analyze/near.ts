// Most of a file cannot matter to a question, which its text shows more cheaply than a walk over its tree.
import type { TS } from "../compiler.js";
import { forEachPart } from "../syntax.js";
import { countBefore } from "./search.js";

/**
 * Calls `visit` for each node whose text holds a match of `pattern`, parents first. With `false` it skips a node's
 * children. An escape such as `\u0061` may spell any name, so it is a match too.
 */
export function visitNear(
  file: TS.SourceFile,
  pattern: RegExp,
  visit: (node: TS.Node) => boolean | void,
): void {
  const matches = file.text.matchAll(new RegExp(`${pattern.source}|\\\\u`, "g"));
  const offsets = Array.from(matches, ({ index }) => index);
  // Nodes may come out of order: TypeScript 7 puts a `@typedef` before the statement that holds the comment.
  const descend = (node: TS.Node): void => {
    const { pos } = node;
    const next = offsets[countBefore(offsets, (offset) => offset < pos)] ?? Infinity;
    if (next < node.end && visit(node) !== false) forEachPart(node, descend);
  };
  if (offsets.length > 0) forEachPart(file, descend);
}
