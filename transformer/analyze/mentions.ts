// Finds the layout or the field that a name in the source stands for.
import { ts, type TS } from "../compiler.js";
import type { Node } from "../layout/model.js";
import { unordered, valueTypeOf } from "../layout/queries.js";
import { accessedName, constantName, isAccess, isPatternAssignee, unwrap } from "../syntax.js";
import type { Tools } from "./facts.js";
import { outermostModifier } from "./modifiers.js";
import {
  constantAt,
  constraintOf,
  ownName,
  presentMembers,
  specOf,
  symbolAt,
  typeArguments,
} from "./symbols.js";
import { isReference, type WrittenType } from "./written-type.js";

/** A layout, or why a type that is meant as one has none. */
export interface Named {
  readonly name: string;
  readonly layout: Node | "generic" | "faulty";
}

/** The way from a layout to a value inside it. A step is a field's name, or `undefined` for an item of a list. */
export interface Route {
  readonly from: Node;
  readonly steps: readonly (string | undefined)[];
}

export interface FieldMention {
  readonly field: string;
  /** The struct that has the field, or each of them where the type is a union. */
  readonly owners: readonly Named[];
  /** How the code got to the owner, from the outermost layout first. */
  readonly routes: readonly Route[];
}

/** Names may be defined by one another, in a program that is being typed. */
const MOST_STEPS = 32;

/** `ns.Udp<T>` for its `Udp`. */
function referenceNamedBy(name: TS.Node): TS.TypeNode | undefined {
  const { parent } = name;
  const isLast = ts.isQualifiedName(parent)
    ? parent.right === name
    : ts.isPropertyAccessExpression(parent) && parent.name === name;
  const holder = isLast ? parent.parent : parent;
  return isReference(holder) ? holder : undefined;
}

function isTypeDeclaration(node: TS.Node): node is TS.InterfaceDeclaration | TS.TypeAliasDeclaration {
  return ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node);
}

/** The syntax of a union is not that of one member. */
function narrowed(written: WrittenType, type: TS.Type): WrittenType {
  return type === written.type ? written : { type, bindings: new Map() };
}

/** The access, binding element or other construct in which `name` names a property. */
function siteOf(name: TS.Node): TS.Node | undefined {
  const { parent } = name;
  if (ts.isElementAccessExpression(parent))
    return parent.argumentExpression === name && !ts.isIdentifier(name) ? parent : undefined;
  if (ts.isLiteralTypeNode(parent))
    return ts.isIndexedAccessTypeNode(parent.parent) ? parent.parent : undefined;
  if (ts.isBindingElement(parent)) {
    const isKey = (parent.propertyName ?? parent.name) === name && !parent.dotDotDotToken;
    return isKey && ts.isObjectBindingPattern(parent.parent) ? parent : undefined;
  }
  return (parent as TS.NamedDeclaration).name === name ? parent : undefined;
}

export class Mentions {
  private readonly checker: TS.TypeChecker;

  constructor(private readonly tools: Tools) {
    this.checker = tools.program.getTypeChecker();
  }

  layoutAt(name: TS.Node): Named | undefined {
    const { checker, tools } = this;
    const symbol = ts.isIdentifier(name) ? symbolAt(checker, name) : undefined;
    const declaration = symbol?.declarations?.find(isTypeDeclaration);
    if (!symbol || !declaration || ownName(checker, symbol)) return undefined;
    const reference = referenceNamedBy(name);
    const isType = reference || isTypeDeclaration(name.parent) || ts.isImportOrExportSpecifier(name.parent);
    // A variable may have the name of a type.
    if (symbol.flags & ts.SymbolFlags.Value && !isType) return undefined;
    const written = reference ? tools.layouts.reader.of(reference) : this.declared(declaration);
    const named = this.analyze(written, name);
    if (typeof named.layout === "string") return this.isStruct(written.type) ? named : undefined;
    // The size of a tuple or an option depends on the struct around it, so their aliases have none to show.
    if (!["struct", "tagged"].includes(unordered(named.layout).kind)) return undefined;
    return ts.isTypeAliasDeclaration(declaration) ? { ...named, name: declaration.name.text } : named;
  }

