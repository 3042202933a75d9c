// Recognises `cursor.read(layout)` with one of the file's own layouts, whose view can then do without an object.
import { ts, type TS } from "../compiler.js";
import type { Node } from "../layout/model.js";
import { endianRule, unordered } from "../layout/queries.js";
import { effectsOf, unwrap } from "../syntax.js";
import type { Chain } from "./plan.js";
import type { Planner } from "./planner.js";

/** The type of `layout<T>()`, or of a constant that holds it. */
function layoutIn({ facts, variables }: Planner, expression: TS.Expression): Node | undefined {
  const given = unwrap(expression);
  const made = unwrap(variables.constantValue(given) ?? given);
  const call = ts.isCallExpression(made) && !effectsOf(made.expression) ? facts.calls.get(made) : undefined;
  return call?.name === "layout" ? call.layout : undefined;
}

/** The receiver's type is not asked for: the code tests that it is a cursor, and exits if not. */
export function cursorChain(planner: Planner, call: TS.CallExpression): Chain | undefined {
  const { expression: callee, arguments: args } = call;
  const isRead = ts.isPropertyAccessExpression(callee) && callee.name.text === "read" && args.length === 1;
  if (!isRead || ts.isOptionalChain(call) || callee.expression.kind === ts.SyntaxKind.SuperKeyword)
    return undefined;
  const node = layoutIn(planner, args[0]);
  if (!node || endianRule(node) !== "fixed" || !["struct", "tagged"].includes(unordered(node).kind))
    return undefined;
  const [value, layout] = [callee.expression, args[0]].map((each) => planner.operand(each));
  return { root: { kind: "cursor", node, value, layout }, steps: [], node, mayExit: true };
}
