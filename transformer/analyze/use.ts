// `Const` and `Enum` must be plain literals to the checker, so their storage is in the declaration only.
// Each type is therefore analysed along with the syntax that it came from.
import { ts, type TS } from "../compiler.js";
import { constantName } from "../syntax.js";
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
export type Bindings = ReadonlyMap<TS.Symbol, Use>;

/** A type as it is used in one place. */
export interface Use {
  readonly type: TS.Type;
  readonly node?: TS.TypeNode;
  readonly bindings: Bindings;
}

const MOST_ALIASES = 200;

type Reference = TS.TypeReferenceNode | TS.ExpressionWithTypeArguments | TS.ImportTypeNode;

export function isReference(node: TS.Node): node is Reference {
  return ts.isTypeReferenceNode(node) || ts.isExpressionWithTypeArguments(node) || ts.isImportTypeNode(node);
}

function keyOf(type: TS.Type): string | undefined {
  return type.isStringLiteral() || type.isNumberLiteral() ? String(type.value) : undefined;
}

export class Uses {
  constructor(private readonly checker: TS.TypeChecker) {}

  of(node: TS.TypeNode, bindings: Bindings = new Map()): Use {
    return { type: this.checker.getTypeFromTypeNode(node), node, bindings };
  }

  /** Replaces a type parameter by its argument, alone or as in `T["word"]`. */
  substitute(use: Use): Use {
    const bound = use.type.isTypeParameter() ? use.bindings.get(use.type.symbol) : undefined;
    if (bound) return this.substitute(bound);
    if (!(use.type.flags & ts.TypeFlags.IndexedAccess)) return use;
    const { objectType, indexType } = use.type as TS.IndexedAccessType;
    const [owner, key] = [objectType, indexType].map(
      (type) => this.substitute({ type, bindings: use.bindings }).type,
    );
    const name = keyOf(key);
    const type = name !== undefined && isResolved(owner) && typeOfProperty(this.checker, owner, name);
    return type ? { ...use, type } : use;
  }

  /** The use, with its syntax followed through aliases to where the type is spelled out. */
  follow(start: Use): Use {
    let use = this.substitute(start);
    for (let steps = 0; steps < MOST_ALIASES; steps++) {
      const next = use.node && this.step(use.node, use.bindings);
      if (!next) break;
      // The checker has not filled in the type parameters of what only the syntax holds.
      const filledIn = isResolved(use.type) ? use.type : this.substitute(next).type;
      const type = isResolved(filledIn) ? filledIn : use.type;
      use = { type, node: next.node, bindings: new Map([...use.bindings, ...next.bindings]) };
    }
    return use;
  }

  /** The arguments of a generic class, interface or tuple. `use` has been followed. */
  argumentsOf(use: Use, types = typeArguments(this.checker, use.type), offset = 0): Use[] {
    const { node, bindings } = use;
    // After a spread, a tuple's elements no longer line up with its members.
    const isSpread = (element: TS.Node): boolean => element.getText().startsWith("...");
    const elements = node && ts.isTupleTypeNode(node) && !node.elements.some(isSpread) ? node.elements : [];
    const nodes = node && isReference(node) ? node.typeArguments : elements;
    return types.map((type, i) => ({ type, node: nodes?.[i - offset], bindings }));
  }

  /** What the type parameters of a generic interface stand for. `use` has been followed. */
  bindingsOf(use: Use): Bindings {
    const target = (use.type as Partial<TS.TypeReference>).target;
    const isSpelled = use.node && isReference(use.node) && this.symbolOf(use.node) === use.type.getSymbol();
    const args = this.argumentsOf(
      isSpelled ? use : { ...use, node: undefined },
      undefined,
      target?.outerTypeParameters?.length,
    );
    const bindings = new Map<TS.Symbol, Use>();
    target?.typeParameters?.forEach(({ symbol }, i) => {
      const fallback =
        isSpelled && !args[i].node
          ? symbol.declarations?.find(ts.isTypeParameterDeclaration)?.default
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

  private step(node: TS.TypeNode, bindings: Bindings): Use | undefined {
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
    const inner = new Map<TS.Symbol, Use>();
    alias.typeParameters?.forEach((parameter, i) => {
      const given = node.typeArguments?.[i];
      const argument = given
        ? this.of(given, bindings)
        : parameter.default && this.of(parameter.default, new Map(inner));
      if (argument) inner.set(this.parameterSymbol(parameter), argument);
    });
    return this.of(alias.type, inner);
  }

  private parameterSymbol(parameter: TS.TypeParameterDeclaration): TS.Symbol {
    return this.checker.getSymbolAtLocation(parameter.name)!;
  }

  private typeOf(node: TS.TypeNode, bindings: Bindings): TS.Type {
    return this.substitute(this.of(node, bindings)).type;
  }

  /** The branch that a test of one literal takes, as in `N extends 64 ? … : …`. */
  private branchOf(node: TS.ConditionalTypeNode, bindings: Bindings): Use | undefined {
    const [tested, bound] = [node.checkType, node.extendsType].map((each) => this.typeOf(each, bindings));
    // Any other type may distribute, or hold an `infer` or a parameter that is not filled in.
    if (![tested, ...membersOf(bound)].every(({ flags }) => flags & ts.TypeFlags.Literal)) return undefined;
    return this.of(this.checker.isTypeAssignableTo(tested, bound) ? node.trueType : node.falseType, bindings);
  }

  /** Where `Owner[Key]` is spelled. A property's symbol cannot tell: mapped types and unions borrow declarations. */
  private propertyOf(start: Use, key: TS.Type): Use | undefined {
    const name = keyOf(key);
    // A type that is defined by itself is `any`.
    if (name === undefined || start.type.flags & ts.TypeFlags.Any) return undefined;
    const owner = this.follow(start);
    const { node, type } = owner;
    const within = (parts: readonly TS.TypeNode[], bindings: Bindings): Use | undefined => {
      const holders = parts
        .map((part) => this.follow(this.of(part, bindings)))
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
      .find((each) => constantName(each.name) === name);
    return member ? member.type && this.of(member.type, bindings) : within(basesOf(interfaces), bindings);
  }
}
