// Opens a fixed-size value in a DataView. One test covers the usual call, and the runtime sees to every other.
//
//   let data = source;
//   quick: {
//     try { if (data.constructor === DataView && <at is an offset>) { data.getUint8(at + 7); break quick; } } catch {}
//     data = $openView(data, at, 8, "Udp");
//   }
import { and, assign, get, isType, name, op } from "../code/expressions.js";
import { attempt, breakOutOf, constant, declare, labelled, when } from "../code/statements.js";
import type { Code, Expr, Offset } from "../code/tree.js";
import type { Node } from "../layout/model.js";
import { keysFor, lengthOfMemory } from "./context.js";
import { probe } from "./numbers.js";
import { runtime } from "./place.js";
import type { Order, Place, Scope } from "./types.js";

/** Whether a read of its last byte is all that a value needs to know of its source. */
export function isProbed(node: Node): boolean {
  return !!node.size && !keysFor(node).includes("limit");
}

/** V8 drops both halves of this for a loop's counter, which it does not for `at >>> 0 === at`. */
export function isSmallOffset(at: Offset): Expr {
  return typeof at === "number" || and(isType(at, "number"), op(op(at, "|", 0), "===", at), op(at, ">=", 0));
}

/** The offset that an argument gives, and any code for that. */
export function takeOffset(offset: Expr, scope: Scope): [Code, Offset] {
  if (typeof offset === "number") return [undefined, offset];
  const at = scope.name("at");
  return [constant(at, op(offset, "??", 0)), at];
}

export function openByProbe(
  node: Node,
  source: Expr,
  offset: Expr,
  little: Order,
  scope: Scope,
): [Code, Place] {
  const data = scope.name("data");
  const [taking, at] = takeOffset(offset, scope);
  const end = lengthOfMemory(data, "view");
  const place: Place = { scope, backing: "view", data, at, end, little, path: node.name };
  // Unlike `instanceof`, this comes free with the check of the object's shape that the read makes anyway.
  const isDataView = op(get(data, "constructor"), "===", name("DataView"));
  const quick = scope.name("quick");
  const code = [
    declare("let", [[data, source]]),
    taking,
    labelled(quick, [
      attempt(when(and(isDataView, isSmallOffset(at)), [probe(place, node.minSize), breakOutOf(quick)]), []),
      assign(data, runtime(place, "openView", data, at, node.minSize, place.path)),
    ]),
  ];
  return [code, place];
}
