// Decides whether a local view needs an object. Any use that is not known to do without one means that it does.
import { ownerOf, scopeOf } from "../analyze/variables.js";
import { ts, type TS } from "../compiler.js";
import { isInlineValue } from "../emit/scalars.js";
import { identityOf } from "../layout/identity.js";
import { isFormat } from "../layout/needs.js";
import { unordered } from "../layout/queries.js";
import {
  accessedName,
  canHoldTemporaries,
  hasDescendant,
  isAccess,
  isAssignment,
  isPlainAssignment,
  isPlainStatement,
  isPresenceTest,
  isUpdate,
  isValueUnused,
  wrapped,
} from "../syntax.js";
import { useAt } from "./access.js";
import { calleeOf } from "./callees.js";
import { chainOf, isStatic } from "./chain.js";
import type { Chain, LocalView } from "./plan.js";
import type { Planner } from "./planner.js";
import { destructuredParts, givenBy, isHoldable, mayIterate, mayRunEarly, type Given } from "./receivers.js";
import { caveatsOf, chainFrom, indexableList, iterableList } from "./steps.js";

export interface Uses {
  readonly view: LocalView;
  /** Those that need no object, the assignments to the variable among them. */
  readonly inlined: readonly TS.Identifier[];
  readonly escapes: boolean;
  readonly isTested: boolean;
}

/** The expression that may go on from this one: an access, a write, or a call of one of nocopy's functions. */
function continuation({ facts }: Planner, expression: TS.Expression): TS.Expression | undefined {
  const node = wrapped(expression);
  const { parent } = node;
  if (isAccess(parent)) return parent.expression === node ? parent : undefined;
  if ((isAssignment(parent) && parent.left === node) || isUpdate(parent)) return parent;
  const isOwnCall = facts.spans.has(parent) || facts.calls.has(parent);
  return isOwnCall && (parent as TS.CallExpression).arguments[0] === node
    ? (parent as TS.Expression)
    : undefined;
}

/** Whether some expression that starts with this use is inlined as a chain from its view. */
function startsChain(planner: Planner, use: TS.Identifier): boolean {
  for (let site = continuation(planner, use); site; site = continuation(planner, site)) {
    const found = useAt(planner, site);
    const root = found && "chain" in found ? found.chain.root : undefined;
    if (root?.kind === "local" && root.view === planner.viewAt(use)) return true;
  }
  return false;
}

/** How far a view is followed from call to call. Each takes the compiler's stack. */
const DEEPEST = 100;

/** Whether a parameter, and all that it is passed on to, can do without an object for such a view. */
function staysLocal(planner: Planner, parameter: TS.ParameterDeclaration, given: Given): boolean {
  const { verdicts, assumed } = planner.file.callees;
  const key = JSON.stringify([parameter.pos, identityOf(given.node), given.isBorrowed, given.watched]);
  if (verdicts.has(key)) return verdicts.get(key)!;
  if (planner.depth > DEEPEST) return false;
  // A function that calls itself is taken to be fine, until some use shows that it is not.
  const depth = assumed.length;
  verdicts.set(key, true);
  assumed.push(key);
  const { name } = parameter;
  const view = planner.newView(name, given.node, "own", caveatsOf(given));
  const isLocal = ts.isIdentifier(name)
    ? analyzeUses(planner, name, given)?.escapes === false
    : !!destructuredParts(planner, name, chainFrom(view));
  if (!isLocal) for (const each of assumed.splice(depth)) verdicts.delete(each);
  if (depth === 0) assumed.length = 0;
  verdicts.set(key, isLocal);
  return isLocal;
}

/** What a function's parameter is given, if a copy of the function can take this argument as variables. */
export function passedView(
  planner: Planner,
  call: TS.CallExpression,
  index: number,
  chain: Chain,
): Given | undefined {
  const parameters = calleeOf(planner, call)?.parameters ?? [];
  const parameter = parameters[index] as TS.ParameterDeclaration | undefined;
  const given = { ...givenBy(chain), mayExit: false };
  if (!parameter || !isHoldable(given)) return undefined;
  const isPlain =
    chain.node.size !== undefined && !chain.isBorrowed && unordered(chain.node).kind !== "tagged";
  // These run before the function's body does: another parameter's pattern may call a getter.
  const meanwhile = [
    ...call.arguments.slice(index + 1),
    ...parameters.flatMap(({ name }, i) => (i === index || ts.isIdentifier(name) ? [] : name)),
  ];
  if (!isPlain && !meanwhile.every((each) => planner.keeps("bytes", each))) return undefined;
  if (staysLocal(planner, parameter, given)) return given;
  // The copy may make the object itself, if no other code can have seen it.
  const isNew = chain.steps.length > 0 && !isPlain && ts.isIdentifier(parameter.name);
  return isNew && analyzeUses(planner, parameter.name, given)?.inlined.length ? given : undefined;
}

