// Whether an assignment to a property or an item goes to an object that is no view, and shares no memory with one.
import { ts, type TS } from "../compiler.js";
import { accessedName, isAccess, isValueUnused, unwrap, wrapped, type Access } from "../syntax.js";
import type { HarmlessTypes } from "./harmless-types.js";
import type { ProgramMembers } from "./program-members.js";
import { isGlobal, isPrimitive } from "./type-kinds.js";
import type { Variables } from "./variables.js";

export class Assignees {
  constructor(
    private readonly checker: TS.TypeChecker,
    private readonly types: HarmlessTypes,
    private readonly members: ProgramMembers,
    private readonly variables: Variables,
  ) {}

  /** `loop` is the code during which that must hold. */
  isOutsideMemory(assignee: Access, loop: TS.Node): boolean {
    const { types } = this;
    const owner = unwrap(assignee.expression);
    const type = types.of(owner);
    if (ts.isPropertyAccessExpression(assignee) && !this.members.mayBeField(assignee.name.text)) return true;
    if (types.isArray(type) && !types.mayBeTypedArray(type)) return true;
    const declaration = this.checker.getSymbolAtLocation(assignee)?.valueDeclaration;
    const isClassProperty =
      !!declaration && (ts.isPropertyDeclaration(declaration) || ts.isParameter(declaration));
    if (owner.kind === ts.SyntaxKind.ThisKeyword) return isClassProperty;
    const initializer = this.variables.constantValue(owner);
    const value = initializer && unwrap(initializer);
    if (!value) return false;
    if (ts.isObjectLiteralExpression(value) || this.isNewArray(value)) return true;
    return ts.isNewExpression(value) && (isClassProperty || this.isUnsharedArray(owner, value, loop));
  }

  /** Whether this is `[]`, `new Array(n)` or `Array.from(…)`, filled or not. */
  private isNewArray(value: TS.Expression): boolean {
    if (ts.isArrayLiteralExpression(value)) return true;
    if (!ts.isCallExpression(value) && !ts.isNewExpression(value)) return false;
    const callee = value.expression;
    if (isAccess(callee) && accessedName(callee) === "fill")
      return this.isNewArray(unwrap(callee.expression));
    return isGlobal(this.checker, isAccess(callee) ? callee.expression : callee, "Array");
  }

  /** Whether this typed array is newly allocated, and is not passed to other code before the loop ends. */
  private isUnsharedArray(owner: TS.Expression, value: TS.NewExpression, loop: TS.Node): boolean {
    const name = this.variables.declarationOf(owner)!;
    const block = name.parent.parent.parent.parent;
    const isNew = value.arguments?.length === 1 && isPrimitive(this.types.of(value.arguments[0]));
    const isExported = ts.getCombinedModifierFlags(name.parent as TS.Declaration) & ts.ModifierFlags.Export;
    if (!isNew || isExported || !this.types.isMemory(this.types.of(value))) return false;
    const statement = ts.findAncestor(loop, (each) => each.parent === block || ts.isFunctionLike(each));
    const runsOnce = statement?.parent === block && !ts.isFunctionLike(statement);
    return this.variables.references(name).every((use) => {
      if (this.keepsMemory(use)) return true;
      const holder = ts.findAncestor(use, (each) => each.parent === block)!;
      return runsOnce && holder.pos >= statement.end && !ts.isFunctionDeclaration(holder);
    });
  }

  /** Whether this use of a typed array gives no other code its memory. */
  private keepsMemory(use: TS.Identifier): boolean {
    const { parent } = wrapped(use);
    if (ts.isForOfStatement(parent) || ts.isSpreadElement(parent)) return true;
    if (!isAccess(parent)) return false;
    const name = accessedName(parent) ?? "";
    // `fill` gives the array itself.
    if (name === "fill") return ts.isCallExpression(parent.parent) && isValueUnused(parent.parent);
    const isItem = ts.isElementAccessExpression(parent) && isPrimitive(this.types.of(parent));
    return isItem || ["length", "slice", "join"].includes(name);
  }
}
