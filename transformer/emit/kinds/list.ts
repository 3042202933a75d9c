import { and, array, get, getOptional, isType, op } from "../../code/expressions.js";
import { constant, unless } from "../../code/statements.js";
import type { Code } from "../../code/tree.js";
import type { ListNode } from "../../layout/model.js";
import { isFormat } from "../../layout/needs.js";
import { flipUnitOf } from "../flip-units.js";
import { tourOver } from "../formats/tour.js";
import { swap } from "../numbers.js";
import { outlineSteps } from "../outline.js";
import { endOf, shift } from "../place.js";
import { fromJson } from "../scalar-access.js";
import type { Kind, Place } from "../types.js";
import { decodeItems } from "./list-decode.js";
import { newList } from "./list-object.js";
import { isShownWhole, putItems, tourItems } from "./list-format.js";
import { countOf, prepareItems } from "./list-stash.js";
import {
  blameItems,
  countArgument,
  forEachItem,
  itemPlace,
  lengthOf,
  measureItems,
  withCount,
} from "./list-walks.js";

const UNROLLED_ITEMS = 8;

/** The indices of a list that is short enough to be written out item by item. */
function unrolledIndices({ size, weight, item, length = 0 }: ListNode): number[] | undefined {
  return size !== undefined && weight <= UNROLLED_ITEMS && !isFormat(item)
    ? Array.from({ length }, (_, index) => index)
    : undefined;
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
    return decodeItems(node, place);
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
