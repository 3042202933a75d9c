// Whether a piece of code can change a byte of any buffer. Whatever is not known to be harmless is taken to.
import { ts, type TS } from "../compiler.js";
import {
  accessedName,
  forEachPart,
  hasDescendant,
  isAccess,
  isAssignment,
  isFunctionLiteral,
  isPatternAssignee,
  isPlainAssignment,
  isTypeOnly,
  isWritten,
  linksOf,
  unwrap,
  wrapped,
  type Access,
} from "../syntax.js";
import { Assignees } from "./assignees.js";
import { HarmlessTypes } from "./harmless-types.js";
import { baseOf, type ProgramMembers } from "./program-members.js";
import { symbolAt } from "./symbols.js";
import { isCallable, isGlobal } from "./type-kinds.js";
import type { Variables } from "./variables.js";

// The operators that never turn an object into a primitive, which would call its `valueOf`.
const KEEPS_OBJECTS = /^(===|!==|=|,|in|instanceof|(&&|\|\||\?\?)=?)$/;

export class Effects {
  private readonly types: HarmlessTypes;
  private readonly assignees: Assignees;
  private readonly verdicts = new Map<TS.Node, boolean>();
  /** The functions that the code being examined has reached. */
  private reached = new Set<TS.Node>();
  private root: TS.Node;

  constructor(
    private readonly file: TS.SourceFile,
    private readonly checker: TS.TypeChecker,
    private readonly members: ProgramMembers,
    private readonly variables: Variables,
    /** Makes the question only whether a buffer can be detached or resized, which no assignment does. */
    private readonly allowsWrites = false,
  ) {
    this.types = new HarmlessTypes(checker, members);
    this.assignees = new Assignees(checker, this.types, members, variables);
    this.root = file;
  }

  changesNoByte(code: TS.Node): boolean {
    if (!this.verdicts.has(code)) {
      this.root = code;
      this.reached = new Set([code]);
      let mayWrite = false;
      for (const each of this.reached) mayWrite ||= this.mayWrite(each);
      this.verdicts.set(code, !mayWrite);
    }
    return this.verdicts.get(code)!;
  }

  private readonly mayWrite = (node: TS.Node): boolean =>
    !isTypeOnly(node) && (!this.isHarmless(node) || (forEachPart(node, this.mayWrite) ?? false));

