// What a file's variables refer to, and whether they can change.
import { ts, type TS } from "../compiler.js";
import {
  effectsOf,
  forEachPart,
  isFunctionLiteral,
  isPatternAssignee,
  isPlainAssignment,
  isTypeOnly,
  isWritten,
  literalValue,
  unwrap,
  wrapped,
} from "../syntax.js";
import { visitNear } from "./near.js";
import { countBefore } from "./search.js";
import { isNullish, membersOf, partsOf, presentMembers, typeOfProperty } from "./symbols.js";

/** Beyond this many names, one walk is quicker than a search of the text for each. */
const MOST_SEARCHES = 40;

function givesPrimitive(expression: TS.Expression): boolean {
  const node = unwrap(expression);
  if (isPlainAssignment(node)) return givesPrimitive(node.right);
  if (ts.isBinaryExpression(node))
    return !/^(&&|\|\||\?\?|,)/.test(ts.tokenToString(node.operatorToken.kind)!);
  return ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node) || ts.isNumericLiteral(node);
}

function isPropertyName(node: TS.Identifier): boolean {
  return ts.isPropertyAccessExpression(node.parent) && node.parent.name === node;
}

export function enclosingCode(node: TS.Node): TS.Node | undefined {
  return ts.findAncestor(node.parent, (each) => ts.isFunctionLike(each) || ts.isClassLike(each));
}

/** The parameter or variable declaration that a name, perhaps within a pattern, belongs to. */
export function ownerOf(declaration: TS.Node): TS.Node {
  return ts.findAncestor(declaration, (each) => ts.isParameter(each) || ts.isVariableDeclaration(each))!;
}

/** The block, loop or function in which a parameter, `let` or `const` is visible. */
export function scopeOf(declaration: TS.Node): TS.Node {
  const owner = ownerOf(declaration);
  if (ts.isParameter(owner) || ts.isCatchClause(owner.parent)) return owner.parent;
  const statement = owner.parent.parent;
  if (!ts.isVariableStatement(statement)) return statement;
  return ts.isCaseClause(statement.parent) || ts.isDefaultClause(statement.parent)
    ? statement.parent.parent
    : statement.parent;
}

export class Variables {
  private byNameOnce: Map<string, TS.Identifier[]> | undefined;
  private searches = 0;
  private readonly declared = new Map<string, boolean>();
  private readonly writesByDeclaration = new Map<TS.Node, TS.Identifier[]>();
  /** Those that `keyOf` has given, by position. Another file may declare them. */
  readonly enumValues = new Map<number, number | string>();

  constructor(
    private readonly file: TS.SourceFile,
    private readonly program: TS.Program,
  ) {}

  private get byName(): Map<string, TS.Identifier[]> {
    if (this.byNameOnce) return this.byNameOnce;
    const byName = new Map<string, TS.Identifier[]>();
    const visit = (node: TS.Node): void => {
      if (ts.isIdentifier(node)) {
        if (isPropertyName(node)) return;
        const { text } = node;
        const named = byName.get(text);
        if (named) named.push(node);
        else byName.set(text, [node]);
      } else if (!isTypeOnly(node)) forEachPart(node, visit);
    };
    visit(this.file);
    return (this.byNameOnce = byName);
  }

  /** As `byName`, but it spares a walk over the whole of a file that has only a few sites. */
  private named(name: string): TS.Identifier[] {
    if (this.byNameOnce || ++this.searches > MOST_SEARCHES) return this.byName.get(name) ?? [];
    const found: TS.Identifier[] = [];
    visitNear(this.file, new RegExp(`(?<![\\w$])${name.replaceAll("$", "\\$")}(?![\\w$])`), (node) => {
      if (ts.isIdentifier(node) && node.text === name && !isPropertyName(node)) found.push(node);
      return !isTypeOnly(node);
    });
    return found;
  }

  private get checker(): TS.TypeChecker {
    return this.program.getTypeChecker();
  }

