// Recognises a path such as `packet.ip.options[i].kind`, and works out what is known of each step.
import { argumentOf } from "../analyze/calls.js";
import { ts, type TS } from "../compiler.js";
import type { Field, ListNode, Node, StructNode } from "../layout/model.js";
import { isFormat } from "../layout/needs.js";
import * as nodes from "../layout/nodes.js";
import { backingFor } from "../layout/operations.js";
import { dataFields, endianRule, isAtFixedOffset, listOf, unordered } from "../layout/queries.js";
import { hasWatchedParts, watchedParts } from "../layout/watched.js";
import { accessedName, isAccess, isAssignment, unwrap, wrapped, type Access } from "../syntax.js";
import { wholeLiteral, type Chain, type LocalView, type Operand, type Root, type Step } from "./plan.js";
import type { Planner } from "./planner.js";
import { memberOf } from "./tuple-use.js";

/** The list of fixed-size items that this is, if it is one. */
export function indexableList(type: Node): ListNode | undefined {
  const list = listOf(type);
  return list && isIndexable(list.item) ? list : undefined;
}

/** Whether code can step through such items by offset, with nothing else to know of them. */
export function isIndexable(item: Node | undefined): item is Node {
  return item?.size !== undefined && !isFormat(item);
}

/** Whether a write to a field has more to check than the value's range, which its setter does. */
export function isGuarded(owner: Node, field: Field): boolean {
  const struct = unordered(owner);
  return field.isLength === true || (struct.kind === "struct" && watchedParts(struct, field) !== undefined);
}

export function fieldOf(type: Node, name: string | undefined): Field | undefined {
  const node = unordered(type);
  const field = node.kind === "struct" ? dataFields(node).find((each) => each.name === name) : undefined;
  // Only the getter gives a view that guards writes to its parts.
  return field && !hasWatchedParts(node as StructNode, field) ? field : undefined;
}

/** The field or the item that an access reaches in a value of this type. */
export function partAt(
  { variables }: Planner,
  type: Node,
  access: Access,
): { field: Field; node: Node } | { list: ListNode; index: TS.Expression; node: Node } | undefined {
  if (ts.isOptionalChain(access)) return undefined;
  const field = fieldOf(type, accessedName(access)) ?? memberOf(type, access);
  if (field) return { field, node: field.type };
  const list = indexableList(type);
  const index = ts.isElementAccessExpression(access) ? access.argumentExpression : undefined;
  return list && index && variables.isNumber(index) ? { list, index, node: list.item } : undefined;
}

/**
 * Whether the compiler will rewrite the logical assignment to this access. What it writes evaluates some operands
 * twice, so to behave as it does with inlining off, such an assignment is left to it.
 */
export function isDownleveled({ file }: Planner, access: TS.Expression): boolean {
  const { parent } = wrapped(access);
  return (
    file.language < ts.ScriptTarget.ES2021 &&
    isAssignment(parent) &&
    ["&&=", "||=", "??="].includes(parent.operatorToken.getText())
  );
}

/** How far the view that a chain starts at is trusted. */
export function trustOf({ root }: Chain): LocalView["trust"] {
  if (root.kind === "local") return root.view.trust;
  return root.kind === "call" ? "own" : "guarded";
}

/** Whether errors must come from a real view's accessors, because the file may not use the runtime. */
export function fallsBack(chain: Chain): boolean {
  return trustOf(chain) !== "own";
}

/** Whether a step adds a known offset, and needs no check. */
export function isStatic(step: Step): boolean {
  return step.kind === "field" ? isAtFixedOffset(step.field) && !step.isInTuple : step.kind !== "index";
}

/** Whether a chain ends at a known offset in the item that a loop has reached. */
export function isInItem({ root, steps }: Chain): boolean {
  const startsInItem = root.kind === "local" && root.view.isInItem;
  return steps.every(isStatic) && (startsInItem || steps.some((step) => step.kind === "counter"));
}

