// Which keys a `case` or a tag can have, by the comparisons that the code has made on its way to an expression.
// The checker narrows types in the same way, but it also believes casts and type predicates.
import { ts, type TS } from "../compiler.js";
import { accessedName, endsAbruptly, isAccess, unwrap, statementsOf } from "../syntax.js";
import type { Variables } from "./variables.js";

/** Whether a key is ruled out. */
type Ruling = (key: unknown) => boolean;

class Narrowing {
  constructor(
    private readonly variables: Variables,
    private readonly owner: TS.Expression,
    private readonly name: string,
  ) {}

  private isSamePath(a: TS.Expression, b: TS.Expression): boolean {
    const [one, other] = [unwrap(a), unwrap(b)];
    if (isAccess(one) && isAccess(other)) {
      const name = accessedName(one);
      return (
        name !== undefined &&
        name === accessedName(other) &&
        this.isSamePath(one.expression, other.expression)
      );
    }
    if (!ts.isIdentifier(one) || !ts.isIdentifier(other) || one.text !== other.text) return false;
    return this.variables.declarationOf(one) === this.variables.declarationOf(other);
  }

  private isSubject(expression: TS.Expression): boolean {
    const node = unwrap(expression);
    return isAccess(node) && accessedName(node) === this.name && this.isSamePath(node.expression, this.owner);
  }

  /** What follows from a test having given this result. */
  private ofTest(test: TS.Expression, result: boolean): Ruling {
    const node = unwrap(test);
    if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.ExclamationToken)
      return this.ofTest(node.operand, !result);
    const operator = ts.isBinaryExpression(node) && ts.tokenToString(node.operatorToken.kind);
    const { left, right } = node as TS.BinaryExpression;
    if (operator === "&&" || operator === "||") {
      const [first, second] = [this.ofTest(left, result), this.ofTest(right, result)];
      return (operator === "&&") === result
        ? (key) => first(key) || second(key)
        : (key) => first(key) && second(key);
    }
    if (operator !== "===" && operator !== "!==") return () => false;
    const other = this.isSubject(left) ? right : this.isSubject(right) ? left : undefined;
    const compared = other && this.variables.keyOf(other);
    return (key) => compared !== undefined && (key === compared) !== ((operator === "===") === result);
  }

  private ofClause(clause: TS.CaseOrDefaultClause): Ruling {
    const { clauses, parent } = clause.parent;
    if (!this.isSubject(parent.expression)) return () => false;
    const labels = clauses.map((each) =>
      ts.isCaseClause(each) ? this.variables.keyOf(each.expression) : null,
    );
    const last = clauses.indexOf(clause);
    let first = last;
    while (first > 0 && !endsAbruptly(clauses[first - 1].statements.at(-1))) first--;
    return (key) => {
      const taken = labels.indexOf(labels.includes(key as string) ? (key as string) : null);
      return !labels.includes(undefined) && (taken < first || taken > last);
    };
  }

  /** What follows from the code having reached a node from its parent. */
  at(node: TS.Node): Ruling[] {
    const { parent } = node;
    if (ts.isIfStatement(parent) || ts.isWhileStatement(parent)) {
      const isOtherwise = node === (parent as TS.IfStatement).elseStatement;
      return node === parent.expression ? [] : [this.ofTest(parent.expression, !isOtherwise)];
    }
    if (ts.isConditionalExpression(parent))
      return node === parent.condition ? [] : [this.ofTest(parent.condition, node === parent.whenTrue)];
    if (ts.isBinaryExpression(parent)) {
      const operator = ts.tokenToString(parent.operatorToken.kind);
      const isLogical = node === parent.right && (operator === "&&" || operator === "||");
      return isLogical ? [this.ofTest(parent.left, operator === "&&")] : [];
    }
    const statements: readonly TS.Node[] = statementsOf(parent) ?? [];
    if (!statements.includes(node)) return [];
    const passed = statements.filter(
      (each): each is TS.IfStatement => each.end <= node.pos && ts.isIfStatement(each),
    );
    return [
      ...(ts.isCaseClause(parent) || ts.isDefaultClause(parent) ? [this.ofClause(parent)] : []),
      ...passed.flatMap(({ expression, thenStatement, elseStatement }) => [
        ...(endsAbruptly(thenStatement) ? [this.ofTest(expression, false)] : []),
        ...(endsAbruptly(elseStatement) ? [this.ofTest(expression, true)] : []),
      ]),
    ];
  }
}

/** The indices of the keys that `owner.name` can have. `owner` must give the same value each time. */
export function possibleKeys(
  variables: Variables,
  owner: TS.Expression,
  name: string,
  keys: readonly unknown[],
): number[] {
  const narrowing = new Narrowing(variables, owner, name);
  const rulings: Ruling[] = [];
  // A declared function can be called from before the tests that stand above it.
  for (
    let node: TS.Node = owner;
    !ts.isSourceFile(node) && !ts.isFunctionDeclaration(node);
    node = node.parent
  )
    rulings.push(...narrowing.at(node));
  return [...keys.keys()].filter((index) => !rulings.some((isRuledOut) => isRuledOut(keys[index])));
}
