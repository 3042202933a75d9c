// `list` and `view` check all the items of a list before a loop sees one, which takes a pass of its own. If the loop
// leaves no trace, no program can tell that from checking each item as it comes, and the rest when the loop is left.
import { leavesNoTrace } from "../analyze/traces.js";
import { ts, type TS } from "../compiler.js";
import type { Node } from "../layout/model.js";
import { literalValue, statementsOf } from "../syntax.js";
import type { ForOf, Origin, Step } from "./plan.js";
import type { Planner } from "./planner.js";

/** Whether these steps lead from a struct to a list that takes its rest. */
function leadsToRest(node: Node, steps: readonly Step[]): boolean {
  if (steps.length !== 2) return false;
  const [first, second] = steps;
  const isLast =
    node.kind === "struct" && !node.tails && first.kind === "field" && first.field === node.fields.at(-1);
  return isLast && first.field.type.kind === "list" && first.field.type.takesRest && second.kind === "hold";
}

/** The origin with its check put off, if it opens a source and `steps` lead on from that to the list. */
function deferred(origin: Origin, steps: readonly Step[]): Origin | undefined {
  if (origin.kind === "call") {
    const isToEnd = origin.opener === "list" && !origin.args.some(([parameter]) => parameter === "count");
    return isToEnd && steps.length === 0 ? { ...origin, isDeferred: true } : undefined;
  }
  if (origin.kind !== "chain" || origin.chain.root.kind !== "source") return undefined;
  const [opening, ...others] = origin.chain.steps;
  const further = [...others, ...steps].filter((step, i) => i > 0 || step.kind !== "hold");
  if (opening.kind !== "open" || opening.opener !== "view" || !leadsToRest(opening.layout, further))
    return undefined;
  return { kind: "chain", chain: { ...origin.chain, steps: [{ ...opening, isDeferred: true }, ...others] } };
}

/** The last declaration before a loop, but for those of literals. */
function declarationBefore(loop: TS.Node): TS.VariableDeclaration | undefined {
  if (ts.isLabeledStatement(loop.parent)) return declarationBefore(loop.parent);
  const statements: readonly TS.Node[] = statementsOf(loop.parent) ?? [];
  for (const statement of statements.slice(0, Math.max(0, statements.indexOf(loop))).reverse()) {
    if (!ts.isVariableStatement(statement)) return undefined;
    const runsCode = ({ name, initializer }: TS.VariableDeclaration): boolean =>
      !ts.isIdentifier(name) || (initializer !== undefined && literalValue(initializer) === undefined);
    const last = statement.declarationList.declarations.filter(runsCode).at(-1);
    if (last) return last;
  }
  return undefined;
}

/** The same decision, with the check of the list put off if that may be. It may lie in the declaration before the loop. */
export function deferCheck(planner: Planner, loop: TS.ForOfStatement, decision: ForOf): ForOf {
  const { list } = decision;
  if (!decision.isSteady || list.kind === "local") return decision;
  const isQuiet = (): boolean => leavesNoTrace(planner.variables, loop);
  if (list.kind !== "chain" || list.chain.root.kind !== "local") {
    const origin = deferred(list, []);
    return origin && isQuiet() ? { ...decision, list: origin, isDeferred: true } : decision;
  }
  const { root, steps } = list.chain;
  const declaration = declarationBefore(loop);
  const before = declaration && planner.plan.get(planner.file.syntax.add(declaration));
  if (before?.kind !== "variable" || before.receiver.kind !== "view" || before.receiver.view !== root.view)
    return decision;
  const origin =
    root.isSteady && !root.view.isAssigned && !before.receiver.escapes
      ? deferred(before.origin, steps)
      : undefined;
  if (!origin || !isQuiet()) return decision;
  planner.decide(declaration!, { ...before, origin });
  return { ...decision, isDeferred: true };
}
