// Checks the items of a list that is too long to unroll, and holds their bytes until they are stored.
import { get, increment, invoke, names, op } from "../../code/expressions.js";
import { bounded, dividedBy, times } from "../../code/offsets.js";
import { constant, declare, loop, returns } from "../../code/statements.js";
import type { Code, Expr, Name } from "../../code/tree.js";
import type { ListNode, Node } from "../../layout/model.js";
import { exactItems } from "../exact-items.js";
import { namingErrors } from "../item-errors.js";
import { outlineValue } from "../outline.js";
import { AT, DATA, itemPath, runtime, VALUE } from "../place.js";
import { fromJson } from "../scalar-access.js";
import { borrowedOrStashed, inStash, openStash, STASH } from "../stashing.js";
import type { Place, Prepared } from "../types.js";

const [COUNT, I, ITEM] = names("count", "i", "item");

/** Checks that `value` has the right number of items, and gives that. */
export function countOf(node: ListNode, value: Name, place: Place): Expr {
  return runtime(place, "count", value, node.length, place.path);
}

function stashItem(item: Node, place: Place): Code {
  const checks: Code[] = [];
  const prepared = place.scope.emit.prepare(item, ITEM, place, checks, item.size ? undefined : "unrolled");
  if (item.size !== undefined) return [checks, prepared.commit(inStash(times(I, item.size)))];
  const room = declare("const", [
    [AT, invoke(STASH, "extend", prepared.size)],
    [DATA, get(STASH, "data")],
  ]);
  return [checks, room, prepared.commit(inStash(AT))];
}

function stashItems(node: ListNode, list: Place): Code {
  const { item } = node;
  const place = { ...list, path: itemPath(list.path, I) };
  return [
    constant(COUNT, countOf(node, VALUE, list)),
    item.size === undefined
      ? constant(STASH, runtime(list, "stash", 0))
      : openStash(list, times(COUNT, item.size)),
    loop([[I, 0]], op(I, "<", COUNT), increment(I), [
      constant(ITEM, fromJson(item, get(VALUE, I), list)),
      namingErrors(item, list, I, place, (named) => stashItem(item, named)),
    ]),
    returns(STASH),
  ];
}

export function prepareItems(node: ListNode, value: Name, place: Place, checks: Code[]): Prepared {
  const { item } = node;
  const stash = outlineValue("stashAll", node, value, place, (list) => stashItems(node, list));
  const prepared = borrowedOrStashed(value, exactItems(item, place), stash, node.size, place, checks);
  return {
    ...prepared,
    count: item.size ? bounded(dividedBy(prepared.size, item.size), 0) : get(value, "length"),
  };
}
