// Whether what was found out about a view's bytes, when its variable was declared, still holds where it is used.
import { ts, type TS } from "../compiler.js";
import {
  endsAbruptly,
  isAccess,
  isAssignment,
  isPatternAssignee,
  isPlainAssignment,
  linksOf,
  statementsOf,
  unwrap,
} from "../syntax.js";
import { Effects } from "./effects.js";
import type { ProgramMembers } from "./program-members.js";
import { ownerOf, scopeOf, type Variables } from "./variables.js";

/** What code may have to leave as it is: every byte, or just the size of every buffer. */
export type Kept = "bytes" | "buffers";

/** What can have run of an earlier statement or clause, if the code goes on to the next. */
function passedParts(node: TS.Node): TS.Node[] {
  if (ts.isFunctionDeclaration(node)) return [];
  if (ts.isIfStatement(node) && !node.elseStatement && endsAbruptly(node.thenStatement))
    return [node.expression];
  const isClause = ts.isCaseClause(node) || ts.isDefaultClause(node);
  return isClause && endsAbruptly(node.statements.at(-1)) ? [] : [node];
}

/** All that can run, within its parent, before a node does. */
function earlierParts(node: TS.Node): TS.Node[] {
  const { parent } = node;
  const runsOnce = ts.isForOfStatement(parent)
    ? node === parent.expression
    : ts.isForStatement(parent) && node === parent.initializer;
  if (ts.isIterationStatement(parent, false)) return runsOnce ? [] : [parent];
  // A pattern comes first, but runs last.
  const isPattern = isAssignment(parent)
    ? node === parent.left && isPatternAssignee(parent.left)
    : node === (parent as TS.NamedDeclaration).name;
  if (isPattern) return [parent];
  if (ts.isIfStatement(parent)) return node === parent.expression ? [] : [parent.expression];
  if (ts.isConditionalExpression(parent)) return node === parent.condition ? [] : [parent.condition];
  if (isPlainAssignment(parent) && node === parent.right) {
    const left = unwrap(parent.left);
    if (ts.isElementAccessExpression(left)) return [left.expression, left.argumentExpression];
    return isAccess(left) ? [left.expression] : [];
  }
  const parts: TS.Node[] = ts.isCaseBlock(parent)
    ? parent.clauses.filter(ts.isCaseClause).map(({ expression }) => expression)
    : [];
  ts.forEachChild(parent, (part) => void (part.end <= node.pos && parts.push(...passedParts(part))));
  return parts;
}

const MOST_LINKS = 32;

/** The long chain such as `a + b + …` that this is an operand of. Judging each start of one would take cubic time. */
function longChainAround({ parent }: TS.Node): TS.Node | undefined {
  let chain = parent;
  if (!ts.isBinaryExpression(chain)) return undefined;
  while (ts.isBinaryExpression(chain.parent) && chain.parent.left === chain) chain = chain.parent;
  return linksOf(chain as TS.BinaryExpression).length > MOST_LINKS ? chain : undefined;
}

export class Steadiness {
  private readonly effects: Record<Kept, Effects>;
  /** The code that has been found to keep something. An edit of any file can change that. */
  readonly findings = new Set<string>();

  constructor(
    file: TS.SourceFile,
    checker: TS.TypeChecker,
    members: ProgramMembers,
    private readonly variables: Variables,
  ) {
    this.effects = {
      bytes: new Effects(file, checker, members, variables),
      buffers: new Effects(file, checker, members, variables, true),
    };
  }

  keeps(kept: Kept, code: TS.Node): boolean {
    const isKept = this.effects[kept].changesNoByte(code);
    if (isKept) this.findings.add(`${kept} ${code.pos} ${code.end}`);
    return isKept;
  }

  /** Whether iterating over a value runs no code of the program's. */
  iteratesSafely(value: TS.Expression): boolean {
    const isSafe = this.effects.bytes.isIterableSafely(value);
    if (isSafe) this.findings.add(`iteration ${value.pos} ${value.end}`);
    return isSafe;
  }

  /** Whether all the code that can run between a variable's declaration and this use of it keeps something. */
  keepsUntil(kept: Kept, use: TS.Expression): boolean {
    const name = this.variables.declarationOf(use);
    if (!name) return false;
    const [owner, scope] = [ownerOf(name), scopeOf(name)];
    const after = (part: TS.Node): readonly TS.Node[] => {
      if (part.pos >= owner.end) return [part];
      const isOwn = ts.isVariableStatement(part) && part.declarationList === owner.parent;
      return isOwn ? part.declarationList.declarations.filter(({ pos }) => pos >= owner.end) : [];
    };
    for (let node: TS.Node = use; node.parent !== scope || statementsOf(scope);) {
      if (ts.isFunctionLike(node.parent) || ts.isClassLike(node.parent)) return false;
      const chain = longChainAround(node);
      const parts = (chain ? [chain] : earlierParts(node)).flatMap(after);
      if (!parts.every((part) => this.keeps(kept, part))) return false;
      if (node.parent === scope) break;
      node = chain ?? node.parent;
    }
    return true;
  }
}
