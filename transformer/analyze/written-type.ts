// The checker alone cannot tell a layout. `Const<1, u8>` and `Enum<Kind, u8>` must be plain literals to it, so that
// unions narrow, and the `u8` that stores them appears only in the declaration. So each type is analysed together
// with the syntax that it was written as.
import { ts, type TS } from "../compiler.js";
import { constantName, defaultOf } from "../syntax.js";
import {
  basesOf,
  interfaceDeclarations,
  isResolved,
  membersOf,
  ownName,
  symbolAt,
  typeArguments,
  typeOfProperty,
} from "./symbols.js";

/** What each type parameter stands for. */
export type Bindings = ReadonlyMap<TS.Symbol, WrittenType>;

/** A type, and the syntax that it came from, where that is known. */
export interface WrittenType {
  readonly type: TS.Type;
  readonly node?: TS.TypeNode;
  readonly bindings: Bindings;
}

/** A type whose syntax is no alias any more: for `type Tag = Const<1, u8>`, it is `Const<1, u8>` and not `Tag`. */
export interface SpelledType extends WrittenType {
  readonly isSpelledOut: true;
}

const MOST_ALIASES = 200;

type Reference = TS.TypeReferenceNode | TS.ExpressionWithTypeArguments | TS.ImportTypeNode;

export function isReference(node: TS.Node): node is Reference {
  return ts.isTypeReferenceNode(node) || ts.isExpressionWithTypeArguments(node) || ts.isImportTypeNode(node);
}

function keyOf(type: TS.Type): string | undefined {
  return type.isStringLiteral() || type.isNumberLiteral() ? String(type.value) : undefined;
}

export class TypeReader {
  constructor(private readonly checker: TS.TypeChecker) {}

  of(node: TS.TypeNode, bindings: Bindings = new Map()): WrittenType {
    return { type: this.checker.getTypeFromTypeNode(node), node, bindings };
  }

  /** Replaces a type parameter by its argument, alone or as in `T["word"]`. */
  substitute(written: WrittenType): WrittenType {
    const bound = written.type.isTypeParameter() ? written.bindings.get(written.type.symbol) : undefined;
    if (bound) return this.substitute(bound);
    if (!(written.type.flags & ts.TypeFlags.IndexedAccess)) return written;
    const { objectType, indexType } = written.type as TS.IndexedAccessType;
    const [owner, key] = [objectType, indexType].map(
      (type) => this.substitute({ type, bindings: written.bindings }).type,
    );
    const name = keyOf(key);
    const type = name !== undefined && isResolved(owner) && typeOfProperty(this.checker, owner, name);
    return type ? { ...written, type } : written;
  }

  /** Follows the syntax through aliases and type parameters, to where the type is spelled out. */
  spellOut(start: WrittenType): SpelledType {
    let written = this.substitute(start);
    for (let steps = 0; steps < MOST_ALIASES; steps++) {
      const next = written.node && this.step(written.node, written.bindings);
      if (!next) break;
      // The checker has not filled in the type parameters of what only the syntax holds.
      const filledIn = isResolved(written.type) ? written.type : this.substitute(next).type;
      const type = isResolved(filledIn) ? filledIn : written.type;
      written = { type, node: next.node, bindings: new Map([...written.bindings, ...next.bindings]) };
    }
    return { ...written, isSpelledOut: true };
  }

  /** The arguments of a generic class, interface or tuple. */
  argumentsOf(
    written: SpelledType,
    types = typeArguments(this.checker, written.type),
    offset = 0,
  ): WrittenType[] {
    const { node, bindings } = written;
    // After a spread, a tuple's elements no longer line up with its members.
    const isSpread = (element: TS.Node): boolean => element.getText().startsWith("...");
    const elements = node && ts.isTupleTypeNode(node) && !node.elements.some(isSpread) ? node.elements : [];
    const nodes = node && isReference(node) ? node.typeArguments : elements;
    return types.map((type, i) => ({ type, node: nodes?.[i - offset], bindings }));
  }

  /** What the type parameters of a generic interface stand for. */
  bindingsOf(written: SpelledType): Bindings {
    const generic = (written.type as Partial<TS.TypeReference>).target;
    const isSpelled =
      written.node && isReference(written.node) && this.symbolOf(written.node) === written.type.getSymbol();
    const args = this.argumentsOf(
      isSpelled ? written : { ...written, node: undefined },
      undefined,
      generic?.outerTypeParameters?.length,
    );
    const bindings = new Map<TS.Symbol, WrittenType>();
    generic?.typeParameters?.forEach(({ symbol }, i) => {
      const fallback =
        isSpelled && !args[i].node
          ? defaultOf(symbol.declarations?.find(ts.isTypeParameterDeclaration))
          : undefined;
      bindings.set(symbol, fallback ? { ...args[i], node: fallback, bindings: new Map(bindings) } : args[i]);
    });
    return bindings;
  }

