// Copies the items of a list that is too long to unroll into an array.
import { and, array, assign, choose, construct, get, invoke, name, names } from "../../code/expressions.js";
import { bounded, compare } from "../../code/offsets.js";
import { constant, returns, when } from "../../code/statements.js";
import type { Code, Expr, Offset } from "../../code/tree.js";
import type { ListNode } from "../../layout/model.js";
import { exactItems } from "../exact-items.js";
import { outline } from "../outline.js";
import { runtime } from "../place.js";
import type { Place } from "../types.js";
import { countArgument, forEachFixedItem, forEachItem, lengthOf, withCount } from "./list-walks.js";

// V8 starts a longer array as a hash table, which is slower to fill than an empty one is to grow.
const LONGEST_ALLOCATED = 2 ** 25;
// Past this length, the quicker loop repays making a typed array.
const WORTH_A_TYPED_ARRAY = 256;

const [ITEMS, LENGTH, NUMBERS] = names("items", "length", "numbers");

/** A typed array over the items, or something false. Hosts are little-endian, so none is tried for the other order. */
function typedArrayOver({ item }: ListNode, list: Place, length: Offset): Expr {
  const exact = exactItems(item, list);
  if (!exact || (exact.little === false && exact.unit > 1)) return false;
  const numbers = runtime(list, "asNumbers", list.data, list.at, LENGTH, exact.array, exact.little);
  return and(compare(length, ">", WORTH_A_TYPED_ARRAY), numbers);
}

function fixedItems(node: ListNode, list: Place, most: number): Code {
  const copy = (valueOf: (item: Place, index: Expr) => Expr): Code =>
    forEachFixedItem(node.item, list, LENGTH, (item, index) =>
      assign(get(ITEMS, index), valueOf(item, index)),
    );
  const decoding = copy((item) => list.scope.emit.decode(node.item, item));
  const length = node.length ?? bounded(LENGTH, 0, most);
  const numbers = typedArrayOver(node, list, length);
  const isHuge = compare(length, ">", LONGEST_ALLOCATED);
  return [
    constant(LENGTH, lengthOf(node, list)),
    constant(ITEMS, construct(name("Array"), choose(isHuge, 0, LENGTH))),
    numbers === false
      ? decoding
      : [
          constant(NUMBERS, numbers),
          when(
            NUMBERS,
            copy((_, index) => get(NUMBERS, index)),
            decoding,
          ),
        ],
  ];
}

function variableItems(node: ListNode, list: Place): Code {
  const push = (item: Place): Code => invoke(ITEMS, "push", list.scope.emit.decode(node.item, item));
  return [constant(ITEMS, array([])), forEachItem(node, list, push)];
}

/** `most` is the greatest length that the list can have. */
export function decodeItems(node: ListNode, place: Place, most = Infinity): Expr {
  const fill = node.item.size === undefined ? variableItems : fixedItems;
  // Plain numbers cannot be invalid, so no path is built for them.
  const named = exactItems(node.item, place) ? { ...place, path: "" } : place;
  const build = (list: Place): Code => [fill(node, withCount(list, place), most), returns(ITEMS)];
  return outline(most === Infinity ? "decode" : `decode${most}`, node, named, build, countArgument(place));
}
