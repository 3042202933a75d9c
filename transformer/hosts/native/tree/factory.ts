// The part of the classic node factory that `rewrite/` uses. Parentheses are left to the printer.
import type { Compiler, TS } from "../../../compiler.js";
import { asMade, isInComment, make, originalOf, spliced, type Part } from "./nodes.js";

type Node = TS.Node;
type Nodes = readonly Node[];
type Name = string | Node;
type Maybe = Node | undefined;

const commas = (nodes: Nodes): Part[] => nodes.flatMap((node, i) => (i > 0 ? [", ", node] : [node]));
const prefixed = (text: string, node: Maybe): Part[] => (node ? [text, node] : []);

/** One item on each line, where there is too much for one. */
function bracketed(open: string, items: Nodes, close: string, isLong: boolean | undefined): Part[] {
  return isLong
    ? [open, ...items.flatMap((item, i) => [i > 0 ? ",\n" : "\n", item]), "\n", close]
    : [open, ...commas(items), close];
}

/** A node that takes the place of one of the user's, with its comments. */
function replacing(original: Node, node: Node): Node {
  const site = asMade(original)?.site;
  const { pos, end } = original;
  return Object.assign(node, { pos, end, original: originalOf(original), site, comments: pos });
}

function quoted(text: string): string {
  // JSON leaves these two as they are, and the compiler counts them as line ends.
  return JSON.stringify(text).replace(/[\u2028\u2029]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16)}`);
}

export function createFactory(ts: Compiler): TS.NodeFactory {
  const { SyntaxKind: Kind, NodeFlags } = ts;
  const word = (kind: TS.SyntaxKind, text: string): Node => make(kind, { text }, () => [text]);
  const token = (kind: TS.SyntaxKind): Node => word(kind, ts.tokenToString(kind)!);
  const named = (name: Name): Node => (typeof name === "string" ? word(Kind.Identifier, name) : name);
  const flagged = (node: Node, flags: number): Node => Object.assign(node, { flags });
  const chained = (node: Node): Node => flagged(node, NodeFlags.OptionalChain);

  const binary = (left: Node, operator: TS.SyntaxKind, right: Node): Node =>
    make(Kind.BinaryExpression, { left, operatorToken: token(operator), right }, (f) => [
      f.left,
      " ",
      f.operatorToken,
      " ",
      f.right,
    ]);
  const prefix = (operator: TS.SyntaxKind) => (operand: Node) =>
    make(Kind.PrefixUnaryExpression, { operator, operand }, (f) => [ts.tokenToString(operator), f.operand]);
  const postfix = (operator: TS.SyntaxKind) => (operand: Node) =>
    make(Kind.PostfixUnaryExpression, { operator, operand }, (f) => [f.operand, ts.tokenToString(operator)]);
  const property = (expression: Node, dot: string, name: Name): Node =>
    make(Kind.PropertyAccessExpression, { expression, name: named(name) }, (f) => [
      f.expression,
      dot,
      f.name,
    ]);
  const element = (expression: Node, open: string, argumentExpression: Node): Node =>
    make(Kind.ElementAccessExpression, { expression, argumentExpression }, (f) => [
      f.expression,
      open,
      f.argumentExpression,
      "]",
    ]);
  const call = (kind: TS.SyntaxKind, start: string, expression: Node, args: Nodes): Node =>
    make(kind, { expression, arguments: args }, (f) => [
      start,
      f.expression,
      "(",
      ...commas(f.arguments),
      ")",
    ]);
  const routine = (
    kind: TS.SyntaxKind,
    start: string,
    name: Name | undefined,
    parameters: Nodes,
    body: Node,
  ): Node =>
    make(kind, { name: name && named(name), parameters, body }, (f) => [
      start,
      f.name,
      "(",
      ...commas(f.parameters),
      ") ",
      f.body,
    ]);
  const statement = (kind: TS.SyntaxKind, start: string, expression: Maybe): Node =>
    make(kind, { expression }, (f) => [start, f.expression, ";"]);
  const parameter = (
    modifiers: Nodes | undefined,
    dots: Maybe,
    name: Name,
    type?: Node,
    initializer?: Node,
  ): Node =>
    make(Kind.Parameter, { modifiers, name: named(name), type, initializer }, (f) => [
      ...(f.modifiers ?? []).flatMap((each) => [each, " "]),
      dots && "...",
      f.name,
      ...prefixed(": ", f.type),
      ...prefixed(" = ", f.initializer),
    ]);
  const variable = (name: Name, _?: unknown, __?: unknown, initializer?: Node): Node =>
    make(Kind.VariableDeclaration, { name: named(name), initializer }, (f) => [
      f.name,
      ...prefixed(" = ", f.initializer),
    ]);
  const variables = (declarations: Nodes, flags: TS.NodeFlags): Node => {
    const keyword = flags & NodeFlags.Const ? "const " : flags & NodeFlags.Let ? "let " : "var ";
    return flagged(
      make(Kind.VariableDeclarationList, { declarations }, (f) => [keyword, ...commas(f.declarations)]),
      flags,
    );
  };
  const forLoop = (initializer: Maybe, condition: Maybe, incrementor: Maybe, statement: Node): Node =>
    make(Kind.ForStatement, { initializer, condition, incrementor, statement }, (f) => [
      "for (",
      f.initializer,
      "; ",
      f.condition,
      "; ",
      f.incrementor,
      ") ",
      f.statement,
    ]);
  const withFields = (node: Node, fields: Record<string, Node | Nodes>): Node =>
    asMade(node)?.with(fields) ??
    spliced(
      node,
      Object.entries(fields).map(([name, to]) => [Reflect.get(node, name) as Node, to]),
    );

  // Arguments that `rewrite/` always leaves out are `_`.
  const factory: Partial<Record<keyof TS.NodeFactory, (...args: never[]) => unknown>> = {
    createNodeArray: (nodes: Nodes) => nodes,
    createToken: token,
    createIdentifier: named,
    createThis: () => token(Kind.ThisKeyword),
    createNull: () => token(Kind.NullKeyword),
    createTrue: () => token(Kind.TrueKeyword),
    createFalse: () => token(Kind.FalseKeyword),
    createNumericLiteral: (value: string | number) => word(Kind.NumericLiteral, String(value)),
    createBigIntLiteral: (text: string) => word(Kind.BigIntLiteral, text),
    createStringLiteral: (text: string) => make(Kind.StringLiteral, { text }, () => [quoted(text)]),

    createParenthesizedExpression: (expression: Node) =>
      make(Kind.ParenthesizedExpression, { expression }, (f) => ["(", f.expression, ")"]),
    createBinaryExpression: binary,
    createAssignment: (left: Node, right: Node) => binary(left, Kind.EqualsToken, right),
    createComma: (left: Node, right: Node) => binary(left, Kind.CommaToken, right),
    createPrefixMinus: prefix(Kind.MinusToken),
    createLogicalNot: prefix(Kind.ExclamationToken),
    createBitwiseNot: prefix(Kind.TildeToken),
    createPostfixIncrement: postfix(Kind.PlusPlusToken),
    createPostfixDecrement: postfix(Kind.MinusMinusToken),
    createTypeOfExpression: (expression: Node) =>
      make(Kind.TypeOfExpression, { expression }, (f) => ["typeof ", f.expression]),
    createConditionalExpression: (condition: Node, _: never, whenTrue: Node, __: never, whenFalse: Node) =>
      make(Kind.ConditionalExpression, { condition, whenTrue, whenFalse }, (f) => [
        f.condition,
        " ? ",
        f.whenTrue,
        " : ",
        f.whenFalse,
      ]),
    createPropertyAccessExpression: (owner: Node, name: Name) => property(owner, ".", name),
    createPropertyAccessChain: (owner: Node, _: never, name: Name) => chained(property(owner, "?.", name)),
    createElementAccessExpression: (owner: Node, key: Node) => element(owner, "[", key),
    createElementAccessChain: (owner: Node, _: never, key: Node) => chained(element(owner, "?.[", key)),
    createCallExpression: (callee: Node, _: never, args: Nodes) =>
      call(Kind.CallExpression, "", callee, args),
    createCallChain: (callee: Node, _: never, __: never, args: Nodes) =>
      chained(call(Kind.CallExpression, "", callee, args)),
    createNewExpression: (callee: Node, _: never, args: Nodes) =>
      call(Kind.NewExpression, "new ", callee, args),
    createArrayLiteralExpression: (elements: Nodes, isLong?: boolean) =>
      make(Kind.ArrayLiteralExpression, { elements }, (f) => bracketed("[", f.elements, "]", isLong)),
    createObjectLiteralExpression: (properties: Nodes, isLong?: boolean) =>
      make(Kind.ObjectLiteralExpression, { properties }, (f) => bracketed("{", f.properties, "}", isLong)),
    createClassExpression: (...[, , , , members]: Nodes[]) =>
      make(Kind.ClassExpression, { members }, (f) => [
        "class {",
        ...f.members.flatMap((each) => ["\n", each]),
        "\n}",
      ]),
    createArrowFunction: (_: never, __: never, parameters: Nodes, ...[, , body]: Nodes) =>
      make(Kind.ArrowFunction, { parameters, body }, (f) => ["(", ...commas(f.parameters), ") => ", f.body]),

    createComputedPropertyName: (expression: Node) =>
      make(Kind.ComputedPropertyName, { expression }, (f) => ["[", f.expression, "]"]),
    createPropertyAssignment: (name: Name, initializer: Node) =>
      make(Kind.PropertyAssignment, { name: named(name), initializer }, (f) => [f.name, ": ", f.initializer]),
    createShorthandPropertyAssignment: (name: Node) =>
      make(Kind.ShorthandPropertyAssignment, { name }, (f) => [f.name]),
    createGetAccessorDeclaration: (_: never, name: Name, parameters: Nodes, __: never, body: Node) =>
      routine(Kind.GetAccessor, "get ", name, parameters, body),
    createSetAccessorDeclaration: (_: never, name: Name, parameters: Nodes, body: Node) =>
      routine(Kind.SetAccessor, "set ", name, parameters, body),
    createConstructorDeclaration: (_: never, parameters: Nodes, body: Node) =>
      routine(Kind.Constructor, "constructor", undefined, parameters, body),
    createMethodDeclaration: (...[, , name, , , parameters, , body]: (Node & Nodes)[]) =>
      routine(Kind.MethodDeclaration, "", name, parameters, body),
    createFunctionDeclaration: (...[, , name, , parameters, , body]: (Node & Nodes)[]) =>
      routine(Kind.FunctionDeclaration, "function ", name, parameters, body),
    createParameterDeclaration: (_: never, dots: Maybe, name: Name) => parameter(undefined, dots, name),
    createObjectBindingPattern: (elements: Nodes) =>
      make(Kind.ObjectBindingPattern, { elements }, (f) => bracketed("{", f.elements, "}", false)),
    createBindingElement: (_: never, key: string, name: Node, initializer: Node) =>
      make(Kind.BindingElement, { name, initializer }, (f) => [`${key}: `, f.name, " = ", f.initializer]),
    createVariableDeclaration: variable,
    createVariableDeclarationList: variables,

    createBlock: (statements: Nodes, isLong?: boolean) =>
      make(Kind.Block, { statements }, (f) => (isLong ? ["{", f, "\n}"] : ["{ ", ...f.statements, " }"])),
    createExpressionStatement: (expression: Node) => statement(Kind.ExpressionStatement, "", expression),
    createReturnStatement: (expression: Maybe) => statement(Kind.ReturnStatement, "return ", expression),
    createThrowStatement: (expression: Node) => statement(Kind.ThrowStatement, "throw ", expression),
    createBreakStatement: (label: string) =>
      make(Kind.BreakStatement, { label: named(label) }, (f) => ["break ", f.label, ";"]),
    createVariableStatement: (_: never, declarationList: Node) =>
      make(Kind.VariableStatement, { declarationList }, (f) => [f.declarationList, ";"]),
    createLabeledStatement: (label: Name, statement: Node) =>
      make(Kind.LabeledStatement, { label: named(label), statement }, (f) => [f.label, ": ", f.statement]),
    createIfStatement: (expression: Node, thenStatement: Node, elseStatement: Maybe) =>
      make(Kind.IfStatement, { expression, thenStatement, elseStatement }, (f) => [
        "if (",
        f.expression,
        ") ",
        f.thenStatement,
        ...prefixed(" else ", f.elseStatement),
      ]),
    createForStatement: forLoop,
    createTryStatement: (tryBlock: Node, catchClause: Maybe, finallyBlock: Maybe) =>
      make(Kind.TryStatement, { tryBlock, catchClause, finallyBlock }, (f) => [
        "try ",
        f.tryBlock,
        f.catchClause,
        ...prefixed(" finally ", f.finallyBlock),
      ]),
    createCatchClause: (error: string | undefined, block: Node) =>
      make(Kind.CatchClause, { block }, (f) => [error ? ` catch (${error}) ` : " catch ", f.block]),
    createNamespaceImport: (name: Node) => make(Kind.NamespaceImport, { name }, (f) => ["* as ", f.name]),
    createImportClause: (_: never, __: never, bindings: Node) => bindings,
    createImportDeclaration: (_: never, clause: Maybe, moduleSpecifier: Node) =>
      make(Kind.ImportDeclaration, { clause, moduleSpecifier }, (f) => [
        "import ",
        f.clause,
        f.clause && " from ",
        f.moduleSpecifier,
        ";",
      ]),

    updateSourceFile: (node: Node, statements: Nodes) => withFields(node, { statements }),
    updateBlock: (node: Node, statements: Nodes) => withFields(node, { statements }),
    updateBinaryExpression: (node: TS.BinaryExpression, left: Node, _: never, right: Node) =>
      node.left === left && node.right === right ? node : withFields(node, { left, right }),
    updateCallExpression: (node: Node, expression: Node, _: never, args: Nodes) =>
      withFields(node, { expression, arguments: args }),
    updateFunctionDeclaration: (node: Node, ...[, , , , parameters, , body]: Nodes) =>
      withFields(node, { parameters, body }),
    updateVariableDeclarationList: (node: Node, declarations: Nodes) => withFields(node, { declarations }),
    updateParameterDeclaration: (
      node: Node,
      modifiers: Nodes,
      dots: Maybe,
      name: Name,
      _: never,
      type: Maybe,
      initializer: Maybe,
    ) =>
      replacing(
        node,
        parameter(modifiers, dots, name, type && isInComment(type) ? undefined : type, initializer),
      ),
    updateForStatement: (node: Node, ...parts: Parameters<typeof forLoop>) =>
      replacing(node, forLoop(...parts)),
    updateForOfStatement: (node: Node, awaits: Maybe, initializer: Node, expression: Node, statement: Node) =>
      replacing(
        node,
        make(Kind.ForOfStatement, { initializer, expression, statement }, (f) => [
          awaits ? "for await (" : "for (",
          f.initializer,
          " of ",
          f.expression,
          ") ",
          f.statement,
        ]),
      ),
  };
  return factory as TS.NodeFactory;
}
