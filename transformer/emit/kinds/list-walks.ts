// Finds the items of a list, and where they end.
import {
  and,
  assign,
  call,
  choose,
  get,
  getOptional,
  increment,
  invoke,
  name,
  names,
  op,
  sequence,
  UNDEFINED,
} from "../../code/expressions.js";
import { compare, dividedBy, minus, plus, times } from "../../code/offsets.js";
import { block, constant, declare, loop, returns, when } from "../../code/statements.js";
import type { Code, Offset } from "../../code/tree.js";
import { identityOf } from "../../layout/identity.js";
import type { ListNode, Node } from "../../layout/model.js";
import { outline, outlineSteps } from "../outline.js";
import { AT, DATA, END, itemPath, runtime, shift } from "../place.js";
import type { Place } from "../types.js";
import { hasVariableItems } from "./sizing.js";

// A walk over so few items is quicker than asking where an earlier one stopped.
const FEW_ITEMS = 16;
// If more bytes than this are left and the count cannot fit them, no search is made for the item that is cut.
const MOST_SEARCHED_BYTES = 65536;

/** In a walk over variable-size items: how many there are, and the index and the end of the one at `AT`. */
const [COUNT, I, NEXT] = names("count", "i", "next");

/** The place of a fixed-size item. */
export function itemPlace(item: Node, list: Place, index: Offset): Place {
  return { ...shift(list, times(index, item.minSize)), path: itemPath(list.path, index), earlier: undefined };
}

/** The number of fixed-size items. */
export function lengthOf({ item, length }: ListNode, place: Place): Offset {
  return length ?? dividedBy(minus(place.end, place.at), item.minSize);
}

/** A loop over the items, which have been measured. Nothing, where `each` has nothing to do. */
export function forEachItem(node: ListNode, list: Place, each: (item: Place) => Code): Code {
  const { item } = node;
  const { scope } = list;
  const index = scope.name("i");
  if (item.size !== undefined) {
    const body = block(each(itemPlace(item, list, index)));
    return (
      body.length > 0 && loop([[index, 0]], op(index, "<", lengthOf(node, list)), increment(index), body)
    );
  }
  const [at, end] = [scope.name("at"), scope.name("end")];
  const place = { ...list, at, path: itemPath(list.path, index) };
  const body = block(each({ ...place, end }));
  if (body.length === 0) return undefined;
  return loop(
    [[index, 0], [at, list.at], [end]],
    op(at, "<", list.end),
    sequence([increment(index)], assign(at, end)),
    [
      assign(end, scope.emit.measure(item, place)),
      when(compare(end, ">", list.end), runtime(list, "short", place.path, at, minus(end, at), list.end)),
      body,
    ],
  );
}

/** Moves `AT` over variable-size items, from item `I` on. */
function walkItems(item: Node, list: Place, isCounted: boolean, whenCut: (item: Place) => Code): Code {
  const place = { ...list, path: itemPath(list.path, I) };
  return loop([], isCounted ? op(I, "<", COUNT) : op(AT, "<", END), increment(I), [
    constant(NEXT, list.scope.emit.measure(item, place)),
    when(compare(NEXT, ">", END), whenCut(place)),
    assign(AT, NEXT),
  ]);
}

/** The body of a function that measures variable-size items. It goes on from where the runtime's notes say that a walk got to. */
function measureByWalking(item: Node, list: Place, isCounted: boolean): Code {
  const [start, progress] = names("start", "progress");
  const least = plus(AT, times(COUNT, item.minSize));
  const isLong = op(isCounted ? COUNT : minus(END, AT), ">", hasVariableItems(item) ? 1 : FEW_ITEMS);
  const resume = runtime(
    list,
    "resume",
    identityOf(item),
    DATA,
    AT,
    END,
    isCounted ? COUNT : -1,
    list.little,
  );
  const save = call(getOptional(progress, "save"), I, minus(AT, start));
  const bound = isCounted ? plus(NEXT, times(minus(COUNT, plus(I, 1)), item.minSize)) : NEXT;
  return [
    isCounted && when(compare(least, ">", END), returns(least)),
    declare("const", [
      [start, AT],
      [progress, choose(isLong, resume, UNDEFINED)],
    ]),
    declare("let", [[I, 0]]),
    when(progress, [assign(I, get(progress, "index")), op(AT, "+=", get(progress, "size"))]),
    walkItems(item, list, isCounted, () => [save, returns(bound)]),
    save,
    returns(AT),
  ];
}

/** Where `count` items end, or a lower bound past the source's end. With no count, they take the rest. */
export function measureItems(node: ListNode, place: Place, count: Offset | undefined): Offset {
  const { item } = node;
  if (item.size === undefined) {
    const walk = (inner: Place): Code => measureByWalking(item, inner, count !== undefined);
    return outline("measure", node, place, walk, count === undefined ? [] : [[COUNT, count]]);
  }
  if (count === undefined && item.size === 1) return place.end;
  return plus(place.at, times(count ?? invoke(name("Math"), "ceil", lengthOf(node, place)), item.size));
}

/** Throws with the name of the variable-size item that is cut short. */
export function blameItems(node: ListNode, place: Place, count: Offset | undefined): Code {
  const { item } = node;
  const left = minus(END, AT);
  const isHopeless = and(op(left, ">", MOST_SEARCHED_BYTES), op(times(COUNT, item.minSize), ">", left));
  const blame = (list: Place): Code => [
    count !== undefined && when(isHopeless, returns()),
    declare("let", [[I, 0]]),
    walkItems(item, list, count !== undefined, (cut) => [
      list.scope.emit.blame(item, cut),
      runtime(cut, "short", cut.path, AT, minus(NEXT, AT), END, true),
    ]),
  ];
  return outlineSteps("blame", node, place, blame, count === undefined ? [] : [[COUNT, count]]);
}