  fieldAt(name: TS.Node): FieldMention | undefined {
    const site = ts.isIdentifier(name) || ts.isStringLiteralLike(name) ? siteOf(name) : undefined;
    const field = site && (name as TS.Identifier | TS.StringLiteralLike).text;
    const holder = site && this.tools.fieldNames.has(field) && this.holderAt(site);
    if (!holder || field === undefined) return undefined;
    const members = presentMembers(constraintOf(this.checker, holder.type));
    const owners = members.flatMap((type) => {
      const owner = this.ownerOf(narrowed(holder, type), field);
      const named = owner && this.analyze(owner, name);
      // An instance that is not spelled here may lack nothing but the storage of a `Const` among its arguments.
      const isUnspelled = owner && !owner.node && typeArguments(this.checker, owner.type).length > 0;
      return !named || (named.layout === "faulty" && isUnspelled) ? [] : [named];
    });
    return owners.length > 0 ? { field, owners, routes: this.routesTo(this.sourceOf(site)) } : undefined;
  }

  /** The first name or type argument in `file` whose layout has this problem, which lies in another file. */
  causeOf(file: TS.SourceFile, problem: { file: TS.SourceFile; messageText: unknown }): TS.Node | undefined {
    const { layouts, interfaces } = this.tools;
    const leadsThere = (written: WrittenType, at: TS.Node): TS.Node | undefined =>
      layouts
        .analyzeAlone(written, at)
        .problems.some(
          (each) => each.message === problem.messageText && each.at.getSourceFile() === problem.file,
        )
        ? at
        : undefined;
    const visit = (node: TS.Node): TS.Node | undefined => {
      if (ts.isInterfaceDeclaration(node))
        return interfaces.isLayout(node) ? leadsThere(this.declared(node), node.name) : undefined;
      const argument = ts.isCallExpression(node) ? node.typeArguments?.[0] : undefined;
      return (argument && leadsThere(layouts.reader.of(argument), argument)) ?? ts.forEachChild(node, visit);
    };
    return visit(file);
  }

  private declared(declaration: TS.InterfaceDeclaration | TS.TypeAliasDeclaration): WrittenType {
    const node = ts.isTypeAliasDeclaration(declaration) ? declaration.type : undefined;
    return { type: this.checker.getTypeAtLocation(declaration.name), node, bindings: new Map() };
  }

  private isStruct(type: TS.Type): boolean {
    const declaration = type.getSymbol()?.declarations?.find(ts.isInterfaceDeclaration);
    return declaration !== undefined && this.tools.interfaces.isLayout(declaration);
  }

  private analyze(written: WrittenType, at: TS.Node): Named {
    const { layout, problems } = this.tools.layouts.analyze(written, at);
    if (layout) return { name: valueTypeOf(layout).name, layout };
    const isGeneric = problems.some(({ code }) => code === "unresolved-type");
    const name = written.type.getSymbol()?.name ?? this.checker.typeToString(written.type);
    return { name, layout: isGeneric ? "generic" : "faulty" };
  }

  /** The type whose property is named at a site. */
  private holderAt(site: TS.Node): WrittenType | undefined {
    const { checker } = this;
    const { parent } = site;
    if (isAccess(site)) return this.typeOf(site.expression);
    if (ts.isIndexedAccessTypeNode(site)) return this.tools.layouts.reader.of(site.objectType);
    if (ts.isInterfaceDeclaration(parent)) return this.declared(parent);
    let type: TS.Type | undefined;
    if (ts.isBindingElement(site)) type = checker.getTypeAtLocation(parent);
    else if (ts.isObjectLiteralExpression(parent))
      type = isPatternAssignee(parent)
        ? checker.getTypeOfAssignmentPattern(parent)
        : checker.getContextualType(parent);
    return type && { type, bindings: new Map() };
  }

