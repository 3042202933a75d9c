// The steps that a layout allows from the end of a chain. Nothing here looks at syntax.
import {
  casesOf,
  membersWith,
  structsOf,
  typesOfCases,
  unionOfCases,
  type Alike,
  type Union,
} from "../layout/alternatives.js";
import { identityOf } from "../layout/identity.js";
import type { Field, ListNode, Node, StructNode, SwitchNode, TupleNode } from "../layout/model.js";
import { isFormat, needsContext, needsOf } from "../layout/needs.js";
import * as nodes from "../layout/nodes.js";
import { dataFields, hasParts, listOf, tagOf, unordered, valueTypeOf } from "../layout/queries.js";
import { hasWatchedParts, watchedItemParts, watchedParts } from "../layout/watched.js";
import type { Caveats, Chain, LocalView, Step } from "./plan.js";

/** What the code around an access says of the value whose property it reads. */
export interface Hints {
  /** The indices of the keys that its property of this name can have. Unlike the other two, this needs no check. */
  possible(name: string, keys: readonly unknown[]): number[];
  /** By its static type: the keys of the cases that a `Switch` may have. */
  cases(): readonly string[];
  /** By its static type: the name of a union's member. */
  readonly member?: string;
}

export const NO_HINTS: Hints = { possible: (_, keys) => [...keys.keys()], cases: () => [] };

/** With more ways than this to read a field of a union, only the one that the static type suggests is written out. */
export const MOST_BRANCHES = 4;

/** The list of fixed-size items that this is, if it is one. */
export function indexableList(type: Node): ListNode | undefined {
  const list = listOf(type);
  return list && isIndexable(list.item) ? list : undefined;
}

/** Whether code can step through such items by offset, with nothing else to know of them. */
export function isIndexable(item: Node | undefined): item is Node {
  return item?.size !== undefined && !isFormat(item) && !needsContext(item);
}

/** The list that this is, if a loop can go through it. Only its object limits how many items take no bytes. */
export function iterableList(type: Node): ListNode | undefined {
  const node = unordered(type);
  const list = node.kind === "until" ? node.content : listOf(node);
  if (!list || list.item.minSize > 0) return list;
  const { item } = list;
  return item.size === undefined && node.kind !== "until" && !needsOf(item).quantities.has("index")
    ? list
    : undefined;
}

export function isBytes(type: Node): boolean {
  const node = unordered(type);
  return (node.kind === "counted" ? node.content : node).kind === "bytes";
}

/** How far the view that a chain starts at is trusted. */
export function trustOf({ root }: Chain): LocalView["trust"] {
  if (root.kind === "local") return root.view.trust;
  return root.kind === "guarded" ? "guarded" : "own";
}

/** Whether errors must come from a real view's accessors, because the file may not use the runtime. */
export function fallsBack(chain: Chain): boolean {
  return trustOf(chain) !== "own";
}

export function caveatsOf({ mayExit, isBorrowed, watched }: Caveats): Caveats {
  return { mayExit, isBorrowed, watched };
}

export function chainFrom(view: LocalView, isSteady?: boolean, mayBeGone?: boolean): Chain {
  const root = { kind: "local", view, isSteady, mayBeGone } as const;
  return { root, steps: [], node: view.node, isHeld: true, ...caveatsOf(view) };
}

export function append(chain: Chain, step: Step, node: Node, more?: Partial<Chain>): Chain {
  return { ...chain, steps: [...chain.steps, step], node, isHeld: false, ...more };
}

/** The node as a variable holds it, if more has to be found than where it starts. */
function heldAs(node: Node): Node | undefined {
  if (node.kind === "switch") return casesOf(node);
  if (node.kind === "tagged") return node;
  if (node.kind === "struct") return needsContext(node) ? node : undefined;
  if (isBytes(node)) return nodes.bytes(undefined);
  if (node.kind === "until" && watchedItemParts(node)) return node;
  return indexableList(node) ? undefined : iterableList(node);
}

/** The chain with the steps that its last getter takes before it makes an object. */
export function settled(chain: Chain): Chain {
  if (chain.isHeld || fallsBack(chain)) return chain;
  const node = unordered(chain.node);
  // Its getter guards the terminator or the padding against writes within.
  if (nodes.isDelimited(node)) return chain;
  if (node.kind === "sized" || node.kind === "if" || node.kind === "at" || node.kind === "littleIf") {
    // Behind an `At`, a tuple's array is of another kind.
    if (valueTypeOf(node).kind === "tuple") return chain;
    const mayExit = chain.mayExit || node.kind === "if";
    return settled(append(chain, { kind: "content" }, node.content, { mayExit }));
  }
  const held = heldAs(node);
  const isBorrowed = isBytes(node) || chain.isBorrowed;
  return held ? append(chain, { kind: "hold", node: held }, held, { isHeld: true, isBorrowed }) : chain;
}

export function isWatched({ watched }: Caveats, name: string): boolean {
  return watched === "all" || (watched?.includes(name) ?? false);
}