  isMentioned(name: string): boolean {
    return this.named(name).length > 0;
  }

  /** Whether the file may give this name a meaning of its own. */
  isDeclared(name: string): boolean {
    if (!this.declared.has(name))
      this.declared.set(
        name,
        this.named(name).some((node) => (node.parent as TS.NamedDeclaration).name === node),
      );
    return this.declared.get(name)!;
  }

  /** Every other use of a declared name within its scope, whatever it refers to. Needs no checker. */
  mentions(name: TS.Identifier): TS.Identifier[] {
    const scope = scopeOf(name);
    const all = this.byName.get(name.text) ?? [];
    // They are in source order, and a common name may have thousands.
    const start = countBefore(all, ({ pos }) => pos < scope.pos);
    const found: TS.Identifier[] = [];
    for (let i = start; i < all.length && all[i].end <= scope.end; i++)
      if (all[i] !== name) found.push(all[i]);
    return found;
  }

  /** Every other identifier of the file that is spelled like this one. Needs no checker. */
  usesOfName(name: TS.Identifier): TS.Identifier[] {
    return this.byName.get(name.text)?.filter((each) => each !== name) ?? [];
  }

  /** Every other mention of the variable that `name` declares. */
  references(name: TS.Identifier): TS.Identifier[] {
    const symbol = this.checker.getSymbolAtLocation(name);
    return this.mentions(name).filter((node) => this.symbolOf(node) === symbol);
  }

  /** The initializer of a variable that is never assigned to. */
  constantValue(node: TS.Expression): TS.Expression | undefined {
    const declaration = this.isConstant(node) ? this.declarationOf(node)?.parent : undefined;
    return declaration && ts.isVariableDeclaration(declaration) ? declaration.initializer : undefined;
  }

  /** The function of this file that a name always stands for. */
  functionOf(node: TS.Expression): TS.FunctionLikeDeclaration | undefined {
    if (!ts.isIdentifier(node)) return undefined;
    const constant = this.constantValue(node);
    const value = constant && unwrap(constant);
    if (value) return isFunctionLiteral(value) ? value : undefined;
    const declarations = this.symbolOf(node)?.declarations?.filter(ts.isFunctionDeclaration);
    const declaration = declarations?.find((each) => each.body && each.getSourceFile() === this.file);
    return declaration?.name && !this.isReplaced(declaration.name) ? declaration : undefined;
  }

  /** The checker refuses to assign to a function, but not behind a cast. */
  private isReplaced(name: TS.Identifier): boolean {
    if (!this.writesByDeclaration.has(name))
      this.writesByDeclaration.set(name, this.usesOfName(name).filter(isWritten));
    return this.writesByDeclaration.get(name)!.length > 0;
  }

  /** Whether a variable only ever holds what literals and arithmetic give, whatever its type says. */
  isPrimitive(node: TS.Expression): boolean {
    const writes = this.writesTo(node);
    const declaration = writes && this.declarationOf(node)?.parent;
    if (!declaration || !ts.isVariableDeclaration(declaration) || !declaration.initializer) return false;
    return (
      givesPrimitive(declaration.initializer) &&
      writes.every(
        (each) => !isPatternAssignee(each) && givesPrimitive(wrapped(each).parent as TS.Expression),
      )
    );
  }

  /** Whether an expression is a local variable that is never assigned to, so reading it twice is harmless. */
  isConstant(node: TS.Expression): boolean {
    return this.writesTo(node)?.length === 0;
  }

  /** Whether an expression is a local variable that no getter could change by being called here. */
  isStable(node: TS.Expression): boolean {
    const writes = this.writesTo(node);
    if (!writes || writes.length === 0) return writes !== undefined;
    const code = enclosingCode(this.declarationOf(node)!);
    return [node, ...writes].every((each) => enclosingCode(each) === code);
  }