/** Whether a use of the whole view needs no object. */
function isTakenApart(planner: Planner, use: TS.Identifier): boolean {
  const chain = chainOf(planner, use)!;
  const value = wrapped(use);
  const { parent } = value;
  if (ts.isVariableDeclaration(parent)) {
    const isPlain = parent.initializer === value && isPlainStatement(parent.parent.parent);
    return isPlain && !!destructuredParts(planner, parent.name, chain);
  }
  // A list's object knows where its items were when it was made.
  const isSteady = chain.root.kind === "local" && chain.root.isSteady;
  if (iterableList(chain.node) && !indexableList(chain.node) && !isSteady) return false;
  if (ts.isForOfStatement(parent)) return parent.expression === value && mayIterate(planner, parent, chain);
  const index = ts.isCallExpression(parent) ? parent.arguments.indexOf(value) : -1;
  return index >= 0 && !!passedView(planner, parent as TS.CallExpression, index, chain);
}

function isAssignee(use: TS.Identifier): boolean {
  return isPlainAssignment(use.parent) && use.parent.left === use && isValueUnused(use.parent);
}

/** Whether a use reads a number at a fixed offset, or takes the rest. With no bytes left, both throw before all else. */
function throwsIfGone(planner: Planner, use: TS.Identifier): boolean {
  const site = continuation(planner, use);
  const found = site && useAt(planner, site);
  if (found?.kind !== "read" || found.chain.steps.length !== 1) return false;
  const [step] = found.chain.steps;
  return step.kind === "span" ? step.isRest : isStatic(step) && isInlineValue(found.chain.node, false);
}

function needsNoObject(planner: Planner, use: TS.Identifier, given: Given): boolean {
  if (given.mayBeAbsent && !planner.variables.isProvedPresent(use)) return false;
  if (isAssignee(use)) return true;
  const { root } = chainOf(planner, use)!;
  if (root.kind === "local" && root.mayBeGone)
    return given.isBorrowed === "rest" && throwsIfGone(planner, use);
  return startsChain(planner, use) || (given.trust === "own" && isTakenApart(planner, use));
}

/** The properties that several uses read. What is kept of them belongs to the function, so no closure may outlive it. */
function repeatedNames(name: TS.Identifier, uses: readonly TS.Identifier[]): string[] | undefined {
  const names = uses.flatMap((use) => {
    const { parent } = wrapped(use);
    return (isAccess(parent) && accessedName(parent)) || [];
  });
  const repeated = names.filter((each, index) => names.indexOf(each) < index);
  const hasClosure = (): boolean =>
    hasDescendant(scopeOf(name), (node) => ts.isFunctionLike(node) || ts.isClassLike(node));
  return repeated.length > 0 && !hasClosure() ? [...new Set(repeated)] : undefined;
}

/** The uses of a view's variable that need no object, and whether any other does. Undefined if all are to have one. */
export function analyzeUses(outer: Planner, name: TS.Identifier, given: Given): Uses | undefined {
  const { variables } = outer;
  const writes = isHoldable(given) ? variables.writesTo(name) : undefined;
  const isAssigned = !!writes?.length;
  if (
    !writes ||
    (isAssigned && (given.trust !== "own" || given.mayBeAbsent || given.isBorrowed || given.watched))
  )
    return undefined;
  const references = variables.references(name);
  const { key, isInItem, ...more } = given;
  const view = outer.newView(name, given.node, given.trust, {
    ...caveatsOf(more),
    ...(isAssigned
      ? { isAssigned, mayExit: true }
      : { isInItem: !!isInItem, ...(key !== undefined && { key }) }),
    repeated:
      isAssigned || given.trust !== "own" || !isFormat(given.node)
        ? undefined
        : repeatedNames(name, references),
  });
  const planner = outer.branch();
  for (const use of references) planner.views.set(use, view);
  const uses = references.filter((each) => given.trust !== "own" || !isPresenceTest(each));
  // A function that is given the view may be a type predicate or an assertion, and those prove nothing.
  const mayBeVouchedFor = (use: TS.Identifier): boolean =>
    ts.isCallExpression(wrapped(use).parent) && !variables.isProvedPresent(use);
  if (given.mayBeAbsent && uses.some(mayBeVouchedFor)) return undefined;
  const inlined = uses.filter(
    (each) =>
      !mayRunEarly(each, ownerOf(name)) && canHoldTemporaries(each) && needsNoObject(planner, each, given),
  );
  const escapes = inlined.length < uses.length;
  // These have no object that would be just what the getter gives, or none that is worth making twice.
  const isWalked = iterableList(given.node) && !indexableList(given.node);
  if (escapes && (isAssigned || given.isBorrowed || given.watched || isWalked)) return undefined;
  // A union's object may have been given a property that its member lacks, which a copy of a function would miss.
  const isPassed = (use: TS.Identifier): boolean =>
    ts.isCallExpression(wrapped(use).parent) && !startsChain(planner, use);
  const keepsToObject = escapes && unordered(given.node).kind === "tagged";
  return {
    view,
    inlined: keepsToObject ? inlined.filter((use) => !isPassed(use)) : inlined,
    escapes,
    isTested: uses.length < references.length,
  };
}