/** Whether the value at the end of a chain is the same as its getter gives. */
export function isReadable(chain: Chain): boolean {
  return !chain.watched || !hasParts(chain.node);
}

export function fieldOf(type: Node, name: string | undefined): Field | undefined {
  const node = unordered(type);
  return node.kind === "struct" ? dataFields(node).find((each) => each.name === name) : undefined;
}

export function intoField(chain: Chain, field: Field, isOptional?: boolean): Chain {
  const owner = unordered(chain.node) as StructNode | TupleNode;
  const isInTuple = owner.kind === "tuple";
  // A write to such a field has more to check than the value's range, which its setter does.
  const isGuarded = field.isLength || (!isInTuple && watchedParts(owner, field) !== undefined);
  const isRead = isWatched(chain, field.name) || (!isInTuple && hasWatchedParts(owner, field));
  const step: Step = { kind: "field", field, isInTuple, isGuarded, isOptional };
  return append(chain, step, field.type, { watched: isRead ? "all" : undefined });
}

function intoValue(chain: Chain, node: SwitchNode, hints: Hints, isOptional?: boolean): Chain | undefined {
  const keys = hints.cases();
  const possible = hints.possible(
    "case",
    node.cases.map(({ key }) => key),
  );
  const all = possible.length > 0 ? possible : [...node.cases.keys()];
  const hinted = all.filter((index) => keys.includes(String(node.cases[index].key)));
  const given = typesOfCases(node, hinted.length > 0 ? hinted : all);
  const types = given.length === 1 ? given : given.filter(([type]) => structsOf(type).length > 0);
  if (types.length === 0) return undefined;
  const cases = types.flatMap(([, indices]) => indices);
  const value = types.length === 1 ? types[0][0] : unionOfCases(types.map(([type]) => type));
  const isSure = cases.length === all.length;
  const held = append(chain, { kind: "value", cases, node: value, isSure, isOptional }, value, {
    mayExit: chain.mayExit || !isSure,
    watched: isWatched(chain, "value") ? "all" : undefined,
  });
  return types.length === 1 ? held : { ...held, isHeld: true };
}

/** The members that a union can be here, and those of them that have a field of this name. */
export function possibleMembers(node: Union, name: string, hints: Hints): [groups: Alike[], isSure: boolean] {
  const tag = node.members[0].fields.at(0)?.name;
  const isTagged = node.members.every((member) => tagOf(member) && member.fields[0].name === tag);
  const possible = isTagged
    ? hints.possible(
        tag!,
        node.members.map((member) => tagOf(member)!.value),
      )
    : [];
  const members = possible.length > 0 ? possible.map((index) => node.members[index]) : node.members;
  const groups = membersWith(members, name).sort((a, b) => b.members.length - a.members.length);
  return [groups, groups.flatMap((group) => group.members).length === members.length];
}

function intoMember(chain: Chain, { members, field }: Alike, isSure: boolean, isOptional?: boolean): Chain {
  const mayExit = chain.mayExit || !isSure;
  return intoField(
    append(chain, { kind: "member", members, isSure }, members[0], { mayExit }),
    field,
    isOptional,
  );
}

function intoUnion(
  chain: Chain,
  node: Union,
  name: string,
  hints: Hints,
  isOptional?: boolean,
): Chain | undefined {
  const [groups, isSure] = possibleMembers(node, name, hints);
  if (groups.length === 0) return undefined;
  const hinted = groups.find(({ members }) => members.some((each) => each.name === hints.member));
  const one = intoMember(chain, hinted ?? groups[0], isSure && groups.length === 1, isOptional);
  if (hinted || groups.length === 1 || groups.length > MOST_BRANCHES) return one;
  const ends = groups.map((group) => settled(intoMember({ ...chain, steps: [] }, group, true)));
  const [first] = ends;
  const isView = first.isHeld || unordered(first.node).kind === "struct" || indexableList(first.node);
  if (!isView || ends.some((end) => end.watched || identityOf(end.node) !== identityOf(first.node)))
    return one;
  const step: Step = { kind: "branches", name, branches: ends.map(({ steps }) => steps), isSure, isOptional };
  const mayExit = !isSure || ends.some((end) => end.mayExit);
  return append(chain, step, first.node, { ...caveatsOf(first), mayExit, isHeld: true });
}

/** The chain that goes on to a property of the value that `owner` leads to. */
export function intoProperty(
  owner: Chain,
  name: string | undefined,
  hints: Hints,
  isOptional?: boolean,
): Chain | undefined {
  const chain = settled(owner);
  const node = unordered(chain.node);
  const field = fieldOf(node, name);
  if (field) return intoField(chain, field, isOptional);
  if (fallsBack(chain) || name === undefined) return undefined;
  if (node.kind === "switch") return name === "value" ? intoValue(chain, node, hints, isOptional) : undefined;
  return node.kind === "tagged" ? intoUnion(chain, node, name, hints, isOptional) : undefined;
}
