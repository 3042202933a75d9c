// A rest element copies own properties, and a view has none. This finds the patterns where that matters.
import { ts, type TS } from "../compiler.js";
import { fault } from "../diagnostics.js";
import { constantName, hasDescendant, isPlainAssignment } from "../syntax.js";
import type { Problem } from "./problem.js";
import type { Receivers } from "./receivers.js";

/** Where in a destructured value the views are whose fields a rest element collects. */
export interface RestPlan {
  readonly isArray: boolean;
  readonly collects: boolean;
  /** Whether the pattern may run code, which could write to a field before it is collected. */
  readonly runsCode: boolean;
  /** Whether no type shows a view there, so that the value is most likely an ordinary one. */
  readonly isGuess?: boolean;
  /** By property name or array index. */
  readonly within: ReadonlyMap<string, RestPlan>;
}

export type Pattern = TS.BindingPattern | TS.AssignmentPattern;

interface Element {
  readonly key: string | undefined;
  readonly assignee: TS.Node;
  readonly fallback?: TS.Expression;
  readonly isRest?: boolean;
}

/** One try at planning a pattern, and what it has come across. */
interface Attempt {
  readonly mayBeView: (type: TS.Type) => boolean;
  readonly defaults: Map<TS.Node, RestPlan>;
  readonly problems: Problem[];
}

function isPattern(node: TS.Node): node is Pattern {
  return (
    ts.isObjectBindingPattern(node) ||
    ts.isArrayBindingPattern(node) ||
    ts.isObjectLiteralExpression(node) ||
    ts.isArrayLiteralExpression(node)
  );
}

function assigned(key: string | undefined, node: TS.Expression): Element {
  if (ts.isSpreadElement(node)) return { key: undefined, assignee: node.expression, isRest: true };
  return isPlainAssignment(node)
    ? { key, assignee: node.left, fallback: node.right }
    : { key, assignee: node };
}

function elementsOf(pattern: Pattern): Element[] {
  if (ts.isArrayLiteralExpression(pattern))
    return pattern.elements.map((node, i) => assigned(String(i), node));
  if (ts.isObjectLiteralExpression(pattern)) {
    return pattern.properties.map((node) => {
      if (ts.isPropertyAssignment(node)) return assigned(constantName(node.name), node.initializer);
      if (ts.isShorthandPropertyAssignment(node))
        return { key: node.name.text, assignee: node.name, fallback: node.objectAssignmentInitializer };
      return ts.isSpreadAssignment(node)
        ? { key: undefined, assignee: node.expression, isRest: true }
        : { key: undefined, assignee: node };
    });
  }
  return pattern.elements.map((node, i) => {
    if (ts.isOmittedExpression(node)) return { key: undefined, assignee: node };
    const key = ts.isArrayBindingPattern(pattern) ? String(i) : constantName(node.propertyName ?? node.name);
    const isRest = node.dotDotDotToken !== undefined;
    return { key: isRest ? undefined : key, assignee: node.name, fallback: node.initializer, isRest };
  });
}

function runsCode({ key, assignee, fallback, isRest }: Element): boolean {
  return fallback !== undefined || !ts.isIdentifier(assignee) || (key === undefined && !isRest);
}

export class RestFinder {
  /** For each outermost pattern that needs one. */
  readonly patterns = new Map<TS.Node, RestPlan>();
  /** For the default values within those patterns. */
  readonly defaults = new Map<TS.Node, RestPlan>();
  /** Whether the type of some value showed it to be no view. */
  hasRuledOut = false;

  constructor(
    private readonly checker: TS.TypeChecker,
    private readonly receivers: Receivers,
    private readonly problems: Problem[],
  ) {}

  /**
   * Takes any type that a view is assignable to for a view. If that leads to a compile error, only types that are
   * declared as views count.
   */
  examine(pattern: Pattern): void {
    const guessed = this.attempt(pattern, (type) => {
      const mayBeView = this.receivers.mayStandForView(type);
      this.hasRuledOut ||= !mayBeView;
      return mayBeView;
    });
    if (!guessed.plan && guessed.problems.length === 0) return;
    const shown = this.attempt(pattern, (type) => this.receivers.mayBeView(type));
    const { plan, defaults, problems } = guessed.problems.length === 0 ? guessed : shown;
    this.problems.push(...problems);
    if (!plan || problems.length > 0) return;
    const isGuess = !shown.plan;
    this.patterns.set(pattern, { ...plan, isGuess });
    for (const [fallback, inner] of defaults) this.defaults.set(fallback, { ...inner, isGuess });
  }

  private attempt(pattern: Pattern, mayBeView: Attempt["mayBeView"]): Attempt & { plan?: RestPlan } {
    const attempt: Attempt = { mayBeView, defaults: new Map(), problems: [] };
    const plan = this.plan(pattern, attempt);
    const obstacle = plan && ts.isParameter(pattern.parent) && parameterObstacle(pattern.parent);
    if (obstacle) attempt.problems.push({ ...fault("unsupported-rest", obstacle), at: pattern });
    return { ...attempt, plan };
  }

  private plan(pattern: Pattern, attempt: Attempt): RestPlan | undefined {
    const isArray = ts.isArrayBindingPattern(pattern) || ts.isArrayLiteralExpression(pattern);
    const elements = elementsOf(pattern);
    const within = new Map<string, RestPlan>();
    for (const { key, assignee, fallback } of elements) {
      const plan = isPattern(assignee) ? this.plan(assignee, attempt) : undefined;
      if (!plan) continue;
      if (key !== undefined && elements.filter((other) => other.key === key).length === 1)
        within.set(key, plan);
      else
        attempt.problems.push({
          ...fault("unsupported-rest", "under a computed, repeated or rest key"),
          at: assignee,
        });
      if (fallback) attempt.defaults.set(fallback, plan);
    }
    const collects =
      !isArray && elements.some(({ isRest }) => isRest) && attempt.mayBeView(this.typeOf(pattern));
    return collects || within.size > 0
      ? { isArray, collects, runsCode: elements.some(runsCode), within }
      : undefined;
  }

  private typeOf(pattern: Pattern): TS.Type {
    return ts.isObjectLiteralExpression(pattern)
      ? this.checker.getTypeOfAssignmentPattern(pattern)
      : this.checker.getTypeAtLocation(pattern);
  }
}

function boundNames(name: TS.BindingName): string[] {
  if (ts.isIdentifier(name)) return [name.text];
  return [...name.elements].flatMap((element) =>
    ts.isOmittedExpression(element) ? [] : boundNames(element.name),
  );
}

/** The pattern is moved behind the last parameter, as a rest parameter. */
function parameterObstacle(parameter: TS.ParameterDeclaration): string | undefined {
  const owner = parameter.parent;
  if (ts.isSetAccessorDeclaration(owner)) return "in a setter's parameter";
  if (owner.parameters.some(({ dotDotDotToken }) => dotDotDotToken)) return "beside a rest parameter";
  const names = boundNames(parameter.name);
  const later = owner.parameters.slice(owner.parameters.indexOf(parameter) + 1);
  const isMentioned = later.some((other) =>
    hasDescendant(other, (node) => ts.isIdentifier(node) && names.includes(node.text)),
  );
  return isMentioned ? "in a parameter that a later default depends on" : undefined;
}
