// Decides which reads and writes are inlined.
import { ts, type TS } from "../compiler.js";
import { isInlineValue } from "../emit/scalars.js";
import { hasParts, unordered } from "../layout/queries.js";
import {
  accessedName,
  canHoldTemporaries,
  isAccess,
  isAssignment,
  isInOptionalChain,
  isPatternAssignee,
  isPresenceTest,
  isUpdate,
  isValueUnused,
  roleOf,
  unwrap,
  type Access,
} from "../syntax.js";
import {
  callChain,
  chainOf,
  continuesOwner,
  hintsOn,
  isDownleveled,
  mayRunWithin,
  operandsIn,
} from "./chain.js";
import {
  wholeLiteral,
  type Assignment,
  type Chain,
  type Operand,
  type Replacement,
  type Update,
} from "./plan.js";
import type { Planner } from "./planner.js";
import { planProperty, withIndices } from "./properties.js";
import { fallsBack, fieldOf, indexableList, isBytes, isReadable, settled } from "./steps.js";
import { isOnlyRead } from "./tuple-use.js";
import { isKnownToFit } from "./value-range.js";
import { planWalkedRead } from "./walked-reads.js";

/** The replacements that an access, or a call of one of nocopy's functions, comes to. */
export type Use = Exclude<Replacement, { kind: "call" | "rebind" | "case-index" }>;

function endsInline(chain: Chain): boolean {
  return chain.steps.length > 0 && isInlineValue(chain.node, fallsBack(chain));
}

/** What is read of the value that a chain of this file's own leads to, where that is no further step. */
function planOwnRead(planner: Planner, access: Access): Use | undefined {
  const owner = continuesOwner(access) ? chainOf(planner, access.expression) : undefined;
  const name = accessedName(access);
  if (!owner || fallsBack(owner) || name === undefined) return undefined;
  const [chain, isOptional] = [settled(owner), access.questionDotToken !== undefined];
  if (name === "length" && (indexableList(chain.node) || isBytes(chain.node)))
    return { kind: "length", chain, isOptional };
  const reading = planProperty(chain, name, hintsOn(planner, access.expression, owner), isOptional);
  return reading?.kind === "property" ? reading : undefined;
}

/** A tuple that the code only reads can be a plain array. */
function planTuple(planner: Planner, access: Access, chain: Chain | undefined): Use | undefined {
  const { structs, lists } = planner.facts;
  const [struct, name] = [structs.get(access.expression), accessedName(access)];
  const type = name === undefined ? lists.get(access.expression) : struct && fieldOf(struct, name)?.type;
  if (ts.isOptionalChain(access) || !isOnlyRead(planner, access, type)) return undefined;
  if (chain && chain.root.kind !== "guarded") return { kind: "read", chain, isOnlyRead: true };
  const key = ts.isElementAccessExpression(access) ? planner.operand(access.argumentExpression) : name!;
  return { kind: "peek", owner: planner.operand(access.expression), key };
}

function planByte(planner: Planner, access: TS.ElementAccessExpression): Use | undefined {
  const isPlain = continuesOwner(access) && !access.questionDotToken;
  const owner = isPlain ? chainOf(planner, access.expression) : undefined;
  if (!owner) return undefined;
  const isFixed = unordered(owner.node).kind === "bytes" && !!owner.node.size;
  const chain = isFixed ? owner : settled(owner);
  if (!isFixed && (fallsBack(chain) || !isBytes(chain.node))) return undefined;
  const index = planner.operand(access.argumentExpression);
  // An index with side effects could detach the buffer between the field's read and the byte's.
  const isHarmless =
    wholeLiteral(index) !== undefined ||
    index.variable ||
    (!isFixed && mayRunWithin(planner, chain, access.argumentExpression));
  return isHarmless ? { kind: "byte", chain, index } : undefined;
}

function planItem(planner: Planner, access: TS.ElementAccessExpression): Use | undefined {
  const { expression, argumentExpression } = access;
  if (ts.isOptionalChain(access) || !planner.facts.lists.has(expression)) return undefined;
  return { kind: "item", list: planner.operand(expression), index: planner.operand(argumentExpression) };
}

/** The value at the end of a chain, or just whether it is there. */
function planValue(site: TS.Expression, chain: Chain): Use | undefined {
  const held = settled(chain);
  const isView = !fallsBack(chain) && (hasParts(held.node) || isBytes(held.node));
  const isFound = ["struct", "tagged", "switch", "list", "bytes"].includes(unordered(held.node).kind);
  if (isView && isFound && held.mayExit && isPresenceTest(site)) return { kind: "presence", chain: held };
  return isReadable(chain) ? { kind: "read", chain } : undefined;
}

