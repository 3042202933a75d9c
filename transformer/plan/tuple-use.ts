// A tuple's array writes through to the bytes, which makes it slow to make. Most code can do without that.
//
//   p.pos[0] = 1           ->   p_data.setFloat32(p_at, 1), with no array at all
//   const [x, y] = p.pos   ->   the same from a plain array
import { ts, type TS } from "../compiler.js";
import { scalarOf } from "../emit/scalars.js";
import type { Field, Node } from "../layout/model.js";
import { isFlatTuple, unordered } from "../layout/queries.js";
import { isScalar } from "../layout/traits.js";
import {
  isAccess,
  isPlainAssignment,
  isValueUnused,
  literalValue,
  roleOf,
  wrapped,
  type Access,
} from "../syntax.js";
import type { Planner } from "./planner.js";

/** The member that `tuple[1]` names. Reading the tuple checks all members, so none may have an invalid value. */
export function memberOf(type: Node, access: Access): Field | undefined {
  const node = unordered(type);
  const index = ts.isElementAccessExpression(access) ? literalValue(access.argumentExpression) : undefined;
  if (node.kind !== "tuple" || typeof index !== "number") return undefined;
  const isAlwaysValid = (member: Node): boolean => isScalar(member) && !scalarOf(member).isValid;
  return node.fields.every((field) => isAlwaysValid(unordered(field.type))) ? node.fields[index] : undefined;
}

/** Whether nothing but its members is ever taken from what this declaration is given. */
export function bindsOnlyMembers(
  planner: Planner,
  { name }: TS.VariableDeclaration | TS.ParameterDeclaration,
): boolean {
  if (!ts.isIdentifier(name)) return true;
  const isLocal = !(ts.getCombinedModifierFlags(name.parent as TS.Declaration) & ts.ModifierFlags.Export);
  const { variables } = planner;
  return isLocal && variables.isConstant(name) && variables.references(name).every(takesOnlyMembers);
}

function takesOnlyMembers(expression: TS.Expression): boolean {
  const node = wrapped(expression);
  const { parent } = node;
  if (isAccess(parent)) return parent.expression === node && roleOf(parent) === "read";
  if (ts.isVariableDeclaration(parent)) return !ts.isIdentifier(parent.name);
  if (isPlainAssignment(parent)) return ts.isArrayLiteralExpression(parent.left) && isValueUnused(parent);
  return ts.isSpreadElement(parent) || ts.isForOfStatement(parent);
}

/** The parameter that receives an argument, if the callee is in this file and has no other way to get at it. */
function parameterFor({ variables }: Planner, argument: TS.Expression): TS.ParameterDeclaration | undefined {
  const call = argument.parent;
  if (
    !ts.isCallExpression(call) ||
    call.arguments.some(ts.isSpreadElement) ||
    variables.isMentioned("arguments")
  )
    return undefined;
  const parameters = variables
    .functionOf(call.expression)
    ?.parameters.filter(({ name }) => name.getText() !== "this");
  const parameter = parameters?.[call.arguments.indexOf(argument)];
  return parameter?.dotDotDotToken ? undefined : parameter;
}

/** Whether this expression gives a tuple that can be a plain array. */
export function isOnlyRead(planner: Planner, expression: TS.Expression, type: Node | undefined): boolean {
  if (!type || !isFlatTuple(type)) return false;
  const node = wrapped(expression);
  const receiver = ts.isVariableDeclaration(node.parent) ? node.parent : parameterFor(planner, node);
  return receiver ? bindsOnlyMembers(planner, receiver) : takesOnlyMembers(expression);
}
