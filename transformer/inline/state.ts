// A slot as plain values, which can be copied to other variables or passed to a function.
import { assign, UNDEFINED } from "../code/expressions.js";
import type { Expr, Name, Offset, Text } from "../code/tree.js";
import { contextOf, keysFor } from "../emit/context.js";
import { markKeys, SELECTOR } from "../emit/marks.js";
import { enter } from "../emit/place.js";
import type { Order, Place, Scope } from "../emit/types.js";
import { identityOf } from "../layout/identity.js";
import * as nodes from "../layout/nodes.js";
import { endianRule, listOf } from "../layout/queries.js";
import type { Shape, Slot } from "./inliner.js";
import { enterList } from "./lists.js";

export type State = ReadonlyMap<string, Expr>;

const [IN_CONTEXT, MARK] = ["in_", "mark_"];

/** A list of fixed-size items as its first item and its length, and anything else inside its byte order. */
function plain(slot: Slot): Slot {
  const [node, place] = enter(slot.node, slot.place);
  if (listOf(node)?.item.size === undefined) return { ...slot, node, place };
  const { item, ...list } = enterList(slot);
  return { ...slot, ...list, node: nodes.list(item, undefined) };
}

export function stateOf(given: Slot): [Shape, State] {
  const { node, place, length, selector, marks, window } = plain(given);
  const isStruct = node.kind === "struct" || node.kind === "tagged";
  const little = node.kind === "bytes" || (isStruct && endianRule(node) === "fixed") ? false : place.little;
  // Of a list with no context, each item is an outermost value.
  const hasContext = isStruct ? keysFor(node).length > 0 : place.context !== undefined;
  const inContext = (key: string): [string, Expr] => [
    IN_CONTEXT + key,
    contextOf(place).get(key, place.scope),
  ];
  const marked = markKeys(node).filter((key) => key !== SELECTOR);
  const parts: [string, Expr | undefined][] = [
    ["data", place.data],
    ["at", place.at],
    ["end", node.size === undefined && length === undefined ? place.end : undefined],
    ["length", length],
    ["count", node.kind === "list" ? place.count : undefined],
    ["little", typeof little === "boolean" ? undefined : little],
    ["path", isStruct || node.kind === "bytes" ? undefined : place.path],
    ["selector", selector],
    ["start", window?.start],
    ["stop", window?.end],
    ...(hasContext ? keysFor(node).map(inContext) : []),
    ...marked.map((key): [string, Expr | undefined] => [MARK + key, marks?.get(key)]),
  ];
  const state = new Map(parts.filter((part): part is [string, Expr] => part[1] !== undefined));
  const shape: Shape = {
    node,
    backing: place.backing,
    little: typeof little === "boolean" ? little : undefined,
    windowBacking: window?.backing,
    hasContext,
    isMeasured: marks !== undefined,
    keys: [...state.keys()],
  };
  return [shape, state];
}

/** A shape whose variables can hold any of these slots, which are of one layout and lie in one memory. */
export function commonShape(slots: readonly Slot[]): Shape {
  const shapes = slots.map((slot) => stateOf(slot)[0]);
  const [first] = shapes;
  const little = shapes.every((each) => each.little === first.little) ? first.little : undefined;
  const keys = first.keys.filter(
    (key) => key !== "little" && shapes.every((each) => each.keys.includes(key)),
  );
  return {
    ...first,
    little,
    hasContext: shapes.some((each) => each.hasContext),
    isMeasured: shapes.every((each) => each.isMeasured),
    keys: little === undefined ? [...keys, "little"] : keys,
  };
}

export function keyOfShape({ node, ...others }: Shape): string {
  return JSON.stringify([identityOf(node), others]);
}

export function slotOf(shape: Shape, state: State, scope: Scope): Slot {
  const offset = (key: string): Offset | undefined => state.get(key) as Offset | undefined;
  const place: Place = {
    scope,
    backing: shape.backing,
    data: state.get("data")!,
    at: offset("at")!,
    end: offset("end") ?? 0,
    count: offset("count"),
    little: shape.little ?? (state.get("little") as Order),
    path: (state.get("path") as Text | undefined) ?? shape.node.name,
    context: shape.hasContext ? { get: (key) => state.get(IN_CONTEXT + key) ?? UNDEFINED } : undefined,
  };
  const marked = shape.keys.filter((key) => key.startsWith(MARK));
  return {
    node: shape.node,
    place,
    length: offset("length"),
    selector: state.get("selector"),
    marks: shape.isMeasured
      ? new Map(marked.map((key) => [key.slice(MARK.length), offset(key)!]))
      : undefined,
    window: shape.windowBacking && {
      start: offset("start")!,
      end: offset("stop")!,
      backing: shape.windowBacking,
    },
  };
}

/** A variable for each part. */
export function variablesFor({ keys }: Shape, fresh: (key: string) => Name): Map<string, Name> {
  return new Map(keys.map((key) => [key, fresh(key)]));
}

/** Code that copies a slot to the variables of a shape, if they can hold it. */
export function copyInto(shape: Shape, variables: State, slot: Slot): Expr[] | undefined {
  const [own, state] = stateOf(slot);
  const valueOf = (key: string): Expr | undefined =>
    state.get(key) ?? (key === "little" ? own.little : undefined);
  const fits =
    own.backing === shape.backing &&
    (own.hasContext === shape.hasContext || keysFor(shape.node).length === 0) &&
    (shape.little === undefined || shape.little === own.little) &&
    (own.isMeasured || !shape.isMeasured) &&
    shape.keys.every((key) => valueOf(key) !== undefined);
  return fits ? shape.keys.map((key) => assign(variables.get(key)!, valueOf(key)!)) : undefined;
}

/** The same slot in new temporaries, and the code that fills them. */
export function snapshot(slot: Slot, scope: Scope): [code: Expr[], slot: Slot] {
  const [shape, state] = stateOf(slot);
  const variables = variablesFor(shape, () => scope.temp());
  const code = shape.keys.map((key) => assign(variables.get(key)!, state.get(key)!));
  return [code, { ...slotOf(shape, variables, scope), isPresent: slot.isPresent }];
}
