// Decides which reads and writes are inlined.
import { ts, type TS } from "../compiler.js";
import { isInlineValue } from "../emit/scalars.js";
import { unordered } from "../layout/queries.js";
import {
  accessedName,
  canHoldTemporaries,
  isAccess,
  isAssignment,
  isPatternAssignee,
  isUpdate,
  isValueUnused,
  roleOf,
  unwrap,
  type Access,
} from "../syntax.js";
import { chainOf, fallsBack, fieldOf, indexableList, isDownleveled, operandsIn } from "./chain.js";
import {
  wholeLiteral,
  type Assignment,
  type Chain,
  type Operand,
  type Replacement,
  type Update,
} from "./plan.js";
import type { Planner } from "./planner.js";
import { isOnlyRead } from "./tuple-use.js";
import { isKnownToFit } from "./value-range.js";
import { planWalkedRead } from "./walked-reads.js";

function endsInline(chain: Chain): boolean {
  return chain.steps.length > 0 && isInlineValue(chain.node, fallsBack(chain));
}

function planLength(planner: Planner, access: Access): Replacement | undefined {
  const chain = accessedName(access) === "length" ? chainOf(planner, access.expression) : undefined;
  return chain && !fallsBack(chain) && indexableList(chain.node) ? { kind: "length", chain } : undefined;
}

/** A tuple that the code only reads can be a plain array. */
function planTuple(planner: Planner, access: Access, chain: Chain | undefined): Replacement | undefined {
  const { structs, lists } = planner.facts;
  const [struct, name] = [structs.get(access.expression), accessedName(access)];
  const type = name === undefined ? lists.get(access.expression) : struct && fieldOf(struct, name)?.type;
  if (!isOnlyRead(planner, access, type)) return undefined;
  if (chain && chain.root.kind !== "guarded") return { kind: "read", chain, isOnlyRead: true };
  const key = ts.isElementAccessExpression(access) ? planner.operand(access.argumentExpression) : name!;
  return { kind: "peek", owner: planner.operand(access.expression), key };
}

function planByte(planner: Planner, access: TS.ElementAccessExpression): Replacement | undefined {
  const chain = chainOf(planner, access.expression);
  const bytes = chain && unordered(chain.node);
  if (!chain || bytes?.kind !== "bytes" || !bytes.size) return undefined;
  const index = planner.operand(access.argumentExpression);
  // An index with side effects could detach the buffer between the field's read and the byte's.
  return wholeLiteral(index) !== undefined || index.variable ? { kind: "byte", chain, index } : undefined;
}

function planItem(
  planner: Planner,
  { expression, argumentExpression }: TS.ElementAccessExpression,
): Replacement | undefined {
  if (!planner.facts.lists.has(expression)) return undefined;
  return { kind: "item", list: planner.operand(expression), index: planner.operand(argumentExpression) };
}

function planRead(planner: Planner, access: Access): Replacement | undefined {
  if (ts.isOptionalChain(access) || roleOf(access) !== "read") return undefined;
  const chain = chainOf(planner, access);
  const special = planLength(planner, access) ?? planTuple(planner, access, chain);
  if (special) return special;
  // A foreign view that is guarded at this very site is inlined only for a scalar.
  if (chain && (chain.root.kind !== "guarded" || endsInline(chain))) return { kind: "read", chain };
  return ts.isElementAccessExpression(access)
    ? (planByte(planner, access) ?? planItem(planner, access))
    : undefined;
}

function writtenChain(planner: Planner, assignee: TS.Expression): Chain | undefined {
  const chain =
    isAccess(unwrap(assignee)) && !isPatternAssignee(assignee) ? chainOf(planner, assignee) : undefined;
  const last = chain?.steps.at(-1);
  const isGuarded = last?.kind === "field" && last.isGuarded;
  return chain && endsInline(chain) && !isGuarded && !isDownleveled(planner, assignee) ? chain : undefined;
}

function planAssignment(planner: Planner, node: TS.BinaryExpression): Assignment | undefined {
  const chain = writtenChain(planner, node.left);
  if (!chain) return undefined;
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
  return chain && { kind: "update", chain, operator, result: isValueUnused(node) ? "none" : result };
}

function planSpan(planner: Planner, node: TS.CallExpression): Replacement | undefined {
  const name = planner.facts.spans.get(node);
  const view = name && node.arguments.length === 1 ? planner.viewAt(unwrap(node.arguments[0])) : undefined;
  return view && { kind: "span", view, isRest: name === "restOf" };
}

function replacementFor(planner: Planner, node: TS.Node): Replacement | undefined {
  if (isAccess(node)) return planWalkedRead(planner, node) ?? planRead(planner, node);
  if (isAssignment(node)) return planAssignment(planner, node);
  if (isUpdate(node)) return planUpdate(planner, node);
  return ts.isCallExpression(node) ? planSpan(planner, node) : undefined;
}

function operandsOf(replacement: Replacement): Operand[] {
  switch (replacement.kind) {
    case "read":
    case "length":
    case "update":
      return operandsIn(replacement.chain);
    case "byte":
      return [...operandsIn(replacement.chain), replacement.index];
    case "assign":
      return [...operandsIn(replacement.chain), replacement.value];
    case "span":
      return [];
    case "walked":
      return [...operandsIn(replacement.owner), ...operandsIn(replacement.chain)];
    case "item":
      return [replacement.list, replacement.index];
    case "peek":
      return typeof replacement.key === "string" ? [replacement.owner] : [replacement.owner, replacement.key];
  }
}

/** Plans an expression that reads or writes a view. Gives false for any other node. */
export function planAccess(planner: Planner, node: TS.Node): boolean {
  const replacement = replacementFor(planner, node);
  if (!replacement || !canHoldTemporaries(node)) return false;
  planner.decide(node, replacement);
  planner.visitOperands(operandsOf(replacement));
  return true;
}
