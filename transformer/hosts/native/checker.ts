// TypeScript 7's checker, types and symbols in the shape that `analyze/` asks them in. Each question is a round trip
// to another process, so the answers are kept.
import type { TS } from "../../compiler.js";
import type { Ast, Connection, Sync } from "./connection.js";

function memoized<K, V>(compute: (key: K) => V): (key: K) => V {
  const known = new Map<K, V>();
  return (key) => (known.has(key) ? (known.get(key) as V) : known.set(key, compute(key)).get(key)!);
}

/** What the types and symbols of one checker share. */
interface Registry {
  readonly api: Sync.API;
  readonly project: Sync.Project;
  readonly type: (type: Sync.Type | undefined) => Type | undefined;
  readonly symbol: (symbol: Sync.Symbol | undefined) => Named | undefined;
}

/** A symbol. */
class Named {
  readonly name: string;
  readonly flags: number;
  private declarationsOnce: Ast.Node[] | undefined;

  constructor(
    readonly own: Sync.Symbol,
    private readonly registry: Registry,
  ) {
    this.name = own.name;
    this.flags = own.flags;
  }

  get declarations(): Ast.Node[] {
    return (this.declarationsOnce ??= this.own.declarations.flatMap(
      (each) => each.resolve(this.registry.project) ?? [],
    ));
  }

  get valueDeclaration(): Ast.Node | undefined {
    return this.own.valueDeclaration?.resolve(this.registry.project);
  }

  get exports(): { has(name: Ast.__String): boolean; get(name: Ast.__String): Named | undefined } {
    const table = this.own.getExports();
    return { has: (name) => table.has(name), get: (name) => this.registry.symbol(table.get(name)) };
  }
}

class Type {
  readonly flags: Sync.TypeFlags;
  readonly objectFlags: number | undefined;
  readonly getProperty = memoized((name: string) => this.registry.symbol(this.own.getProperty(name)));
  private typesOnce: Type[] | undefined;

  constructor(
    readonly own: Sync.Type,
    private readonly registry: Registry,
  ) {
    this.flags = own.flags;
    this.objectFlags = own.isObjectType() ? own.objectFlags : undefined;
  }

  get symbol(): Named | undefined {
    return this.registry.symbol(this.own.getSymbol());
  }
  get aliasSymbol(): Named | undefined {
    return this.registry.symbol(this.own.getAliasSymbol());
  }
  get types(): Type[] {
    return (this.typesOnce ??= this.all((this.own as Sync.UnionType).getTypes()));
  }
  get value(): unknown {
    const { value } = this.own as Sync.LiteralType;
    return typeof value === "bigint"
      ? { negative: value < 0n, base10Value: String(value < 0n ? -value : value) }
      : value;
  }
  get target(): Type | undefined {
    return this.own.isTypeReference() ? this.registry.type(this.own.getTarget()) : undefined;
  }
  get typeParameters(): Type[] {
    return this.all((this.own as Sync.InterfaceType).getTypeParameters());
  }
  get outerTypeParameters(): Type[] {
    return this.all((this.own as Sync.InterfaceType).getOuterTypeParameters());
  }
  get elementFlags(): readonly number[] {
    return (this.own as Sync.TupleType).elementFlags;
  }
  get objectType(): Type | undefined {
    return this.registry.type((this.own as Sync.IndexedAccessType).getObjectType());
  }
  get indexType(): Type | undefined {
    return this.registry.type((this.own as Sync.IndexedAccessType).getIndexType());
  }
  /** The `T` of a mapped type whose values are `T[K]`. */
  get modifiersType(): Type | undefined {
    const value = this.own.isMappedType() ? this.own.getTemplateType() : undefined;
    return value?.isIndexedAccessType() ? this.registry.type(value.getObjectType()) : undefined;
  }

  getSymbol(): Named | undefined {
    return this.symbol;
  }
  getProperties(): (Named | undefined)[] {
    return this.own.getProperties().map(this.registry.symbol);
  }
  getCallSignatures(): readonly unknown[] {
    // Both kinds are always asked for, and the API keeps its answers.
    return this.registry.api.batch(
      this.own.getCallSignatures.gen(),
      this.own.getConstructSignatures.gen(),
    )[0];
  }
  getConstructSignatures(): readonly unknown[] {
    return this.own.getConstructSignatures();
  }
  getStringIndexType(): Type | undefined {
    return this.registry.type(this.own.getStringIndexType());
  }
  getNumberIndexType(): Type | undefined {
    return this.registry.type(this.own.getNumberIndexType());
  }

