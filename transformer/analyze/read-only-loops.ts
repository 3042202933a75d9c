// Finding `v.items[i]` means walking the whole list, so a loop over `i` would take quadratic time. While a loop runs
// that cannot change a byte, the runtime keeps what it has found. This picks those loops.
import { ts, type TS } from "../compiler.js";
import { childrenOf, holdsCycle } from "../layout/graph.js";
import type { Field, Node, StructNode } from "../layout/model.js";
import { isFormat } from "../layout/needs.js";
import { describe } from "../layout/traits.js";
import { isAccess, isEither, isFunctionLiteral, unwrap } from "../syntax.js";
import { Effects } from "./effects.js";
import type { ProgramMembers } from "./program-members.js";
import { ownerOf, type Variables } from "./variables.js";

/** How many constants and accesses a view is followed back through. */
const DEEPEST = 12;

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

  /** What a view is reached from: `m` for `m.body.value`, and for a constant that holds that. */
  const sourcesOf = (value: TS.Expression, depth = 0): TS.Expression[] => {
    const node = unwrap(value);
    const of = (...parts: TS.Expression[]): TS.Expression[] =>
      depth < DEEPEST ? parts.flatMap((part) => sourcesOf(part, depth + 1)) : [node];
    if (isAccess(node)) return of(node.expression);
    if (ts.isConditionalExpression(node)) return of(node.whenTrue, node.whenFalse);
    if (isEither(node)) return of(node.left, node.right);
    if (ts.isArrayLiteralExpression(node) && node.elements.length === 0) return [];
    const name = variables.isConstant(node) ? variables.declarationOf(node) : undefined;
    const owner = name && ownerOf(name);
    return owner && ts.isVariableDeclaration(owner) && owner.initializer ? of(owner.initializer) : [node];
  };

  const ownerOfUse = (use: TS.Expression): TS.Node | undefined => {
    const name = variables.declarationOf(use);
    return name && ownerOf(name);
  };

  /** The loop whose variable this is. */
  const loopOf = (use: TS.Expression): TS.ForOfStatement | undefined => {
    const loop = ownerOfUse(use)?.parent.parent;
    return loop && ts.isForOfStatement(loop) && ts.isVariableDeclaration(ownerOfUse(use)!) ? loop : undefined;
  };

  /** Whether each round has a view of its own, as the `m` of `for (const m of messages)` is. */
  const isNewEachRound = (value: TS.Expression, loop: TS.Node): boolean =>
    sourcesOf(value).every((source) => {
      const [owner, inner] = [ownerOfUse(source), loopOf(source)];
      // As in `link = link.next`.
      if (variables.writesTo(source)?.some(({ pos, end }) => pos >= loop.pos && end <= loop.end)) return true;
      if (!owner || owner.pos < loop.pos || owner.end > loop.end) return false;
      if (inner && source.pos < inner.statement.pos) return false;
      return inner && inner !== loop
        ? isNewEachRound(inner.expression, loop)
        : ts.isParameter(owner) || !!inner;
    });

  /** The indices of the parameters that a view is reached from, if it is reached from nothing else. */
  const parametersOf = (value: TS.Expression, callee: TS.Node): number[] | undefined => {
    const found = sourcesOf(value).map((source) => {
      const [owner, loop] = [ownerOfUse(source), loopOf(source)];
      if (loop) return source.pos < loop.statement.pos ? undefined : parametersOf(loop.expression, callee);
      const isOwn =
        owner?.parent === callee &&
        ts.isParameter(owner) &&
        variables.isConstant(source) &&
        !owner.dotDotDotToken;
      return isOwn ? [owner.parent.parameters.indexOf(owner)] : undefined;
    });
    return found.every((each) => each !== undefined) ? found.flat() : undefined;
  };

  const loops = new Set<TS.Node>();
  const views = new Set(walked);
  const pending = new Set(walked);

  /** A loop that calls this function walks the field too: that of an argument, if the view comes from one. */
  const addCalls = (site: TS.Expression, callee: TS.Node, name: TS.Identifier): void => {
    const indices = views.has(site) ? parametersOf(site, callee) : undefined;
    for (const use of variables.usesOfName(name)) {
      const call = ts.isCallExpression(use.parent) && use.parent.expression === use ? use.parent : undefined;
      const given =
        call && !call.arguments.some(ts.isSpreadElement) && indices?.map((index) => call.arguments.at(index));
      if (!given || !given.every((each) => each !== undefined)) pending.add(use);
      else for (const each of given) [views, pending].forEach((set) => set.add(each));
    }
  };

  for (const site of pending) {
    let outermost: TS.Node | undefined;
    for (let within: TS.Node = site; within.parent; within = within.parent) {
      const [node, name] = [within.parent, nameOf(within)];
      if (name) addCalls(site, within, name);
      const isRepeated = repeats(node, within) && !(views.has(site) && isNewEachRound(site, node));
      if (isRepeated && effects.changesNoByte(node)) outermost = node;
    }
    while (outermost && ts.isLabeledStatement(outermost.parent)) outermost = outermost.parent;
    if (outermost) loops.add(outermost);
  }
  return loops;
}
