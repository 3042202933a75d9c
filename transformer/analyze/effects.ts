// Whether a piece of code can change a byte of any buffer. Whatever is not known to be harmless is taken to.
import { ts, type TS } from "../compiler.js";
import {
  accessedName,
  forEachPart,
  isAccess,
  isPatternTarget,
  isPlainAssignment,
  isTypeOnly,
  linksOf,
  roleOf,
  unwrap,
  wrapped,
  type Access,
} from "../syntax.js";
import { HarmlessTypes } from "./harmless-types.js";
import { symbolAt } from "./symbols.js";
import { isCallable, isGlobal, isPrimitive } from "./type-kinds.js";
import type { Variables } from "./variables.js";

// The operators that never turn an object into a primitive, which would call its `valueOf`.
const KEEPS_OBJECTS = /^(===|!==|=|,|in|instanceof|(&&|\|\||\?\?)=?)$/;

export class Effects {
  private readonly types: HarmlessTypes;
  private readonly verdicts = new Map<TS.Node, boolean>();
  /** The functions that the code being examined has reached. */
  private reached = new Set<TS.Node>();
  private root: TS.Node;

  constructor(
    private readonly file: TS.SourceFile,
    private readonly checker: TS.TypeChecker,
    private readonly variables: Variables,
  ) {
    this.types = new HarmlessTypes(file, checker);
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
      return !awaitModifier && ts.isVariableDeclarationList(initializer) && this.isInert(expression);
    }
    if (ts.isSpreadElement(node)) return this.isInert(node.expression);
    if (ts.isArrayBindingPattern(node)) return types.isInert(this.typeOf(node));
    if (ts.isObjectBindingPattern(node)) return types.hasNoGetter(this.typeOf(node), undefined);
    if (ts.isSpreadAssignment(node)) return types.hasNoGetter(this.typeOf(node.expression), undefined);
    if (ts.isVariableDeclarationList(node)) return /^(const|let|var)\b/.test(node.getText());
    const { SyntaxKind } = ts;
    return ![
      ...[SyntaxKind.AwaitExpression, SyntaxKind.YieldExpression, SyntaxKind.TaggedTemplateExpression],
      ...[SyntaxKind.ClassDeclaration, SyntaxKind.ClassExpression, SyntaxKind.WithStatement],
      ...[SyntaxKind.JsxElement, SyntaxKind.JsxSelfClosingElement, SyntaxKind.JsxFragment],
    ].includes(node.kind);
  }

  private isHarmlessOperation(node: TS.BinaryExpression): boolean {
    if (isPlainAssignment(node) && isPatternTarget(node.left))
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
    const owner = this.typeOf(node.expression);
    if (!this.types.hasNoGetter(owner, accessedName(node))) return false;
    const isWritten = roleOf(node) === "write" || isPatternTarget(node);
    return !isWritten || this.types.isArray(owner) || this.isOwnObject(node);
  }

  /** Whether a write goes to an object that is certainly no view, and shares no memory with one. */
  private isOwnObject(target: Access): boolean {
    const owner = unwrap(target.expression);
    const declaration = this.checker.getSymbolAtLocation(target)?.valueDeclaration;
    const isClassProperty =
      declaration && (ts.isPropertyDeclaration(declaration) || ts.isParameter(declaration));
    if (owner.kind === ts.SyntaxKind.ThisKeyword) return !!isClassProperty;
    const initializer = this.variables.constantValue(owner);
    const value = initializer && unwrap(initializer);
    if (!value) return false;
    if (ts.isObjectLiteralExpression(value) || ts.isArrayLiteralExpression(value)) return true;
    return ts.isNewExpression(value) && (!!isClassProperty || this.isUnsharedArray(owner, value));
  }

  /** Whether this is a new typed array that nothing has been given by the time that the code has run. */
  private isUnsharedArray(owner: TS.Expression, value: TS.NewExpression): boolean {
    const name = this.variables.declarationOf(owner)!;
    const block = name.parent.parent.parent.parent;
    const isNew = value.arguments?.length === 1 && isPrimitive(this.typeOf(value.arguments[0]));
    const statement = ts.findAncestor(this.root, (each) => each.parent === block || ts.isFunctionLike(each));
    if (!isNew || !this.types.isMemory(this.typeOf(value)) || statement?.parent !== block) return false;
    return (
      !ts.isFunctionLike(statement) &&
      this.variables.references(name).every((use) => {
        const { parent } = wrapped(use);
        const isItem = ts.isElementAccessExpression(parent) && isPrimitive(this.typeOf(parent));
        if (isItem || (isAccess(parent) && accessedName(parent) === "length")) return true;
        const holder = ts.findAncestor(use, (each) => each.parent === block)!;
        return holder.pos >= statement.end && !ts.isFunctionDeclaration(holder);
      })
    );
  }

  private isHarmlessCall(node: TS.CallExpression | TS.NewExpression): boolean {
    const callee = unwrap(node.expression);
    if (ts.isCallExpression(node) && this.reachesOwnFunction(callee)) return true;
    const kind = this.kindOfCallee(callee);
    return (
      kind === "stores" ||
      (kind === "reads" && (node.arguments ?? []).every((each) => this.isHarmlessArgument(each)))
    );
  }

  private kindOfCallee(callee: TS.Expression): "reads" | "stores" | undefined {
    if (!isAccess(callee))
      return this.types.isHarmlessFunction(symbolAt(this.checker, callee)) ? "reads" : undefined;
    if (isGlobal(this.checker, callee.expression, "console")) return "reads";
    if (this.types.isHarmlessFunction(symbolAt(this.checker, callee))) return "reads";
    return this.types.kindOfMethod(this.typeOf(callee.expression), accessedName(callee) ?? "");
  }

  private isHarmlessArgument(argument: TS.Expression): boolean {
    const node = unwrap(argument);
    if (ts.isSpreadElement(node) || ts.isObjectLiteralExpression(node) || this.reachesOwnFunction(node))
      return true;
    return isCallable(this.typeOf(node)) ? this.kindOfCallee(node) !== undefined : this.isInert(node);
  }

  /** Whether this is a function whose code the file holds. If so, that code is examined too. */
  private reachesOwnFunction(callee: TS.Expression): boolean {
    const isLiteral = (node: TS.Node): boolean => ts.isArrowFunction(node) || ts.isFunctionExpression(node);
    if (isLiteral(callee)) return true;
    if (!ts.isIdentifier(callee)) return false;
    const value = this.variables.constantValue(callee);
    const code =
      value && isLiteral(unwrap(value))
        ? value
        : this.checker
            .getSymbolAtLocation(callee)
            ?.declarations?.find((each) => ts.isFunctionDeclaration(each) && each.body);
    if (code?.getSourceFile() !== this.file) return false;
    this.reached.add(code);
    return true;
  }

  /** Whether converting or iterating over a value runs no code of the program's. */
  private isInert(expression: TS.Expression): boolean {
    const node = unwrap(expression);
    // An operator gives a primitive. Asking for each type in a long sum would take quadratic time.
    if (ts.isBinaryExpression(node) && !KEEPS_OBJECTS.test(ts.tokenToString(node.operatorToken.kind)!))
      return true;
    const callee = ts.isCallExpression(node) && unwrap(node.expression);
    if (callee && isAccess(callee) && /^(entries|keys|values)$/.test(accessedName(callee) ?? "")) return true;
    return this.types.isInert(this.typeOf(node));
  }

  private typeOf(node: TS.Node): TS.Type {
    const type = this.checker.getTypeAtLocation(node);
    return this.checker.getBaseConstraintOfType(type) ?? type;
  }
}
