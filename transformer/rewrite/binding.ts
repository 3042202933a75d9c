// What variable statements and loops share: making a place without an object, and giving it a name.
import { argumentOf } from "../analyze/calls.js";
import { ts, type TS } from "../compiler.js";
import { backingFor } from "../emit/entries.js";
import { open, OPENERS, type Opener } from "../emit/open.js";
import { newList } from "../emit/kinds/list.js";
import type { Scope } from "../emit/site.js";
import { isNumeral, lines, literal } from "../emit/text.js";
import * as nodes from "../layout/nodes.js";
import { FUNCTIONS } from "../layout/operations.js";
import { keywordOf, literalValue, unwrap } from "../syntax.js";
import { effectsOf } from "./call.js";
import { chainOf, fallsBack } from "./chain.js";
import { destructuredFields, analyzeUses, type Candidate } from "./escape.js";
import { keepGuarded } from "./guards.js";
import { enterList, locate } from "./locate.js";
import { readAt } from "./property-read.js";
import { blockScope, hole, sequence, statementsFor, type Place, type Rewriter } from "./rewriter.js";

/** An expression that gives a view which needs no object. */
export interface Origin extends Candidate {
  /** Emits the checks. For `tryView`, `isPresent` says whether they passed. */
  open(prefix: string): { statements: TS.Statement[]; place: Place; isPresent?: string };
}

/** Statements that evaluate a call's arguments in order, and a name or literal for each. */
function holdArguments(
  rewriter: Rewriter,
  call: TS.CallExpression,
  opener: Opener,
  scope: Scope,
): [string, Record<string, string>] {
  const given = FUNCTIONS[opener].flatMap((name) => {
    const argument = argumentOf(call, opener, name);
    return argument ? [{ name, argument, value: literalValue(argument) }] : [];
  });
  const isSimple = given.every(
    ({ argument, value }) => value !== undefined || rewriter.variables.isStable(argument),
  );
  const statements: string[] = [];
  const held = given.map(({ name, argument, value }): [string, string] => {
    if (
      name === "endian" ? typeof value === "string" : typeof value === "number" && isNumeral(literal(value))
    )
      return [name, literal(value!)];
    if (isSimple && value === undefined) return [name, hole(rewriter, argument)];
    const variable = scope.name(name);
    statements.push(`const ${variable} = ${hole(rewriter, argument)};`);
    return [name, variable];
  });
  return [lines(...statements), Object.fromEntries(held)];
}

function callOrigin(rewriter: Rewriter, node: TS.CallExpression): Origin | undefined {
  const call = rewriter.facts.calls.get(node);
  const opener = OPENERS.find((name) => name === call?.name);
  if (!call || !opener || node.arguments.some(ts.isSpreadElement) || effectsOf(node.expression))
    return undefined;
  const backing = backingFor(opener, call.layout, call.hint);
  if (backing === "either") return undefined;
  const type = opener === "list" ? nodes.list(call.layout, undefined) : call.layout;
  return {
    node: type,
    mayBeAbsent: opener === "tryView",
    open(prefix) {
      const scope = blockScope(rewriter, prefix);
      const [held, args] = holdArguments(rewriter, node, opener, scope);
      const opened = open(opener, call.layout, backing, args, scope);
      const statements = statementsFor(rewriter, node, lines(scope.declarations(), held, opened.statements));
      return {
        statements,
        place: { node: type, site: opened.site, length: opened.length },
        isPresent: opened.isPresent,
      };
    },
  };
}

export function originOf(rewriter: Rewriter, expression: TS.Expression): Origin | undefined {
  const node = unwrap(expression);
  if (ts.isCallExpression(node)) return callOrigin(rewriter, node);
  const chain = chainOf(rewriter, node);
  if (!chain || (fallsBack(chain) && chain.steps.length === 0)) return undefined;
  return {
    node: chain.node,
    fallsBack: fallsBack(chain),
    open(prefix) {
      const scope = blockScope(rewriter, prefix);
      const { setup, lastCheck, place, fallback } = locate(rewriter, scope, chain, "keep");
      const steps = sequence(...setup, lastCheck);
      const [kept, result] = fallback?.guard
        ? keepOrEvaluate({ ...place, guard: fallback.guard }, scope)
        : ["", place];
      return {
        statements: statementsFor(rewriter, node, lines(scope.declarations(), steps && `${steps};`, kept)),
        place: result,
      };
    },
  };
}

/** Where the guard fails, the expression is evaluated now, as it was written. */
function keepOrEvaluate(guarded: Place, scope: Scope): [statements: string, place: Place] {
  const [kept, place] = keepGuarded(guarded, scope);
  const other = scope.name("other");
  return [
    lines(kept, `const ${other} = ${place.guard} ? undefined : ${place.object};`),
    { ...place, object: `(${place.guard} ? ${place.object} : ${other})` },
  ];
}

/** `const name = value`, with the keyword of the declaration that it stands for. */
export function declare(
  rewriter: Rewriter,
  like: TS.VariableDeclaration,
  name: TS.BindingName,
  value: string,
): TS.Statement {
  const { factory } = rewriter;
  const declaration = factory.createVariableDeclaration(
    rewriter.visit(name),
    undefined,
    undefined,
    rewriter.templates.expression(value),
  );
  const list = factory.createVariableDeclarationList([declaration], keywordOf(like.parent));
  return ts.setSourceMapRange(factory.createVariableStatement(undefined, list), like);
}

/** An expression for the object, or the value, at a place. */
export function valueAt(rewriter: Rewriter, place: Place): string {
  const { object, guard, length } = place;
  if (object) return readAt({ place, fallback: { guard, access: object } });
  const within = { ...place, site: { ...place.site, scope: rewriter.scope } };
  if (length === undefined) return readAt({ place: within });
  const { list, site } = enterList(within);
  return newList(list.item, site, length);
}

/**
 * A way to bind a declaration to a place, if any use of it gains from that. For the result of `tryView`,
 * `presence` is undefined where the view is.
 */
export function binderFor(
  rewriter: Rewriter,
  declaration: TS.VariableDeclaration,
  candidate: Candidate,
): ((place: Place, presence?: string) => TS.Statement[]) | undefined {
  const uses = analyzeUses(rewriter, declaration, candidate);
  if (uses && (!uses.escapes || (uses.foldable.length > 0 && !candidate.fallsBack))) {
    return (place, presence) => {
      for (const reference of uses.foldable) rewriter.folded.set(reference, place);
      const value = [presence, uses.escapes && valueAt(rewriter, place)].filter(Boolean).join(" && ");
      return value ? [declare(rewriter, declaration, declaration.name, value)] : [];
    };
  }
  const fields = candidate.mayBeAbsent
    ? undefined
    : destructuredFields(rewriter, declaration.name, candidate.node);
  if (!fields) return undefined;
  return (place) =>
    fields.map(([name, field]) => {
      const located = locate(
        rewriter,
        rewriter.scope,
        { root: { kind: "folded", place }, steps: [{ field }], node: field.type },
        "read",
      );
      return declare(rewriter, declaration, name, sequence(...located.setup, readAt(located)));
    });
}