  symbolOf(node: Reference): TS.Symbol | undefined {
    const name = ts.isTypeReferenceNode(node)
      ? node.typeName
      : ts.isImportTypeNode(node)
        ? node.qualifier
        : node.expression;
    return name && symbolAt(this.checker, name);
  }

  private step(node: TS.TypeNode, bindings: Bindings): WrittenType | undefined {
    const isReadonly = ts.isTypeOperatorNode(node) && node.operator === ts.SyntaxKind.ReadonlyKeyword;
    if (ts.isParenthesizedTypeNode(node) || ts.isNamedTupleMember(node) || isReadonly)
      return this.of(node.type, bindings);
    if (ts.isConditionalTypeNode(node)) return this.branchOf(node, bindings);
    if (ts.isIndexedAccessTypeNode(node))
      return this.propertyOf(this.of(node.objectType, bindings), this.typeOf(node.indexType, bindings));
    const symbol = isReference(node) ? this.symbolOf(node) : undefined;
    if (!symbol || !isReference(node) || ownName(this.checker, symbol)) return undefined;
    if (symbol.flags & ts.SymbolFlags.TypeParameter) return bindings.get(symbol);

    const alias = symbol.declarations?.find(ts.isTypeAliasDeclaration);
    if (!alias) return undefined;
    const inner = new Map<TS.Symbol, WrittenType>();
    alias.typeParameters?.forEach((parameter, i) => {
      const given = node.typeArguments?.[i];
      const fallback = defaultOf(parameter);
      const argument = given ? this.of(given, bindings) : fallback && this.of(fallback, new Map(inner));
      if (argument) inner.set(this.parameterSymbol(parameter), argument);
    });
    return this.of(alias.type, inner);
  }

  /** The name of a property, which may be computed, as `[Protocol.Tcp]` is. */
  private nameOf(name: TS.PropertyName): string | undefined {
    return ts.isComputedPropertyName(name)
      ? keyOf(this.checker.getTypeAtLocation(name.expression))
      : constantName(name);
  }

  private parameterSymbol(parameter: TS.TypeParameterDeclaration): TS.Symbol {
    return this.checker.getSymbolAtLocation(parameter.name)!;
  }

  private typeOf(node: TS.TypeNode, bindings: Bindings): TS.Type {
    return this.substitute(this.of(node, bindings)).type;
  }

  /** The branch that a test of one literal takes, as in `N extends 64 ? … : …`. */
  private branchOf(node: TS.ConditionalTypeNode, bindings: Bindings): WrittenType | undefined {
    const [tested, bound] = [node.checkType, node.extendsType].map((each) => this.typeOf(each, bindings));
    // Any other type may distribute, or hold an `infer` or a parameter that is not filled in.
    if (![tested, ...membersOf(bound)].every(({ flags }) => flags & ts.TypeFlags.Literal)) return undefined;
    return this.of(this.checker.isTypeAssignableTo(tested, bound) ? node.trueType : node.falseType, bindings);
  }

  /** Where `Owner[Key]` is spelled. A property's symbol cannot tell: mapped types and unions borrow declarations. */
  propertyOf(start: WrittenType, key: TS.Type): WrittenType | undefined {
    const name = keyOf(key);
    // A type that is defined by itself is `any`.
    if (name === undefined || start.type.flags & ts.TypeFlags.Any) return undefined;
    const owner = this.spellOut(start);
    const { node, type } = owner;
    const within = (parts: readonly TS.TypeNode[], bindings: Bindings): WrittenType | undefined => {
      const holders = parts
        .map((part) => this.spellOut(this.of(part, bindings)))
        .filter((part) => !isResolved(part.type) || part.type.getProperty(name));
      return holders.length === 1 ? this.propertyOf(holders[0], key) : undefined;
    };
    if (node && ts.isMappedTypeNode(node)) {
      const bindings = new Map(owner.bindings);
      bindings.set(this.parameterSymbol(node.typeParameter), { type: key, bindings: new Map() });
      return node.type && !node.nameType ? this.of(node.type, bindings) : undefined;
    }
    if (!isResolved(type) || !type.getProperty(name)) return undefined;
    if (node && ts.isIntersectionTypeNode(node)) return within(node.types, owner.bindings);
    if (node && ts.isTupleTypeNode(node)) return this.argumentsOf(owner)[Number(name)];

    const interfaces = interfaceDeclarations(type);
    const bindings = new Map([...owner.bindings, ...this.bindingsOf(owner)]);
    const member = (node && ts.isTypeLiteralNode(node) ? [node] : interfaces)
      .flatMap(({ members }) => members.filter(ts.isPropertySignature))
      .find((each) => this.nameOf(each.name) === name);
    return member ? member.type && this.of(member.type, bindings) : within(basesOf(interfaces), bindings);
  }
}
