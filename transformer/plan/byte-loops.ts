// A loop that views one large `Uint8Array` at many offsets is two to eight times as fast through a `DataView`. The two
// kinds of memory differ only once the buffer is gone, so the loop must keep it, and no object may outlive the loop.
import { ownerOf } from "../analyze/variables.js";
import { ts, type TS } from "../compiler.js";
import { isInlineValue } from "../emit/scalars.js";
import { forEachPart, hasDescendant, isAccess, isAssignment, isUpdate, roleOf, wrapped } from "../syntax.js";
import { isRepeatable } from "./loops.js";
import type { Chain, Decision, Operand, Receiver, SyntaxId } from "./plan.js";
import type { Planner } from "./planner.js";
import { mayRunEarly } from "./receivers.js";

type OfScalar = Extract<Decision, { kind: "read" | "assign" | "update" }>;

function isOfScalar(decision: Decision | undefined): decision is OfScalar {
  const isAccessed = decision?.kind === "read" || decision?.kind === "assign" || decision?.kind === "update";
  return isAccessed && isInlineValue(decision.chain.node, false);
}

function decisionAt({ plan, file }: Planner, node: TS.Node): Decision | undefined {
  return plan.get(file.syntax.find(node) ?? -1);
}

/** The planned read or write of a single value that starts with this expression. */
function scalarSite(planner: Planner, start: TS.Expression): [TS.Node, OfScalar] | undefined {
  const { parent: site } = wrapped(start);
  if (!isAccess(site) && !isAssignment(site) && !isUpdate(site)) return undefined;
  const decision = decisionAt(planner, site);
  if (!decision) return scalarSite(planner, site);
  return isOfScalar(decision) ? [site, decision] : undefined;
}

function takesOnlyScalars(planner: Planner, name: TS.BindingName, receiver: Receiver): boolean {
  if (receiver.kind === "fields")
    return receiver.parts.every((part) => "value" in part && isOfScalar(part.value));
  if (receiver.kind !== "view" || receiver.escapes || receiver.view.isAssigned) return false;
  return planner.variables.references(name as TS.Identifier).every((use) => scalarSite(planner, use));
}

/** The site that opens this call's view, and what becomes of it if the source is a `DataView`. */
function throughView(
  planner: Planner,
  call: TS.CallExpression,
  kept: Operand,
): [TS.Node, Decision] | undefined {
  const { parent } = wrapped(call);
  const declared = decisionAt(planner, parent);
  if (declared?.kind === "variable") {
    const { origin, receiver } = declared;
    const { name } = parent as TS.VariableDeclaration;
    if (origin.kind !== "call" || !takesOnlyScalars(planner, name, receiver)) return undefined;
    const args = origin.args.filter(([parameter]) => parameter !== "source");
    return [parent, { ...declared, origin: { ...origin, backing: "view", args, kept } }];
  }
  const [site, access] = scalarSite(planner, call) ?? [];
  const root = access?.chain.root;
  if (root?.kind !== "call" || root.source.id !== planner.file.syntax.find(call.arguments[0]))
    return undefined;
  const chain: Chain = { ...access!.chain, root: { ...root, backing: "view" } };
  return [site!, { ...access!, chain }];
}

/** The calls of `view` in a loop that open a fixed-size layout in a constant which is there before the loop starts. */
function openingsIn({ facts, variables }: Planner, loop: TS.IterationStatement): TS.CallExpression[] {
  const isOpening = (node: TS.Node): node is TS.CallExpression => {
    const call = facts.calls.get(node);
    if (call?.name !== "view" || call.hint !== "bytes" || call.layout.size === undefined) return false;
    const [source] = (node as TS.CallExpression).arguments;
    const name = variables.isConstant(source) ? variables.declarationOf(source) : undefined;
    return !!name && name.pos < loop.pos && !mayRunEarly(source as TS.Identifier, ownerOf(name));
  };
  const found: TS.CallExpression[] = [];
  const search = (node: TS.Node): void => {
    if (isOpening(node)) found.push(node);
    forEachPart(node, search);
  };
  if (facts.calls.size > 0) search(loop.statement);
  return found;
}

function lengthsIn({ variables }: Planner, loop: TS.Node, source: TS.Expression): TS.Node[] {
  return variables
    .references(variables.declarationOf(source)!)
    .filter(({ pos, end }) => pos >= loop.pos && end <= loop.end)
    .map(({ parent }) => parent)
    .filter(
      (each) => ts.isPropertyAccessExpression(each) && each.name.text === "length" && roleOf(each) === "read",
    );
}

/** `planLoop` plans the loop as any other. Gives false if it is not one of these, and then has planned nothing. */
export function planByteLoop(
  planner: Planner,
  loop: TS.IterationStatement,
  planLoop: (inner: Planner) => void,
): boolean {
  const calls = isRepeatable(loop.statement) ? openingsIn(planner, loop) : [];
  // An inner loop is written twice by itself, and a function could run after the loop has ended.
  const isInnermost = calls.every(
    (call) => ts.findAncestor(call, (node) => ts.isIterationStatement(node, false)) === loop,
  );
  if (
    calls.length === 0 ||
    !isInnermost ||
    hasDescendant(loop, ts.isFunctionLike) ||
    !planner.keeps("buffers", loop)
  )
    return false;

  const { file, variables } = planner;
  const general = planner.branch();
  planLoop(general);
  const quick = new Map(general.plan);
  const uses: SyntaxId[] = [];
  const [source] = calls[0].arguments;
  const kept = planner.operand(source);
  for (const call of calls) {
    const isSame = variables.declarationOf(call.arguments[0]) === variables.declarationOf(source);
    const [site, decision] = (isSame && throughView(general, call, kept)) || [];
    if (!site || !decision) continue;
    quick.set(file.syntax.add(site), decision);
    uses.push(file.syntax.add(call.arguments[0]));
  }
  if (uses.length === 0) general.plan.forEach((decision, site) => planner.plan.set(site, decision));
  else {
    const lengths = lengthsIn(planner, loop, source).map((each) => file.syntax.add(each));
    planner.decide(loop, { kind: "over-bytes", source: kept, uses, lengths, quick, general: general.plan });
  }
  return true;
}