  isUnion(): boolean {
    return this.own.isUnionType();
  }
  isIntersection(): boolean {
    return this.own.isIntersectionType();
  }
  isUnionOrIntersection(): boolean {
    return this.isUnion() || this.isIntersection();
  }
  isLiteral(): boolean {
    return this.isStringLiteral() || this.isNumberLiteral() || this.own.isBigIntLiteralType();
  }
  isStringLiteral(): boolean {
    return this.own.isStringLiteralType();
  }
  isNumberLiteral(): boolean {
    return this.own.isNumberLiteralType();
  }
  isTypeParameter(): boolean {
    return this.own.isTypeParameter();
  }

  private all(types: readonly Sync.Type[]): Type[] {
    return types.map((each) => this.registry.type(each)!);
  }
}

export function checkerOf({ api, sync }: Connection, project: Sync.Project): TS.TypeChecker {
  const own = project.checker;
  const type = memoized((each: Sync.Type | undefined) => each && new Type(each, registry));
  const symbol = memoized((each: Sync.Symbol | undefined) => each && new Named(each, registry));
  const registry: Registry = { api, project, type, symbol };
  const typeAtDeclaration = memoized((of: Named) =>
    memoized((at: Ast.Node) => type(own.getTypeOfSymbolAtLocation(of.own, at))),
  );
  const isGeneric = (of: Type): boolean =>
    of.isUnionOrIntersection() ? of.types.some(isGeneric) : (of.flags & sync.TypeFlags.Instantiable) !== 0;

  const checker: Partial<Record<keyof TS.TypeChecker, (...args: never[]) => unknown>> = {
    getSymbolAtLocation: memoized((node: Ast.Node) => symbol(own.getSymbolAtLocation(node))),
    getShorthandAssignmentValueSymbol: (node: Ast.Node) =>
      symbol(own.getShorthandAssignmentValueSymbol(node)),
    getExportSpecifierLocalTargetSymbol: (node: Ast.Node) =>
      symbol(own.getExportSpecifierLocalTargetSymbol(node)),
    getAliasedSymbol: memoized((alias: Named) => symbol(own.getAliasedSymbol(alias.own))),
    resolveName: (name: string, _: never, meaning: Sync.SymbolFlags) =>
      symbol(own.resolveName(name, meaning)),

    getTypeAtLocation: memoized((node: Ast.Node) => type(own.getTypeAtLocation(node))),
    getTypeFromTypeNode: memoized((node: Ast.TypeNode) => type(own.getTypeFromTypeNode(node))),
    getTypeOfAssignmentPattern: (node: Ast.ObjectLiteralExpression) =>
      type(own.getTypeOfAssignmentPattern(node) ?? own.getAnyType()),
    getTypeOfSymbol: memoized((of: Named) => type(own.getTypeOfSymbol(of.own))),
    getTypeOfSymbolAtLocation: (of: Named, at: Ast.Node) => typeAtDeclaration(of)(at),
    getDeclaredTypeOfSymbol: (of: Named) => type(own.getDeclaredTypeOfSymbol(of.own)),
    getConstantValue: (node: Ast.Node) => own.getConstantValue(node),

    getTypeArguments: memoized((of: Type) => own.getTypeArguments(of.own as Sync.TypeReference).map(type)),
    getPropertiesOfType: (of: Type) => of.getProperties(),
    getPropertyOfType: (of: Type, name: string) => of.getProperty(name),
    getIndexInfosOfType: (of: Type) =>
      of.own.getIndexInfos().map(({ valueType }) => ({ type: type(valueType) })),
    getBaseConstraintOfType: memoized((of: Type) =>
      isGeneric(of) ? type(own.getBaseConstraintOfType(of.own)) : undefined,
    ),
    getNonNullableType: (of: Type) => type(of.own.getNonNullableType()),
    getNullableType: (of: Type, flags: Sync.TypeFlags) => type(own.getNullableType(of.own, flags)),
    isTypeAssignableTo: (source: Type, target: Type) => own.isTypeAssignableTo(source.own, target.own),
    typeToString: memoized((of: Type) => own.typeToString(of.own)),
  };
  return checker as TS.TypeChecker;
}
