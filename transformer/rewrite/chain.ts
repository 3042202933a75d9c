// Recognises a path such as `packet.ip.options[i].kind`, without yet emitting anything for it.
import type { Call } from "../analyze/calls.js";
import { ts, type TS } from "../compiler.js";
import { backingFor } from "../emit/entries.js";
import type { Field, ListNode, Node } from "../layout/model.js";
import * as nodes from "../layout/nodes.js";
import { dataFields, endianRule, isAtFixedOffset, unordered } from "../layout/queries.js";
import {
  accessedName,
  isAccess,
  isAssignment,
  literalValue,
  unwrap,
  wrapped,
  type Access,
} from "../syntax.js";
import type { Place, Rewriter } from "./rewriter.js";
import { memberOf } from "./tuple-use.js";

export type Root =
  /** A local view with no object. */
  | { readonly kind: "folded"; readonly place: Place }
  /** `view<T>(…)` itself. */
  | { readonly kind: "call"; readonly expression: TS.CallExpression; readonly call: Call }
  /** A view from elsewhere, whose identity must be checked. */
  | { readonly kind: "guarded"; readonly expression: TS.Expression; readonly node: Node };

export type Step = { readonly field: Field } | { readonly index: TS.Expression };

export interface Chain {
  readonly root: Root;
  readonly steps: readonly Step[];
  /** What the last step leads to. */
  readonly node: Node;
}

/** The list of fixed-size items that this is, if it is one. */
export function indexableList(type: Node): ListNode | undefined {
  const outer = unordered(type);
  const node = outer.kind === "counted" ? outer.content : outer;
  return node.kind === "list" && node.item.size !== undefined ? node : undefined;
}

export function fieldOf(type: Node, name: string | undefined): Field | undefined {
  const node = unordered(type);
  return node.kind === "struct" ? dataFields(node).find((field) => field.name === name) : undefined;
}

/** The step that an access takes into a value of this type, and where it leads. */
export function stepInto(rewriter: Rewriter, type: Node, access: Access): [Step, Node] | undefined {
  if (ts.isOptionalChain(access)) return undefined;
  const field = fieldOf(type, accessedName(access)) ?? memberOf(type, access);
  if (field) return [{ field }, field.type];
  const list = indexableList(type);
  if (
    !list ||
    !ts.isElementAccessExpression(access) ||
    !rewriter.variables.isNumber(access.argumentExpression)
  )
    return undefined;
  return [{ index: access.argumentExpression }, list.item];
}

/**
 * Whether the compiler will rewrite the logical assignment to this target. What it writes evaluates some targets
 * twice, so to behave as it does with inlining off, such an assignment is left to it.
 */
export function isDownleveled({ target }: Rewriter, access: TS.Expression): boolean {
  const { parent } = wrapped(access);
  return (
    target < ts.ScriptTarget.ES2021 &&
    isAssignment(parent) &&
    ["&&=", "||=", "??="].includes(parent.operatorToken.getText())
  );
}

/** Whether errors must come from a real view's accessors, because the file may not use the runtime. */
export function fallsBack({ root }: Chain): boolean {
  return root.kind === "guarded" || (root.kind === "folded" && root.place.object !== undefined);
}

/** Whether the chain is known to start at a view of its layout, with no test. */
export function isCertain({ root }: Chain): boolean {
  return root.kind === "call" || (root.kind === "folded" && root.place.guard === undefined);
}

/** A chain that falls back evaluates its indices before any getter runs, so later ones must not mind. */
function canFallBack(rewriter: Rewriter, chain: Chain, step: Step): boolean {
  if ("field" in step) return isAtFixedOffset(step.field);
  if (chain.steps.length === 0) return true;
  const isSimple = literalValue(step.index) !== undefined || rewriter.variables.isStable(step.index);
  return isSimple && unordered(chain.node).size !== undefined;
}

function extend(rewriter: Rewriter, chain: Chain | undefined, access: Access): Chain | undefined {
  const [step, node] = (chain && stepInto(rewriter, chain.node, access)) ?? [];
  if (!chain || !step || !node) return undefined;
  if (fallsBack(chain) && !canFallBack(rewriter, chain, step)) return undefined;
  return { root: chain.root, steps: [...chain.steps, step], node };
}

function guardedRoot({ facts }: Rewriter, expression: TS.Expression): Chain | undefined {
  const item = facts.lists.get(expression);
  const node = facts.structs.get(expression) ?? (item && nodes.list(item, undefined));
  return node && { root: { kind: "guarded", expression, node }, steps: [], node };
}

function callRoot({ facts }: Rewriter, expression: TS.CallExpression): Chain | undefined {
  const call = facts.calls.get(expression);
  if (
    call?.name !== "view" ||
    expression.arguments.some(ts.isSpreadElement) ||
    !ts.isIdentifier(expression.expression)
  )
    return undefined;
  const { layout, hint } = call;
  const isSimple =
    layout.size !== undefined &&
    endianRule(layout) === "fixed" &&
    backingFor("view", layout, hint) !== "either";
  return isSimple ? { root: { kind: "call", expression, call }, steps: [], node: layout } : undefined;
}

export function chainOf(rewriter: Rewriter, wrappedExpression: TS.Expression): Chain | undefined {
  const expression = unwrap(wrappedExpression);
  const place = rewriter.folded.get(expression);
  if (place) return { root: { kind: "folded", place }, steps: [], node: place.node };
  if (ts.isCallExpression(expression)) return callRoot(rewriter, expression);
  if (!isAccess(expression)) return undefined;
  return (
    extend(rewriter, chainOf(rewriter, expression.expression), expression) ??
    extend(rewriter, guardedRoot(rewriter, expression.expression), expression)
  );
}