function planRead(planner: Planner, access: Access): Use | undefined {
  if (isInOptionalChain(access) || roleOf(access) !== "read") return undefined;
  const chain = chainOf(planner, access);
  const special = planOwnRead(planner, access) ?? planTuple(planner, access, chain);
  if (special) return special;
  // A foreign view that is guarded at this very site is inlined only for a scalar.
  if (chain && (chain.root.kind !== "guarded" || endsInline(chain))) return planValue(access, chain);
  return ts.isElementAccessExpression(access)
    ? (planByte(planner, access) ?? planItem(planner, access))
    : undefined;
}

/** Whether a write may add a property to a variable's view, which only an object can keep. */
function mayAddProperty({ root, steps: [first, field] }: Chain): boolean {
  const union = root.kind === "local" && unordered(root.view.node);
  if (!union || union.kind !== "tagged" || first.kind !== "member" || first.isSure || field.kind !== "field")
    return false;
  return !union.members.every((member) => fieldOf(member, field.field.name));
}

function writtenChain(planner: Planner, assignee: TS.Expression): Chain | undefined {
  const chain =
    isAccess(unwrap(assignee)) && !isPatternAssignee(assignee) ? chainOf(planner, assignee) : undefined;
  const last = chain?.steps.at(-1);
  if (!chain || !endsInline(chain) || last?.kind === "value") return undefined;
  // Members that share the read of a field each have checks of their own for a write, and errors that name them.
  const owner = chain.steps.at(-2);
  const isShared = owner?.kind === "member" && owner.members.length > 1;
  const needsSetter = isShared || chain.watched || (last?.kind === "field" && last.isGuarded);
  const needsObject = chain.steps.length === 2 && mayAddProperty(chain);
  return needsSetter || needsObject || isDownleveled(planner, assignee) ? undefined : chain;
}

/** A setter finds its field after the value has been evaluated, and inlined code before. */
function mayRunBeforeWrite(planner: Planner, chain: Chain, value: TS.Expression): boolean {
  const last = chain.steps.at(-1)!;
  const mayMove = last.kind === "field" && last.field.segment > 0;
  return mayRunWithin(planner, chain, value) && (!mayMove || planner.keeps("bytes", value));
}

function planAssignment(planner: Planner, node: TS.BinaryExpression): Assignment | undefined {
  const chain = writtenChain(planner, node.left);
  if (!chain || !mayRunBeforeWrite(planner, chain, node.right)) return undefined;
  const operator = ts.tokenToString(node.operatorToken.kind)!.slice(0, -1);
  const storesRightSide = ["", "&&", "||", "??"].includes(operator);
  return {
    kind: "assign",
    chain,
    operator,
    value: planner.operand(node.right),
    isKnownToFit: storesRightSide && isKnownToFit(planner, node.right, chain.node),
    isResultUsed: !isValueUnused(node),
  };
}

function planUpdate(
  planner: Planner,
  node: TS.PrefixUnaryExpression | TS.PostfixUnaryExpression,
): Update | undefined {
  const chain = writtenChain(planner, node.operand);
  const operator = node.operator === ts.SyntaxKind.PlusPlusToken ? "++" : "--";
  const result = ts.isPostfixUnaryExpression(node) ? "old" : "new";
  if (!chain || (chain.mayExit && result === "new" && !isValueUnused(node))) return undefined;
  return { kind: "update", chain, operator, result: isValueUnused(node) ? "none" : result };
}

/** `bytesOf` and `restOf`, and a view of bytes that have no `Uint8Array` to pass. */
function planOwnCall(planner: Planner, node: TS.CallExpression): Use | undefined {
  const chain = callChain(planner, node);
  const isNeeded =
    chain?.steps.at(-1)?.kind === "span" || (chain?.root.kind === "local" && chain.steps.length === 1);
  return isNeeded ? planValue(node, chain) : undefined;
}

/** What would replace a node. Nothing is decided yet. */
export function useAt(planner: Planner, node: TS.Node): Use | undefined {
  if (isAccess(node)) return planWalkedRead(planner, node) ?? planRead(planner, node);
  if (isAssignment(node)) return planAssignment(planner, node);
  if (isUpdate(node)) return planUpdate(planner, node);
  return ts.isCallExpression(node) ? planOwnCall(planner, node) : undefined;
}

function operandsOf(use: Use): Operand[] {
  switch (use.kind) {
    case "byte":
      return [...operandsIn(use.chain), use.index];
    case "assign":
      return [...operandsIn(use.chain), use.value];
    case "walked":
      return [...operandsIn(use.owner), ...operandsIn(use.chain)];
    case "item":
      return [use.list, use.index];
    case "peek":
      return typeof use.key === "string" ? [use.owner] : [use.owner, use.key];
    default:
      return operandsIn(use.chain);
  }
}

/** Plans an expression that reads or writes a view. Gives false for any other node. */
export function planAccess(planner: Planner, node: TS.Node): boolean {
  const use = useAt(planner, node);
  if (!use || !canHoldTemporaries(node)) return false;
  planner.decide(node, use.kind === "property" ? withIndices(planner, node as TS.Expression, use) : use);
  planner.visitOperands(operandsOf(use));
  return true;
}
