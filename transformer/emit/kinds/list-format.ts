// Writes and tours the items of a list in a format, one after another.
import { assign, get, increment, name, op } from "../../code/expressions.js";
import { constant, loop, returns, when } from "../../code/statements.js";
import type { Code, Expr, Name, Offset } from "../../code/tree.js";
import type { ListNode, Node } from "../../layout/model.js";
import { unordered } from "../../layout/queries.js";
import { isScalar } from "../../layout/traits.js";
import { endOfOutput, reach } from "../formats/output.js";
import { tourPart } from "../formats/tour.js";
import { outline, outlinePut, OUTPUT } from "../outline.js";
import { AT, END, runtime, VALUE } from "../place.js";
import { fromJson } from "../scalar-access.js";
import type { Place, Tour } from "../types.js";
import { COUNT, I, itemAt, NEXT, requireAdvance } from "./list-walks.js";

const ITEM = name("item");

/** `owner` is the list, or the `Until` around it. `after` runs when the item `I` of `COUNT` has been written. */
export function putItems(
  owner: Node,
  node: ListNode,
  value: Name,
  place: Place,
  output: Name,
  after?: Code,
): Code {
  return outlinePut(owner, value, place, output, (list) => [
    constant(COUNT, runtime(list, "count", VALUE, node.length, list.path)),
    reach(OUTPUT, AT),
    loop([[I, 0]], op(I, "<", COUNT), increment(I), [
      constant(ITEM, fromJson(node.item, get(VALUE, I), list)),
      list.scope.emit.put(node.item, ITEM, itemAt(list, AT, I), OUTPUT),
      assign(AT, endOfOutput(OUTPUT)),
      after,
    ]),
  ]);
}

/** An inspection shows a list of numbers as one value. */
export function isShownWhole({ item }: ListNode, tour: Tour): boolean {
  return tour === "inspect" && isScalar(unordered(item));
}

/** How a list ends: after so many items, or after one that passes a test. With neither, it takes the rest. */
export interface Ending {
  readonly count?: Offset;
  readonly isLast?: (item: Place) => Expr;
}

export function tourItems(
  owner: Node,
  { item }: ListNode,
  place: Place,
  tour: Tour,
  { count, isLast }: Ending,
): Offset {
  const build = (list: Place): Code => {
    const each = itemAt(list, AT, I);
    return [
      loop(
        [[I, 0]],
        isLast ? true : count === undefined ? op(AT, "<", END) : op(I, "<", COUNT),
        increment(I),
        [
          constant(NEXT, tourPart(I, item, each, tour)),
          requireAdvance(item, each, NEXT, I, count === undefined ? undefined : COUNT),
          // An inspection copies the item, and pays for that as `decode` does.
          tour === "inspect" &&
            item.minSize === 0 &&
            when(op(NEXT, "===", AT), runtime(each, "follow", 0, each.path, AT)),
          isLast && when(isLast({ ...each, end: NEXT }), returns(NEXT)),
          assign(AT, NEXT),
        ],
      ),
      returns(AT),
    ];
  };
  return outline(tour, owner, place, build, [
    [END, place.end],
    ...(count === undefined ? [] : [[COUNT, count] as const]),
  ]);
}
