// Coarse questions about the types of a program's ordinary values.
import { ts, type TS } from "../compiler.js";
import { membersOf, partsOf } from "./symbols.js";

/** Whether no value of this type is an object. A field type such as `u8` is a number with a mark. */
export function isPrimitive(type: TS.Type): boolean {
  const { StringLike, NumberLike, BigIntLike, BooleanLike, ESSymbolLike, VoidLike, Null, Never } =
    ts.TypeFlags;
  const primitive =
    StringLike | NumberLike | BigIntLike | BooleanLike | ESSymbolLike | VoidLike | Null | Never;
  return membersOf(type).every((member) => partsOf(member).some((part) => part.flags & primitive));
}

export function isCallable(type: TS.Type): boolean {
  return type.getCallSignatures().length + type.getConstructSignatures().length > 0;
}

export function isTuple(type: TS.Type): boolean {
  return partsOf(type).some(
    (part) => ((part as Partial<TS.TypeReference>).target?.objectFlags ?? 0) & ts.ObjectFlags.Tuple,
  );
}

/** Whether the language or the platform declares this, and not the program or a library. */
export function isBuiltIn(symbol: TS.Symbol | undefined): boolean {
  const declarations = symbol?.declarations ?? [];
  return declarations.some((each) =>
    /\/lib\.[\w.]+\.d\.ts$|\/@types\/node\//.test(each.getSourceFile().fileName),
  );
}

/** Whether an expression is the global of this name, and not something that the program has called so. */
export function isGlobal(checker: TS.TypeChecker, node: TS.Node, name: string): boolean {
  if (ts.isPropertyAccessExpression(node)) {
    const isGlobalObject = (each: string): boolean => isGlobal(checker, node.expression, each);
    return node.name.text === name && ["globalThis", "window", "self"].some(isGlobalObject);
  }
  if (!ts.isIdentifier(node) || node.text !== name) return false;
  const symbol = checker.getSymbolAtLocation(node);
  const declaration = symbol?.valueDeclaration;
  const isImported = (symbol?.flags ?? 0) & ts.SymbolFlags.Alias;
  if (!declaration) return !isImported;
  return (
    declaration.getSourceFile().isDeclarationFile ||
    !!(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Ambient)
  );
}
