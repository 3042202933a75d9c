// Recognises the package's own declarations, however they were imported, renamed or linked.
import { ts, type TS } from "../compiler.js";

/** Each of the package's files that declares what the analysis looks for exports this name. */
export const MARKER = "NoCopyDeclarations";

export function resolveAlias(checker: TS.TypeChecker, symbol: TS.Symbol): TS.Symbol {
  return symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

export function symbolAt(checker: TS.TypeChecker, node: TS.Node): TS.Symbol | undefined {
  const symbol = checker.getSymbolAtLocation(node);
  return symbol && resolveAlias(checker, symbol);
}

/** The `const` declaration that a name refers to. */
export function constantAt(checker: TS.TypeChecker, node: TS.Node): TS.VariableDeclaration | undefined {
  const declaration = ts.isIdentifier(node) ? checker.getSymbolAtLocation(node)?.valueDeclaration : undefined;
  return declaration && ts.isVariableDeclaration(declaration) && declaration.parent.flags & ts.NodeFlags.Const
    ? declaration
    : undefined;
}

export function isOwnFile(checker: TS.TypeChecker, file: TS.SourceFile): boolean {
  return checker.getSymbolAtLocation(file)?.exports?.has(ts.escapeLeadingUnderscores(MARKER)) ?? false;
}

/** The name under which nocopy declares this symbol, if it does. */
export function ownName(checker: TS.TypeChecker, symbol: TS.Symbol | undefined): string | undefined {
  const file = symbol?.declarations?.[0]?.getSourceFile();
  return file && isOwnFile(checker, file) ? symbol?.name : undefined;
}

export function membersOf(type: TS.Type): readonly TS.Type[] {
  return type.isUnion() ? type.types : [type];
}

export function partsOf(type: TS.Type): readonly TS.Type[] {
  return type.isIntersection() ? type.types : [type];
}

export function isNullish(type: TS.Type): boolean {
  return (type.flags & (ts.TypeFlags.Null | ts.TypeFlags.Undefined)) !== 0;
}

/** What a type parameter is known to be; any other type as it is. */
export function constraintOf(checker: TS.TypeChecker, type: TS.Type): TS.Type {
  return checker.getBaseConstraintOfType(type) ?? type;
}

/** The members of a union other than `null` and `undefined`. */
export function presentMembers(type: TS.Type): TS.Type[] {
  return membersOf(type).filter((member) => !isNullish(member));
}

/** Whether a type is more than a stand-in for what a type parameter will give. */
export function isResolved(type: TS.Type): boolean {
  return membersOf(type).every((member) =>
    partsOf(member).every((part) => !(part.flags & ts.TypeFlags.Instantiable)),
  );
}

export function interfaceDeclarations(type: TS.Type): TS.InterfaceDeclaration[] {
  return type.getSymbol()?.declarations?.filter(ts.isInterfaceDeclaration) ?? [];
}

export function basesOf(declarations: readonly TS.InterfaceDeclaration[]): TS.ExpressionWithTypeArguments[] {
  return declarations.flatMap(
    ({ heritageClauses }) => heritageClauses?.flatMap(({ types }) => [...types]) ?? [],
  );
}

export function typeArguments(checker: TS.TypeChecker, type: TS.Type): readonly TS.Type[] {
  const isReference =
    type.flags & ts.TypeFlags.Object && (type as TS.ObjectType).objectFlags & ts.ObjectFlags.Reference;
  return isReference ? checker.getTypeArguments(type as TS.TypeReference) : [];
}

export function typeOfProperty(checker: TS.TypeChecker, type: TS.Type, name: string): TS.Type | undefined {
  const property = checker.getPropertyOfType(type, name);
  if (!property) return undefined;
  // A tuple's members have no declaration, nor have some of a mapped type's.
  const declaration = property.declarations?.[0];
  return declaration
    ? checker.getTypeOfSymbolAtLocation(property, declaration)
    : checker.getTypeOfSymbol(property);
}

/** The `Spec` of a phantom property such as `"~field"?: Tag<Spec>`. */
export function specOf(
  checker: TS.TypeChecker,
  type: TS.Type,
  property: "~field" | "~struct",
): TS.Type | undefined {
  const held = typeOfProperty(checker, type, property);
  const tags = held ? presentMembers(held) : [];
  return tags.length === 1 && ownName(checker, tags[0].getSymbol()) === "Tag"
    ? typeArguments(checker, tags[0])[0]
    : undefined;
}

/** The `T` of a `Readonly<T>`; any other type as it is. */
export function withoutReadonly(type: TS.Type): TS.Type {
  const alias = type.getSymbol()?.declarations?.[0]?.parent;
  if (!alias || !ts.isTypeAliasDeclaration(alias) || alias.name.text !== "Readonly") return type;
  if (ts.isExternalModule(alias.getSourceFile())) return type;
  // The compiler notes a mapped type's source when it resolves the members, and offers no other way to it.
  type.getProperties();
  return (type as { modifiersType?: TS.Type }).modifiersType ?? type;
}
