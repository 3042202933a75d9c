// The `List` object: the runtime's class, with generated code for one type of item.
import { object } from "../../code/expressions.js";
import { method, returns } from "../../code/statements.js";
import type { Code, Expr, Member, Name, Offset } from "../../code/tree.js";
import type { Description } from "../../layout/description.js";
import { contains } from "../../layout/graph.js";
import { identityOf } from "../../layout/identity.js";
import type { Node } from "../../layout/model.js";
import { hasFormulas } from "../../layout/needs.js";
import { leafOf, mayBeAbsent, mayBeNull, unordered } from "../../layout/queries.js";
import { isScalar } from "../../layout/traits.js";
import { CONTEXT, contextIn, contextObject, keysFor, within } from "../context.js";
import { mayBeEmpty } from "../formats/growth.js";
import { measureQuickly } from "../measuring.js";
import { functionBody, nameFor } from "../outline.js";
import { AT, DATA, END, INDEX, itemPath, LITTLE, parameterPlace, PATH, runtime, VALUE } from "../place.js";
import { scalarOf } from "../scalars.js";
import type { Backing, Emitter, Place, Scope } from "../types.js";

/** The parameters of the methods of the runtime's `Items`. */
export const ITEM_PARAMETERS = [DATA, AT, END, LITTLE, PATH, INDEX];

function ownOrderOf(type: Node): Description["endian"] {
  return type.kind === "ordered" ? (ownOrderOf(type.content) ?? type.order) : undefined;
}

/** The runtime's `Numbers`: how such items go into a typed array, if they do. */
export function numbersOf(emit: Emitter, item: Node): Expr | undefined {
  const leaf = mayBeAbsent(item) || mayBeNull(item) ? undefined : leafOf(item);
  const typedArray = leaf && isScalar(leaf) ? scalarOf(leaf).typedArray : undefined;
  const isExact = typedArray?.isExact && leaf === unordered(item);
  const order = ownOrderOf(item);
  const set = isExact ? emit.module.runtime("setNumbers") : undefined;
  return typedArray && object({ array: typedArray.name, isExact, little: order && order === "little", set });
}

/** Whether the same bytes would be another value at another index or offset. */
function dependsOnPlace(item: Node): boolean {
  const isRelative = (node: Node): boolean => node.kind === "at" && node.from === "struct";
  const keys = keysFor(item);
  return ["index", "start", "base", "limit"].some((key) => keys.includes(key)) || contains(item, isRelative);
}

/** The runtime's `Items`: how a `List` reads and writes this item. */
function itemsOf(emit: Emitter, item: Node, backing: Backing, takesContext: boolean): Expr {
  const placeIn = (scope: Scope): Place => {
    const place = parameterPlace(scope, backing, itemPath(PATH, INDEX));
    const hasIndex = takesContext || keysFor(item).includes("index");
    return hasIndex ? within({ ...place, context: contextIn(CONTEXT) }, { index: INDEX }) : place;
  };
  const onItem = (key: string, build: (place: Place) => Code, ...more: Name[]): Member => {
    const body = functionBody(emit, (scope) => build(placeIn(scope)));
    return method(key, [...ITEM_PARAMETERS, ...more, ...(takesContext ? [CONTEXT] : [])], body);
  };
  const id = backing === "view" && !hasFormulas(item) ? identityOf(item) : "";
  return emit.module.lazy(
    `items ${identityOf(item)} ${backing} ${takesContext}`,
    `${nameFor("", item, backing)}Items`,
    () =>
      object(
        {
          id,
          size: item.size ?? 0,
          numbers: numbersOf(emit, item),
          mayBeEmpty: mayBeEmpty(item) || undefined,
          isPlaced: dependsOnPlace(item) || undefined,
        },
        [
          onItem("read", (place) => returns(emit.read(item, place))),
          onItem("write", (place) => emit.write(item, VALUE, place), VALUE),
          ...(item.size === undefined
            ? [onItem("measure", (place) => returns(measureQuickly(item, place)))]
            : []),
        ],
      ),
  );
}

/** A `List` of `count` items. Variable-size items need no count: they end at `place.end`. */
export function newList(item: Node, place: Place, count: Offset | undefined): Expr {
  const { data, at, end, little, path } = place;
  // With no context, each item is an outermost value.
  const keys = place.context ? keysFor(item).filter((key) => key !== "index") : [];
  const items = itemsOf(place.scope.emit, item, place.backing, keys.length > 0);
  if (hasFormulas(item)) {
    const context = keys.length > 0 ? contextObject(keys, place) : undefined;
    return runtime(
      place,
      "formatList",
      items,
      context,
      data,
      at,
      item.size === undefined ? end : 0,
      count,
      little,
      path,
    );
  }
  if (item.size !== undefined) return runtime(place, "list", items, data, at, count, little, path);
  return runtime(place, "variableList", items, data, at, end, count, little, path);
}
