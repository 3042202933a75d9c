import {
  and,
  array,
  assign,
  choose,
  construct,
  get,
  getOptional,
  invoke,
  isType,
  name,
  names,
  op,
} from "../../code/expressions.js";
import { compare } from "../../code/offsets.js";
import { constant, returns, unless } from "../../code/statements.js";
import type { Code, Expr } from "../../code/tree.js";
import type { ListNode } from "../../layout/model.js";
import { isFormat } from "../../layout/needs.js";
import { isScalar } from "../../layout/traits.js";
import { flipUnitOf } from "../flip-units.js";
import { tourOver } from "../formats/tour.js";
import { swap } from "../numbers.js";
import { outline, outlineSteps } from "../outline.js";
import { endOf, shift } from "../place.js";
import { fromJson } from "../scalar-access.js";
import { scalarOf } from "../scalars.js";
import type { Kind, Place } from "../types.js";
import { newList } from "./list-object.js";
import { isShownWhole, putItems, tourItems } from "./list-format.js";
import { countOf, prepareItems } from "./list-stash.js";
import {
  blameItems,
  countArgument,
  forEachFixedItem,
  forEachItem,
  itemPlace,
  lengthOf,
  measureItems,
  withCount,
} from "./list-walks.js";

const UNROLLED_ITEMS = 8;
// V8 starts a longer array as a hash table, which is slower to fill than an empty one is to grow.
const LONGEST_ALLOCATED = 2 ** 25;

/** The indices of a list that is short enough to be written out item by item. */
function unrolledIndices({ size, weight, item, length = 0 }: ListNode): number[] | undefined {
  return size !== undefined && weight <= UNROLLED_ITEMS && !isFormat(item)
    ? Array.from({ length }, (_, index) => index)
    : undefined;
}

function decodeItems(node: ListNode, list: Place): Code {
  const [items, length] = names("items", "length");
  const decode = (item: Place): Expr => list.scope.emit.decode(node.item, item);
  if (node.item.size === undefined) {
    const pushing = forEachItem(node, list, (item) => invoke(items, "push", decode(item)));
    return [constant(items, array([])), pushing, returns(items)];
  }
  const isHuge = compare(node.length ?? length, ">", LONGEST_ALLOCATED);
  return [
    constant(length, lengthOf(node, list)),
    constant(items, choose(isHuge, array([]), construct(name("Array"), length))),
    forEachFixedItem(node.item, list, length, (item, index) => assign(get(items, index), decode(item))),
    returns(items),
  ];
}

export const list: Kind<ListNode> = {
  read: (node, place) =>
    newList(
      node.item,
      place,
      node.item.size === undefined ? (node.length ?? place.count) : lengthOf(node, place),
    ),

  decode(node, place) {
    const { emit } = place.scope;
    const indices = unrolledIndices(node);
    if (indices)
      return array(indices.map((index) => emit.decode(node.item, itemPlace(node.item, place, index))));
    // Plain numbers cannot be invalid, so no path is built for them.
    const named = isScalar(node.item) && !scalarOf(node.item).isValid ? { ...place, path: "" } : place;
    const build = (inner: Place): Code => decodeItems(node, withCount(inner, place));
    return outline("decode", node, named, build, countArgument(place));
  },

  prepare(node, value, place, checks) {
    const { item } = node;
    const { emit } = place.scope;
    const indices = unrolledIndices(node);
    if (!indices) return prepareItems(node, value, place, checks);
    const hasLength = op(getOptional(value, "length"), "===", indices.length);
    checks.push(unless(and(isType(value, "object"), hasLength), countOf(node, value, place)));
    const items = indices.map((index) => {
      const held = place.scope.name("v");
      checks.push(constant(held, fromJson(item, get(value, index), place)));
      return emit.prepare(item, held, itemPlace(item, place, index), checks);
    });
    return {
      size: node.minSize,
      commit: (address) => items.map((each, index) => each.commit(shift(address, index * item.minSize))),
    };
  },

  put: (node, value, place, output) => putItems(node, node, value, place, output),

  tour: (node, place, tour) =>
    isShownWhole(node, tour)
      ? tourOver(node, place, tour)
      : tourItems(node, node, place, tour, { count: node.length }),

  measure: (node, place) => measureItems(node, place, node.length),

  blame: (node, place) => blameItems(node, place, node.length),

  flipReads: () => false,

  walk(node, place, pass) {
    const { item } = node;
    const unit = pass.startsWith("flip") && flipUnitOf(item, pass);
    if (unit) return swap(place, endOf(node, place), unit);
    const walkItem = (each: Place): Code => place.scope.emit.walk(item, each, pass);
    const build = (inner: Place): Code => forEachItem(node, withCount(inner, place), walkItem);
    return outlineSteps(pass, node, place, build, countArgument(place));
  },
};