/** Equal for chains that are known to reach the same view: a local one, and then only fields at fixed offsets. */
export function keyOf({ root, steps }: Chain): string | undefined {
  const names = steps.flatMap((step) =>
    step.kind === "field" && isStatic(step) ? JSON.stringify(step.field.name) : [],
  );
  return root.kind === "local" && names.length === steps.length ? root.view.key + names.join("") : undefined;
}

/** The user's expressions in a chain. */
export function operandsIn({ root, steps }: Chain): Operand[] {
  const indices = steps.flatMap((step) => (step.kind === "index" ? step.index : []));
  if (root.kind === "local") return indices;
  return root.kind === "guarded"
    ? [root.value, ...indices]
    : [root.source, ...(root.offset ? [root.offset] : []), ...indices];
}

function indexStep(planner: Planner, chain: Chain, { length = 0 }: ListNode, index: TS.Expression): Step {
  const counter = planner.counterAt(unwrap(index));
  if (counter && counter.list === keyOf(chain)) return { kind: "counter", counter };
  const operand = planner.operand(index);
  const literal = wholeLiteral(operand) ?? Infinity;
  return literal < length ? { kind: "constant", index: literal } : { kind: "index", index: operand };
}

/**
 * A chain that falls back evaluates all its indices before any getter runs. So an index after the first step must
 * be a literal, or a variable that no getter can change.
 */
function canFallBack(chain: Chain, step: Step): boolean {
  if (step.kind === "field") return isAtFixedOffset(step.field);
  if (step.kind !== "index" || chain.steps.length === 0) return true;
  return step.index.literal !== undefined || step.index.variable !== undefined;
}

function extend(planner: Planner, chain: Chain | undefined, access: Access): Chain | undefined {
  const part = chain && partAt(planner, chain.node, access);
  if (!chain || !part) return undefined;
  const step: Step =
    "field" in part
      ? {
          kind: "field",
          field: part.field,
          isInTuple: unordered(chain.node).kind === "tuple",
          isGuarded: isGuarded(chain.node, part.field),
        }
      : indexStep(planner, chain, part.list, part.index);
  if (fallsBack(chain) && !canFallBack(chain, step)) return undefined;
  return { root: chain.root, steps: [...chain.steps, step], node: part.node };
}

export function guardedRoot(planner: Planner, expression: TS.Expression): Chain | undefined {
  const item = planner.facts.lists.get(expression);
  const node = planner.facts.structs.get(expression) ?? (item && nodes.list(item, undefined));
  return node && { root: { kind: "guarded", node, value: planner.operand(expression) }, steps: [], node };
}

function callRoot(planner: Planner, expression: TS.CallExpression): Chain | undefined {
  const call = planner.facts.calls.get(expression);
  const [source] = expression.arguments as readonly (TS.Expression | undefined)[];
  const isPlain = ts.isIdentifier(expression.expression) && !expression.arguments.some(ts.isSpreadElement);
  if (call?.name !== "view" || !isPlain || !source) return undefined;
  const { layout: node, hint } = call;
  const backing = backingFor("view", node, hint);
  if (node.size === undefined || endianRule(node) !== "fixed" || backing === "either") return undefined;
  const offset = argumentOf(expression, "view", "offset");
  const root: Root = {
    kind: "call",
    node,
    backing,
    source: planner.operand(source),
    offset: offset && planner.operand(offset),
  };
  return { root, steps: [], node };
}

export function chainFrom(view: LocalView): Chain {
  return { root: { kind: "local", view }, steps: [], node: view.node };
}

export function chainOf(planner: Planner, wrappedExpression: TS.Expression): Chain | undefined {
  const expression = unwrap(wrappedExpression);
  const view = planner.viewAt(expression);
  if (view) return chainFrom(view);
  if (ts.isCallExpression(expression)) return callRoot(planner, expression);
  if (!isAccess(expression)) return undefined;
  return (
    extend(planner, chainOf(planner, expression.expression), expression) ??
    extend(planner, guardedRoot(planner, expression.expression), expression)
  );
}
