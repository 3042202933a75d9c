// Does the work of `cursor.read(layout)` on the spot. The call itself is the exit, and so gives every error.
//
//   c.read(udp)   ->   c.read === c.$read && (data = c.$data, at = c.$at, at + 8 <= c.$end()) ? c.$at = at + 8 : <the call>
import { and, assign, get, invoke, op, sequence } from "../code/expressions.js";
import { bounded, plus } from "../code/offsets.js";
import { selectMember } from "../emit/kinds/members.js";
import { NO_MARKS } from "../emit/marks.js";
import { measureMarked } from "../emit/measuring.js";
import { enter } from "../emit/place.js";
import type { Place, Scope } from "../emit/types.js";
import type { Root } from "../plan/plan.js";
import type { Inliner } from "./inliner.js";
import { exitUnless, type Located } from "./located.js";

export function startAtCursor(
  inliner: Inliner,
  root: Extract<Root, { kind: "cursor" }>,
  scope: Scope,
): Located {
  const { node } = root;
  const [cursor, layout, data, start, limit] = Array.from({ length: 5 }, () => scope.temp());
  const at = bounded(start, 0);
  const place: Place = {
    scope,
    backing: "view",
    data,
    at,
    end: limit,
    little: false,
    path: node.name,
    sourceEnd: limit,
  };
  const found = node.size === undefined ? scope.temp() : undefined;
  const end = found ?? plus(at, node.minSize);
  const measured = found && measureMarked(node, place, found);
  const taking = [
    assign(data, get(cursor, "$data")),
    assign(start, get(cursor, "$at")),
    assign(limit, invoke(cursor, "$end")),
  ];
  // An object with neither method would pass the first test alone.
  const isCursor = and(get(cursor, "$read"), op(get(cursor, "read"), "===", get(cursor, "$read")));
  // An unknown tag must leave the cursor where it is. Measuring has checked that of a union that varies in size.
  const [stored, inner] = enter(node, place);
  const isKnown =
    stored.kind !== "tagged" || !!found || selectMember(stored, inner, scope.temp(), () => true, false);
  const isWhole = and(sequence(taking, op(found ? at : end, "<=", limit)), measured?.isWhole, isKnown);
  return {
    setup: [
      assign(cursor, inliner.operand(root.value)),
      assign(layout, inliner.operand(root.layout)),
      ...exitUnless(and(isCursor, isWhole), () => invoke(cursor, "read", layout)),
      assign(get(cursor, "$at"), end),
    ],
    slot: {
      node,
      place: { ...place, end: found ?? limit },
      marks: measured?.marks ?? NO_MARKS,
      isPresent: true,
    },
  };
}