  /** Judges what a node does itself, and not what its parts do. */
  private isHarmless(node: TS.Node): boolean {
    const { types } = this;
    if (isAccess(node)) return this.isHarmlessAccess(node);
    if (ts.isCallExpression(node) || ts.isNewExpression(node)) return this.isHarmlessCall(node);
    if (ts.isBinaryExpression(node)) return this.isHarmlessOperation(node);
    if (ts.isTemplateSpan(node) || ts.isComputedPropertyName(node)) return this.isInert(node.expression);
    if (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node))
      return node.operator === ts.SyntaxKind.ExclamationToken || this.isInert(node.operand);
    if (ts.isForOfStatement(node)) {
      const { awaitModifier, initializer, expression } = node;
      return !awaitModifier && ts.isVariableDeclarationList(initializer) && this.isIterableSafely(expression);
    }
    if (ts.isSpreadElement(node)) return this.isIterableSafely(node.expression);
    if (ts.isArrayBindingPattern(node)) return types.isIterableSafely(types.of(node));
    if (ts.isObjectBindingPattern(node)) return types.hasNoGetter(this.types.of(node), undefined);
    if (ts.isSpreadAssignment(node)) return types.hasNoGetter(this.types.of(node.expression), undefined);
    if (ts.isVariableDeclarationList(node)) return /^(const|let|var)\b/.test(node.getText());
    const { SyntaxKind } = ts;
    return ![
      ...[SyntaxKind.AwaitExpression, SyntaxKind.YieldExpression, SyntaxKind.TaggedTemplateExpression],
      ...[SyntaxKind.ClassDeclaration, SyntaxKind.ClassExpression, SyntaxKind.WithStatement],
      ...[SyntaxKind.JsxElement, SyntaxKind.JsxSelfClosingElement, SyntaxKind.JsxFragment],
    ].includes(node.kind);
  }

  private isHarmlessOperation(node: TS.BinaryExpression): boolean {
    if (isPlainAssignment(node) && isPatternAssignee(node.left))
      return ts.isArrayLiteralExpression(node.right) && this.isFlat(node.left);
    if (KEEPS_OBJECTS.test(ts.tokenToString(node.operatorToken.kind)!)) return true;
    return linksOf(node).every(({ left, right }) => this.isInert(left) && this.isInert(right));
  }

  /** Whether this is an array pattern with no pattern within it. */
  private isFlat(pattern: TS.Expression): boolean {
    return (
      ts.isArrayLiteralExpression(pattern) &&
      pattern.elements.every((each) => ts.isIdentifier(each) || isAccess(each))
    );
  }

  private isHarmlessAccess(node: Access): boolean {
    if (ts.isElementAccessExpression(node) && !this.isInert(node.argumentExpression)) return false;
    const owner = this.types.of(node.expression);
    if (!this.types.hasNoGetter(owner, accessedName(node))) return false;
    return !isWritten(node) || this.isAllowedWrite(node) || this.assignees.isOutsideMemory(node, this.root);
  }

  private isAllowedWrite(assignee: Access): boolean {
    const { parent } = wrapped(assignee);
    if (!this.allowsWrites || isPatternAssignee(assignee)) return false;
    return !isAssignment(parent) || this.isInert(parent.right);
  }

  private isHarmlessCall(node: TS.CallExpression | TS.NewExpression): boolean {
    const callee = unwrap(node.expression);
    if (ts.isNewExpression(node) ? this.reachesOwnClass(callee) : this.reachesOwnFunction(callee))
      return true;
    // The only constructors that are examined are those of classes that extend `Error`, or nothing.
    const isBase =
      callee.kind === ts.SyntaxKind.SuperKeyword &&
      this.reached.has(ts.findAncestor(node, ts.isConstructorDeclaration)!);
    const kind = isBase ? "reads" : this.kindOfCallee(callee);
    return (
      kind === "stores" ||
      (kind === "reads" && (node.arguments ?? []).every((each) => this.isHarmlessArgument(each)))
    );
  }

  private kindOfCallee(callee: TS.Expression): "reads" | "stores" | undefined {
    const symbol = symbolAt(this.checker, callee);
    if (this.types.isHarmlessFunction(symbol)) return "reads";
    if (!ts.isPropertyAccessExpression(callee)) return undefined;
    if (isGlobal(this.checker, callee.expression, "console")) return "reads";
    return symbol && this.types.kindOfMethod(this.types.of(callee.expression), symbol);
  }

  private isHarmlessArgument(argument: TS.Expression): boolean {
    const node = unwrap(ts.isSpreadElement(argument) ? argument.expression : argument);
    if (this.reachesOwnFunction(node)) return true;
    return isCallable(this.types.of(node)) ? this.kindOfCallee(node) !== undefined : this.isInert(node);
  }

  /** Whether the file holds this code. If so, that is examined too. */
  private reaches(code: TS.Node | undefined): boolean {
    if (code?.getSourceFile() !== this.file) return false;
    this.reached.add(code);
    return true;
  }

  private reachesOwnFunction(callee: TS.Expression): boolean {
    if (isFunctionLiteral(callee)) return true;
    if (!ts.isPropertyAccessExpression(callee)) return this.reaches(this.variables.functionOf(callee));
    // Only `this.method()` is followed: types are structural, so any other receiver may have another method.
    if (
      callee.expression.kind !== ts.SyntaxKind.ThisKeyword ||
      this.members.mayBeOverridden(callee.name.text)
    )
      return false;
    const methods = this.checker.getSymbolAtLocation(callee)?.declarations?.filter(ts.isMethodDeclaration);
    return this.reaches(methods?.find(({ body, parent }) => body && ts.isClassLike(parent)));
  }

  private reachesOwnClass(callee: TS.Expression): boolean {
    const declaration = ts.isIdentifier(callee)
      ? this.checker.getSymbolAtLocation(callee)?.valueDeclaration
      : undefined;
    if (!declaration || !ts.isClassDeclaration(declaration) || declaration.getSourceFile() !== this.file)
      return false;
    const isDeclaredOnly = ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Ambient;
    const base = baseOf(declaration);
    if (
      isDeclaredOnly ||
      (base && !isGlobal(this.checker, base, "Error")) ||
      hasDescendant(declaration, ts.isDecorator)
    )
      return false;
    return declaration.members
      .filter((member) => ts.isConstructorDeclaration(member) || ts.isPropertyDeclaration(member))
      .every((member) => this.reaches(member));
  }

  /** Whether converting a value runs no code of the program's. */
  private isInert(expression: TS.Expression): boolean {
    const node = unwrap(expression);
    // An operator gives a primitive. Asking for each type in a long sum would take quadratic time.
    if (ts.isBinaryExpression(node) && !KEEPS_OBJECTS.test(ts.tokenToString(node.operatorToken.kind)!))
      return true;
    return this.isBuiltInIterator(node) || this.types.isInert(this.types.of(node));
  }

  isIterableSafely(expression: TS.Expression): boolean {
    const node = unwrap(expression);
    return this.isBuiltInIterator(node) || this.types.isIterableSafely(this.types.of(node));
  }

  private isBuiltInIterator(node: TS.Expression): boolean {
    const callee = ts.isCallExpression(node) && unwrap(node.expression);
    return (
      !!callee &&
      isAccess(callee) &&
      /^(entries|keys|values)$/.test(accessedName(callee) ?? "") &&
      this.kindOfCallee(callee) !== undefined
    );
  }
}