  isNumber(node: TS.Expression): boolean {
    const type = this.checker.getTypeAtLocation(node);
    return membersOf(type).every((member) =>
      partsOf(member).some((part) => part.flags & ts.TypeFlags.NumberLike),
    );
  }

  /** The keys that the `case` of a value may be, by its type. */
  casesOf(node: TS.Expression): string[] {
    const cases = presentMembers(this.checker.getTypeAtLocation(node))
      .flatMap((member) => typeOfProperty(this.checker, member, "case") ?? [])
      .flatMap(membersOf);
    return cases.flatMap((type) => (type.isLiteral() ? `${type.value as string | number}` : []));
  }

  /** The value of a literal, or of a member of an enum. */
  keyOf(expression: TS.Expression): number | string | undefined {
    const literal = literalValue(expression);
    if (literal !== undefined || !ts.isPropertyAccessExpression(expression) || effectsOf(expression))
      return typeof literal === "bigint" ? undefined : literal;
    const member = this.checker.getSymbolAtLocation(expression)?.valueDeclaration;
    const value = member && ts.isEnumMember(member) ? this.checker.getConstantValue(member) : undefined;
    if (value !== undefined) this.enumValues.set(expression.pos, value);
    return value;
  }

  /** Whether the checker has proved that a variable is not undefined here. */
  isProvedPresent(node: TS.Identifier): boolean {
    const { strict, strictNullChecks } = this.program.getCompilerOptions();
    const isChecked = strictNullChecks ?? strict ?? Number.parseInt(ts.version) >= 6;
    // Under `!`, a variable's type loses its undefined.
    return (
      isChecked &&
      !ts.isNonNullExpression(node.parent) &&
      !membersOf(this.checker.getTypeAtLocation(node)).some(isNullish)
    );
  }

  private symbolOf(node: TS.Identifier): TS.Symbol | undefined {
    const { parent } = node;
    if (ts.isShorthandPropertyAssignment(parent) && parent.name === node)
      return this.checker.getShorthandAssignmentValueSymbol(parent);
    return ts.isExportSpecifier(parent)
      ? this.checker.getExportSpecifierLocalTargetSymbol(parent)
      : this.checker.getSymbolAtLocation(node);
  }

  /** The name that declares a parameter, `let` or `const` of this file, if other files cannot assign to it. */
  declarationOf(node: TS.Expression): TS.Identifier | undefined {
    const declaration = ts.isIdentifier(node) ? this.symbolOf(node)?.valueDeclaration : undefined;
    if (!declaration || declaration.getSourceFile() !== this.file) return undefined;
    if (
      !ts.isParameter(declaration) &&
      !ts.isVariableDeclaration(declaration) &&
      !ts.isBindingElement(declaration)
    )
      return undefined;
    const flags = ts.getCombinedNodeFlags(declaration);
    const owner = ownerOf(declaration);
    const isShared =
      ts.getCombinedModifierFlags(declaration) & (ts.ModifierFlags.Export | ts.ModifierFlags.Ambient);
    const isLocalLet =
      flags & ts.NodeFlags.Let && !isShared && (ts.isExternalModule(this.file) || enclosingCode(declaration));
    const isSingle = this.symbolOf(node as TS.Identifier)?.declarations?.length === 1;
    return isSingle && (ts.isParameter(owner) || flags & ts.NodeFlags.Const || isLocalLet)
      ? (declaration.name as TS.Identifier)
      : undefined;
  }

  /** Undefined for anything but a local variable that only this file can assign to. */
  writesTo(node: TS.Expression): TS.Identifier[] | undefined {
    const name = this.isMentioned("eval") ? undefined : this.declarationOf(node);
    if (!name) return undefined;
    if (!this.writesByDeclaration.has(name)) {
      // By name alone: taking a shadowing variable's write for this one's only costs an optimisation.
      this.writesByDeclaration.set(name, this.mentions(name).filter(isWritten));
    }
    return this.writesByDeclaration.get(name);
  }
}
