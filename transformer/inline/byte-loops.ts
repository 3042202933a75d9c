// A loop that views one `Uint8Array` at many offsets, and keeps its buffer.
//
//   while (at < bytes.length) … view<T>(bytes, at) …
//     ->   const data = $keptView(bytes); if (data) { const length = bytes.length; <the loop, on those two> } else <as written>
import { and, get, op, UNDEFINED } from "../code/expressions.js";
import { plus } from "../code/offsets.js";
import { constant, unless } from "../code/statements.js";
import type { Code, Expr, Name } from "../code/tree.js";
import { isSmallOffset, takeOffset } from "../emit/open-by-probe.js";
import { openOrder, type Arguments, type Opened } from "../emit/open.js";
import { runtime } from "../emit/place.js";
import type { Place, Scope } from "../emit/types.js";
import type { Node } from "../layout/model.js";
import type { Operand, OverBytes } from "../plan/plan.js";
import type { Reads } from "./arithmetic.js";
import type { Inliner } from "./inliner.js";

/** The variables that stand for a loop's source. */
function keptOf({ emit: { module } }: Scope, { id }: Operand): [data: Name, length: Name] {
  return [module.reserve(`kept data ${id}`, "$data"), module.reserve(`kept length ${id}`, "$length")];
}

/** If `guard` passes after `before`, `whenQuick` starts the quick copy of the loop, which has these `reads`. */
export function inlineOverBytes(
  inliner: Inliner,
  { source, uses, lengths }: OverBytes,
): { before: Code; guard: Expr; whenQuick: Code; reads: Reads } {
  const [data, length] = keptOf(inliner.scope, source);
  return {
    before: constant(data, runtime(inliner, "keptView", inliner.operand(source))),
    guard: op(data, "!==", UNDEFINED),
    // Without the `| 0`, V8 converts the length in each round.
    whenQuick: constant(length, op(get(inliner.operand(source), "length"), "|", 0)),
    reads: new Map([...uses.map((id) => [id, data] as const), ...lengths.map((id) => [id, length] as const)]),
  };
}

/** The checks of `view` for a fixed size, within that copy. */
export function openKept(node: Node, source: Operand, args: Arguments, scope: Scope): Opened {
  const [data, end] = keptOf(scope, source);
  const [order, little] = openOrder(node, args.endian, scope);
  const [taking, at] = takeOffset(args.offset ?? 0, scope);
  const place: Place = { scope, backing: "view", data, at, end, little, path: node.name, sourceEnd: end };
  const isThere = and(isSmallOffset(at), op(plus(at, node.minSize), "<=", end));
  const refusal = runtime(place, "require", data, at, node.minSize, node.name);
  return { code: [order, taking, unless(isThere, refusal)], place };
}