  /** With the syntax of the type where that is at hand, since only it says how a `Const` or an `Enum` is stored. */
  private typeOf(expression: TS.Expression): WrittenType {
    const { checker } = this;
    const type = checker.getTypeAtLocation(expression);
    const declaration = checker.getSymbolAtLocation(expression)?.valueDeclaration;
    const { type: annotation, initializer = expression } = (declaration ??
      {}) as Partial<TS.VariableDeclaration>;
    const node =
      annotation ?? (ts.isCallExpression(initializer) ? initializer.typeArguments?.[0] : undefined);
    return {
      type,
      node: node && checker.getTypeFromTypeNode(node) === type ? node : undefined,
      bindings: new Map(),
    };
  }

  /** The struct that declares or inherits a property. `Plain<T>`, `Pick<T, K>` and their like stand for their `T`. */
  private ownerOf(holder: WrittenType, field: string): WrittenType | undefined {
    const { checker } = this;
    const declarationIn = (type: TS.Type): TS.Declaration | undefined =>
      checker.getPropertyOfType(type, field)?.declarations?.[0];
    // `Big<T>` is an intersection.
    const isOwner = (type: TS.Type): boolean =>
      declarationIn(type) !== undefined &&
      (this.isStruct(type) || (type.isIntersection() && outermostModifier(checker, type) !== undefined));
    if (isOwner(holder.type)) return holder;
    // TypeScript 4.9 gives the properties of a type that filters its keys no declaration.
    const declaration = declarationIn(holder.type);
    const argument = holder.type.aliasTypeArguments?.find(
      (type) => isOwner(type) && (!declaration || declarationIn(type) === declaration),
    );
    if (argument) return { type: argument, bindings: new Map() };
    const home = declaration?.parent;
    const isLayout = home && ts.isInterfaceDeclaration(home) && this.tools.interfaces.isLayout(home);
    return isLayout ? this.declared(home) : undefined;
  }

  /** The expression or binding element that gives the object whose property is taken at a site. */
  private sourceOf(site: TS.Node): TS.Expression | TS.BindingElement | undefined {
    if (isAccess(site)) return site.expression;
    const holder = ts.isBindingElement(site) ? site.parent.parent : undefined;
    if (!holder || ts.isParameter(holder)) return undefined;
    return ts.isBindingElement(holder) ? holder : holder.initializer;
  }

  /** Follows accesses, patterns, constants and loops outwards. What holds a struct may set its byte order. */
  private routesTo(start: TS.Expression | TS.BindingElement | undefined): Route[] {
    const routes: Route[] = [];
    const steps: (string | undefined)[] = [];
    for (let value = start, count = 0; value && count < MOST_STEPS; count++) {
      const node = ts.isBindingElement(value) ? value : unwrap(value);
      const isBinding = ts.isBindingElement(node);
      if (steps.length > 0) {
        const written = isBinding
          ? { type: this.checker.getTypeAtLocation(node.name), bindings: new Map() }
          : this.typeOf(node);
        const [type, ...others] = presentMembers(written.type);
        const isStruct = type && others.length === 0 && specOf(this.checker, type, "~struct");
        const from = isStruct && this.tools.layouts.analyze(narrowed(written, type), node).layout;
        if (from) routes.unshift({ from, steps: [...steps] });
      }
      if (isBinding || isAccess(node)) {
        steps.unshift(isBinding ? constantName(node.propertyName ?? node.name) : accessedName(node));
        value = this.sourceOf(node);
        continue;
      }
      const constant = constantAt(this.checker, node);
      const statement = constant?.parent.parent;
      const isItem = statement !== undefined && ts.isForOfStatement(statement);
      if (isItem) steps.unshift(undefined);
      value = isItem ? statement.expression : constant?.initializer;
    }
    return routes;
  }
}
