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
import type { Code, Expr, Offset } from "../../code/tree.js";
import { identityOf } from "../../layout/identity.js";
import type { ListNode, Node } from "../../layout/model.js";
import { hasUniformSize } from "../../layout/uniform.js";
import { isResumable, within } from "../context.js";
import { mayBeEmpty } from "../formats/growth.js";
import { namingErrors } from "../item-errors.js";
import { measureQuickly } from "../measuring.js";
import { outline, outlineSteps, type Arguments } from "../outline.js";
import { AT, DATA, END, itemPath, OF_ONE_VALUE, runtime } from "../place.js";
import { hasStatedSize } from "../segments.js";
import type { Place } from "../types.js";
import { hasVariableItems } from "./sizing.js";

// A walk over so few items is quicker than asking where an earlier one stopped.
const FEW_ITEMS = 16;
// If more bytes than this are left and the count cannot fit them, no search is made for the item that is cut.
const MOST_SEARCHED_BYTES = 65536;

/** In a walk over variable-size items: how many there are, and the index and the end of the one at `AT`. */
export const [COUNT, I, NEXT] = names("count", "i", "next");

/** The place of the item that starts at `at`. */
export function itemAt(list: Place, at: Offset, index: Offset): Place {
  return { ...within(list, { index }), at, path: itemPath(list.path, index), ...OF_ONE_VALUE };
}

/** The place of a fixed-size item. */
export function itemPlace(item: Node, list: Place, index: Offset): Place {
  return itemAt(list, plus(list.at, times(index, item.minSize)), index);
}

/** Refuses an item that ends where it starts, if that would never end the list. */
export function requireAdvance(item: Node, place: Place, end: Offset, index: Offset, count?: Offset): Code {
  if (item.minSize > 0) return undefined;
  const isEmpty = op(end, "===", place.at);
  const refusal = (...more: Expr[]): Expr => runtime(place, "emptyItem", place.path, place.at, ...more);
  if (count === undefined) return when(isEmpty, refusal());
  return mayBeEmpty(item)
    ? when(isEmpty, refusal(place.data, count))
    : when(and(isEmpty, op(plus(index, 1), "<", count)), refusal());
}

/** The argument by which a function is told how many items there are, where their bytes cannot say. */
export function countArgument({ count }: Place): Arguments {
  return count === undefined ? [] : [[COUNT, count]];
}

/** The place that such a function has. */
export function withCount(inner: Place, { count }: Place): Place {
  return count === undefined ? inner : { ...inner, count: COUNT };
}

/** The number of fixed-size items. */
export function lengthOf({ item, length }: ListNode, place: Place): Offset {
  return length ?? dividedBy(minus(place.end, place.at), item.minSize);
}

/** As `forEachItem`, for `length` items of a fixed size. */
export function forEachFixedItem(
  item: Node,
  list: Place,
  length: Offset,
  each: (item: Place, index: Offset) => Code,
): Code {
  const index = list.scope.name("i");
  const body = block(
    namingErrors(item, list, index, itemPlace(item, list, index), (place) => each(place, index)),
  );
  return body.length > 0 && loop([[index, 0]], op(index, "<", length), increment(index), body);
}

/** A loop over the items, which have been measured. Nothing, where `each` has nothing to do. */
export function forEachItem(node: ListNode, list: Place, each: (item: Place) => Code): Code {
  const { item } = node;
  if (item.size !== undefined) return forEachFixedItem(item, list, lengthOf(node, list), each);
  const { scope } = list;
  const index = scope.name("i");
  const [at, end] = [scope.name("at"), scope.name("end")];
  const count = item.minSize === 0 ? (node.length ?? list.count) : undefined;
  const steps = block(
    namingErrors(item, list, index, itemAt(list, at, index), (place) => {
      const body = block(each({ ...place, end }));
      return (
        body.length > 0 && [
          assign(end, scope.emit.measure(item, place)),
          when(compare(end, ">", list.end), runtime(list, "short", place.path, at, minus(end, at), list.end)),
          mayBeEmpty(item) && when(op(end, "===", at), runtime(list, "follow", 0, place.path, at)),
          body,
        ]
      );
    }),
  );
  if (steps.length === 0) return undefined;
  return loop(
    [[index, 0], [at, list.at], [end]],
    count === undefined ? op(at, "<", list.end) : op(index, "<", count),
    sequence([increment(index)], assign(at, end)),
    steps,
  );
}

/** Moves `AT` over variable-size items, from item `I` on. */
function walkItems(item: Node, list: Place, isCounted: boolean, whenCut: (item: Place) => Code): Code {
  const step = namingErrors(item, list, I, itemAt(list, AT, I), (place) => [
    constant(NEXT, measureQuickly(item, place)),
    when(compare(NEXT, ">", END), whenCut(place)),
    requireAdvance(item, place, NEXT, I, isCounted ? COUNT : undefined),
    assign(AT, NEXT),
  ]);
  return loop([], isCounted ? op(I, "<", COUNT) : op(AT, "<", END), increment(I), step);
}

/** Returns the end of items that all have the size of the first, if they fit. Otherwise a walk finds what is wrong. */
function measureAlike(item: Node, list: Place, isCounted: boolean): Code {
  const size = name("size");
  const all = plus(AT, op(size, "*", COUNT));
  const fits = isCounted ? op(all, "<=", END) : op(op(minus(END, AT), "%", size), "===", 0);
  return when(isCounted ? op(COUNT, ">", 1) : op(AT, "<", END), [
    constant(size, minus(list.scope.emit.measure(item, itemAt(list, AT, 0)), AT)),
    when(and(op(size, ">", 0), fits), returns(isCounted ? all : END)),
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
    hasUniformSize(item) && measureAlike(item, list, isCounted),
    declare("const", [
      [start, AT],
      [progress, choose(isResumable(item) && isLong, resume, UNDEFINED)],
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
  if (item.size !== undefined) return undefined;
  const left = minus(END, AT);
  const isHopeless = and(op(left, ">", MOST_SEARCHED_BYTES), op(times(COUNT, item.minSize), ">", left));
  const blame = (list: Place): Code => [
    count !== undefined && when(isHopeless, returns()),
    declare("let", [[I, 0]]),
    walkItems(item, { ...list, isRare: true }, count !== undefined, (cut) => refuseCutItem(item, cut)),
  ];
  return outlineSteps("blame", node, place, blame, count === undefined ? [] : [[COUNT, count]]);
}

/** In a walk: throws for the item at `AT`, which is cut short. */
export function refuseCutItem(item: Node, cut: Place): Code {
  return [
    cut.scope.emit.blame(item, cut),
    runtime(cut, "short", cut.path, AT, minus(NEXT, AT), END, !hasStatedSize(item)),
  ];
}
