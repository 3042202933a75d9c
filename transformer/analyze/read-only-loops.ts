// Finding `v.items[i]` means walking the whole list, so a loop over `i` would take quadratic time. While a loop runs
// that cannot change a byte, the runtime keeps what it has found. This picks those loops.
import { ts, type TS } from "../compiler.js";
import { childrenOf, holdsCycle } from "../layout/graph.js";
import type { Field, Node, StructNode } from "../layout/model.js";
import { isFormat } from "../layout/needs.js";
import { describe } from "../layout/traits.js";
import { isAccess, isFunctionLiteral, unwrap } from "../syntax.js";
import { Effects } from "./effects.js";
import type { ProgramMembers } from "./program-members.js";
import type { Variables } from "./variables.js";

const verdicts = new WeakMap<Node, boolean>();

/** Whether measuring, checking or decoding a value takes time that grows with its size. */
export function mayBeLong(type: Node): boolean {
  if (type.size !== undefined && !isFormat(type)) return false;
  if (!verdicts.has(type)) verdicts.set(type, holdsCycle(type) || hasLongPart(type));
  return verdicts.get(type)!;
}

function hasLongPart(type: Node): boolean {
  if (type.kind === "counted" && type.content.kind === "text") return type.prefix?.size !== 1;
  if (type.kind === "list") return type.item.size === undefined || mayBeLong(type.item);
  if (type.kind === "until" || type.kind === "varint") return type.kind === "until";
  const { form } = describe(type);
  return form === "single" || form === "encoded" ? type.kind !== "bytes" : childrenOf(type).some(mayBeLong);
}

export function takesLongWalk(struct: StructNode, field: Field): boolean {
  return (field.segment > 0 || mayBeLong(field.type) || field.type.size === undefined) && mayBeLong(struct);
}

/** A loop statement, or a call such as `indices.map((i) => …)`, that runs `within` again and again. */
function repeats(node: TS.Node, within: TS.Node): boolean {
  if (ts.isForOfStatement(node) || ts.isForInStatement(node)) return within !== node.expression;
  if (ts.isIterationStatement(node, false)) return within !== (node as Partial<TS.ForStatement>).initializer;
  if (!ts.isCallExpression(node) || within === node.expression) return false;
  // In the middle of `a?.map(f).length` a call cannot be wrapped.
  const isInChain = ts.isOptionalChain(node) && ts.isOptionalChain(node.parent);
  return !isInChain && (isFunctionLiteral(within) || ts.isIdentifier(within));
}

/** The name by which the file calls a function. */
function nameOf(node: TS.Node): TS.Identifier | undefined {
  const name = ts.isFunctionDeclaration(node)
    ? node.name
    : isFunctionLiteral(node) && ts.isVariableDeclaration(node.parent) && node.parent.name;
  return name && ts.isIdentifier(name) ? name : undefined;
}

export function findReadOnlyLoops(
  file: TS.SourceFile,
  checker: TS.TypeChecker,
  members: ProgramMembers,
  variables: Variables,
  walked: readonly TS.Expression[],
): Set<TS.Node> {
  const effects = new Effects(file, checker, members, variables);

  /** Whether each round has a view of its own, as the `m` of `for (const m of messages)` is. */
  const isNewEachRound = (value: TS.Expression, loop: TS.Node): boolean => {
    const node = unwrap(value);
    if (isAccess(node)) return isNewEachRound(node.expression, loop);
    const declaration = variables.declarationOf(node)?.parent;
    if (!declaration || declaration.pos < loop.pos || declaration.end > loop.end) return false;
    return ts.isParameter(declaration) || (declaration.parent.parent === loop && ts.isForOfStatement(loop));
  };

  const loops = new Set<TS.Node>();
  const views = new Set(walked);
  const pending = new Set(walked);
  for (const site of pending) {
    let outermost: TS.Node | undefined;
    for (let within: TS.Node = site; within.parent; within = within.parent) {
      const [node, name] = [within.parent, nameOf(within)];
      // A loop that calls this function walks the field too.
      if (name) for (const use of variables.usesOfName(name)) pending.add(use);
      const isRepeated = repeats(node, within) && !(views.has(site) && isNewEachRound(site, node));
      if (isRepeated && effects.changesNoByte(node)) outermost = node;
    }
    while (outermost && ts.isLabeledStatement(outermost.parent)) outermost = outermost.parent;
    if (outermost) loops.add(outermost);
  }
  return loops;
}
