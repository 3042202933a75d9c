// Keeps a loop from building `path + "[" + i + "]"` for each item, which costs more than most items do.
import { name } from "../code/expressions.js";
import { attempt, block, throws } from "../code/statements.js";
import type { Code, Offset } from "../code/tree.js";
import { contains } from "../layout/graph.js";
import type { Node } from "../layout/model.js";
import { needsOf } from "../layout/needs.js";
import { isScalar } from "../layout/traits.js";
import { UNROLLED } from "./outline.js";
import { runtime } from "./place.js";
import type { Place } from "./types.js";

/** No layout has this name. It is long enough that V8 appends to it without a copy. */
const STAND_IN = "<item of list>";
const ERROR = name("error");

/** Whether the code for an item gives its path to a function, and does not just build it for an error. */
function passesPathOn(item: Node): boolean {
  const isUnrolled = (node: Node): boolean =>
    isScalar(node) || ["struct", "tuple", "ordered", "pad"].includes(node.kind);
  return item.weight > UNROLLED || contains(item, (node) => !isUnrolled(node));
}

/** What `build` does with the item at `place`, which is number `index` of `list`. */
export function namingErrors(
  item: Node,
  list: Place,
  index: Offset,
  place: Place,
  build: (place: Place) => Code,
): Code {
  // A field outside the item may fail too, and its path may start with an outer loop's stand-in.
  if (!passesPathOn(item) || needsOf(item).reads.size > 0) return build(place);
  const body = block(build({ ...place, path: STAND_IN }));
  const named = runtime(list, "inItem", ERROR, STAND_IN, list.path, index);
  return body.length > 0 && attempt(body, throws(named), ERROR);
}
