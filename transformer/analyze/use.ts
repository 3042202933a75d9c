// `Const` and `Enum` must be plain literals to the checker, so their storage is in the declaration only.
// Each type is therefore analysed along with the syntax that it came from.
import { ts, type TS } from "../compiler.js";
import {
  isNullish,
  membersOf,
  ownName,
  partsOf,
  specOf,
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

/** One of nocopy's field types, and its arguments. */
export interface Application {
  readonly name: string;
  readonly args: readonly Use[];
}

const MODIFIERS = new Set(["Big", "Little", "Wrapping", "NonZero", "Option"]);
const MOST_ALIASES = 200;

type Reference = TS.TypeReferenceNode | TS.ExpressionWithTypeArguments | TS.ImportTypeNode;

function isReference(node: TS.Node): node is Reference {
  return ts.isTypeReferenceNode(node) || ts.isExpressionWithTypeArguments(node) || ts.isImportTypeNode(node);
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
    const type =
      key.isStringLiteral() && this.isResolved(owner) && typeOfProperty(this.checker, owner, key.value);
    return type ? { ...use, type } : use;
  }

  /** The use, with its syntax followed through aliases to where the type is spelled out. */
  follow(start: Use): Use {
    let use = this.substitute(start);
    const { type } = use;
    for (let steps = 0; steps < MOST_ALIASES; steps++) {
      const next = use.node && this.step(use.node, use.bindings);
      if (!next) break;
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

  /** The field type that this is, if it is one. `use` has been followed. */
  applicationOf(use: Use): Application | undefined {
    const spelled = use.node && isReference(use.node) ? use.node : undefined;
    const symbol = spelled && this.symbolOf(spelled);
    const name = ownName(this.checker, symbol);
    const argument = (i: number): Use => this.of(spelled!.typeArguments![i], use.bindings);
    if ((name === "Const" || name === "Enum") && spelled?.typeArguments?.length === 2) {
      return {
        name,
        args: [
          this.isResolved(use.type) ? { type: use.type, bindings: use.bindings } : argument(0),
          argument(1),
        ],
      };
    }

    const spec = this.modifierOf(use.type) ?? specOf(this.checker, use.type, "~field");
    const [head, ...rest] = spec && !spec.isStringLiteral() ? typeArguments(this.checker, spec) : [spec];
    const tagged = head?.isStringLiteral() ? head.value : undefined;
    if (name && MODIFIERS.has(name) && name !== tagged && spelled?.typeArguments) {
      // A modifier leaves no mark on a literal.
      return { name, args: [this.isResolved(use.type) ? { ...argument(0), type: use.type } : argument(0)] };
    }
    if (tagged === undefined) return undefined;
    const isSpelled = (name ?? symbol?.name) === tagged;
    return {
      name: tagged,
      args: this.argumentsOf(isSpelled ? use : { ...use, node: undefined }, rest as TS.Type[]),
    };
  }

  private isResolved(type: TS.Type): boolean {
    return membersOf(type).every((member) =>
      partsOf(member).every((part) => !(part.flags & ts.TypeFlags.Instantiable)),
    );
  }

  private modifiersOf(type: TS.Type): TS.Type[] {
    const [first, ...others] = membersOf(type).filter((member) => !isNullish(member));
    return (first ? partsOf(first) : [])
      .filter((part) => ownName(this.checker, part.getSymbol()) === "Modifier")
      .filter((part) => others.every((other) => partsOf(other).includes(part)))
      .map((part) => typeArguments(this.checker, part)[0]);
  }

  /** The outermost modifier is the one whose argument has all the others. */
  private modifierOf(type: TS.Type): TS.Type | undefined {
    const depth = (spec: TS.Type): number => this.modifiersOf(typeArguments(this.checker, spec)[1]).length;
    return this.modifiersOf(type).sort((a, b) => depth(b) - depth(a))[0];
  }

  private symbolOf(node: Reference): TS.Symbol | undefined {
    const name = ts.isTypeReferenceNode(node)
      ? node.typeName
      : ts.isImportTypeNode(node)
        ? node.qualifier
        : node.expression;
    return name && symbolAt(this.checker, name);
  }

  private step(node: TS.TypeNode, bindings: Bindings): Omit<Use, "type"> | undefined {
    const isReadonly = ts.isTypeOperatorNode(node) && node.operator === ts.SyntaxKind.ReadonlyKeyword;
    if (ts.isParenthesizedTypeNode(node) || ts.isNamedTupleMember(node) || isReadonly)
      return { node: node.type, bindings };
    if (ts.isIndexedAccessTypeNode(node)) return this.stepIntoProperty(node, bindings);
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
      if (argument) inner.set(this.checker.getTypeAtLocation(parameter).symbol, argument);
    });
    return { node: alias.type, bindings: inner };
  }

  /** Follows `Header["kind"]` to that property's declaration. */
  private stepIntoProperty(
    node: TS.IndexedAccessTypeNode,
    bindings: Bindings,
  ): Omit<Use, "type"> | undefined {
    const owner = this.follow(this.of(node.objectType, bindings));
    const name = this.substitute(this.of(node.indexType, bindings)).type;
    const declaration = name.isStringLiteral()
      ? owner.type.getProperty(name.value)?.declarations?.[0]
      : undefined;
    if (!declaration || !ts.isPropertySignature(declaration)) return undefined;
    return { node: declaration.type, bindings: new Map([...owner.bindings, ...this.bindingsOf(owner)]) };
  }
}
