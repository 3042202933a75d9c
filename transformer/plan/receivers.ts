// What can take a view that has no object: a variable, a pattern or a loop.
import { scopeOf } from "../analyze/variables.js";
import { ts, type TS } from "../compiler.js";
import { unordered } from "../layout/queries.js";
import { constantName, hasDescendant } from "../syntax.js";
import type { Chain, LocalView, Reading } from "./plan.js";
import type { Planner } from "./planner.js";
import { planProperty } from "./properties.js";
import { caveatsOf, indexableList, isBytes, iterableList, NO_HINTS } from "./steps.js";

/** What is known of the view that a declaration is given. */
export interface Given extends Omit<LocalView, "name" | "key" | "isInItem"> {
  readonly key?: string;
  readonly isInItem?: boolean;
  /** From a `tryView` whose variable holds its memory, or `undefined`. */
  readonly mayBeAbsent?: boolean;
}

export function givenBy(chain: Chain): Given {
  return { node: chain.node, trust: "own", ...caveatsOf(chain) };
}

/** What each name of a pattern such as `{ sport, dport: port }` reads, if the pattern does nothing more. */
export function destructuredParts(
  planner: Planner,
  pattern: TS.BindingName,
  owner: Chain,
): [TS.BindingElement, string, Reading][] | undefined {
  if (!ts.isObjectBindingPattern(pattern) || planner.facts.restPatterns.has(pattern)) return undefined;
  const runsCode = (node: TS.Node): boolean =>
    ts.isBindingElement(node) &&
    (!!node.initializer || (!!node.propertyName && constantName(node.propertyName) === undefined));
  if (pattern.elements.length === 0 || hasDescendant(pattern, runsCode)) return undefined;
  const parts = pattern.elements.map((element): [TS.BindingElement, string, Reading] | undefined => {
    const name = element.dotDotDotToken ? undefined : constantName(element.propertyName ?? element.name);
    const reading = name === undefined ? undefined : planProperty(owner, name, NO_HINTS, false);
    return reading && [element, name!, reading];
  });
  return parts.every((each) => each !== undefined) ? parts : undefined;
}

/** The variable of a `for…of` loop that can become a counting loop. */
export function loopVariable(planner: Planner, loop: TS.ForOfStatement): TS.VariableDeclaration | undefined {
  const { initializer } = loop;
  if (
    loop.awaitModifier ||
    !ts.isVariableDeclarationList(initializer) ||
    !/^(const|let|var)\b/.test(initializer.getText())
  )
    return undefined;
  const [declaration] = initializer.declarations;
  return planner.facts.restPatterns.has(declaration.name) ? undefined : declaration;
}

/** Whether a loop can go through a list of this file's own. */
export function mayIterate(planner: Planner, loop: TS.ForOfStatement, list: Chain | Given): boolean {
  const isKept = !list.isBorrowed || planner.keeps("buffers", loop);
  if (!iterableList(list.node) || list.watched || !isKept || !loopVariable(planner, loop)) return false;
  // After an exit the loop steps through another iterator, which it does not close as a generator would need.
  return !list.mayExit || planner.file.steadiness.iteratesSafely(loop.expression);
}

/** Whether a variable can stand for such a value. */
export function isHoldable({ node, trust }: Given): boolean {
  const { kind } = unordered(node);
  if (kind === "struct" || indexableList(node)) return true;
  return trust === "own" && (["tagged", "switch", "list"].includes(kind) || isBytes(node));
}

/** Whether a use might run before the declaration has, where the error must name the variable. */
export function mayRunEarly(use: TS.Identifier, declaration: TS.Node): boolean {
  if (use.pos < declaration.end) return true;
  if (ts.isParameter(declaration)) return false;
  const scope = scopeOf(declaration);
  const outermost = ts.findAncestor(use, (node) => node.parent === scope)!;
  if (ts.isForOfStatement(scope)) return outermost !== scope.statement;
  if (!ts.isCaseBlock(scope)) return ts.isFunctionDeclaration(outermost);
  return (
    outermost !== declaration.parent.parent.parent ||
    !!ts.findAncestor(use, (node) => node.parent === outermost && ts.isFunctionDeclaration(node))
  );
}
