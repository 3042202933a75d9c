// Finds which case of a `Switch` is stored, and branches on that.
import {
  array,
  assign,
  choose,
  construct,
  get,
  invoke,
  name,
  op,
  or,
  sequence,
} from "../../code/expressions.js";
import { when } from "../../code/statements.js";
import { isSame, type Code, type Expr } from "../../code/tree.js";
import { identityOf } from "../../layout/identity.js";
import { DEFAULT_KEY, numberOfKey } from "../../layout/kinds/formats.js";
import type { Case, SwitchNode } from "../../layout/model.js";
import { oneOf, showLiteral } from "../../layout/wording.js";
import { literal } from "../formulas/arithmetic.js";
import { evaluateChoice, type Result } from "../formulas/evaluate.js";
import type { Place } from "../types.js";

/** Past this many keys, a map finds the case. */
const MOST_COMPARED = 16;

/** The results that choose a case. Where their type is not known, that may be a number or text. */
function resultsFor({ key }: Case, { range, isUnknown }: Result): Expr[] {
  const number = range && numberOfKey(key);
  return [
    ...(number === undefined ? [] : [literal(number).code]),
    ...(!range || isUnknown ? [String(key)] : []),
  ];
}

export function showKeys(cases: readonly Case[]): string {
  return oneOf(cases.map(({ key }) => showLiteral(key)));
}

/** The index of the case that the formula chooses. */
export function findCase(node: SwitchNode, place: Place): Expr {
  const keyed = node.cases.filter(({ key }) => key !== DEFAULT_KEY);
  return evaluateChoice(node.formula, place, (result, refuse) => {
    const held = place.scope.temp();
    const other =
      keyed.length < node.cases.length ? keyed.length : refuse(`but must give ${showKeys(keyed)}`, held);
    if (keyed.length > MOST_COMPARED) {
      const entries = keyed.flatMap((each, index) =>
        resultsFor(each, result).map((value) => array([value, index])),
      );
      const id = `cases ${identityOf(node)} ${!result.range} ${result.isUnknown}`;
      const map = place.scope.emit.module.lazy(id, "Cases", () => construct(name("Map"), array(entries)));
      return op(invoke(map, "get", assign(held, result.code)), "??", other);
    }
    const isChosen = (each: Case): Expr =>
      or(...resultsFor(each, result).map((value) => op(held, "===", value)));
    return sequence(
      [assign(held, result.code)],
      keyed.reduceRight<Expr>((no, each, index) => choose(isChosen(each), index, no), other),
    );
  });
}

function halving<T>(
  index: Expr,
  branches: readonly T[],
  first: number,
  join: (test: Expr, low: T, high: T) => T,
): T {
  if (branches.every((each) => isSame(each, branches[0]))) return branches[0];
  const half = branches.length >> 1;
  const [low, high] = [
    halving(index, branches.slice(0, half), first, join),
    halving(index, branches.slice(half), first + half, join),
  ];
  return join(op(index, "<", first + half), low, high);
}

/** The value that `build` gives for the case whose index the variable holds. */
export function chooseCase(node: SwitchNode, index: Expr, build: (each: Case) => Expr): Expr {
  return halving(index, node.cases.map(build), 0, choose);
}

/** As `chooseCase`, for statements. */
export function whenCase(node: SwitchNode, index: Expr, build: (each: Case, index: number) => Code): Code {
  return halving<Code>(index, node.cases.map(build), 0, when);
}

/** The keys, in the order of the cases. */
export function keysOf(node: SwitchNode, { scope }: Pick<Place, "scope">): Expr {
  return scope.emit.module.lazy(`keys ${identityOf(node)}`, "Keys", () =>
    array(node.cases.map(({ key }) => key)),
  );
}

export function keyOfCase(node: SwitchNode, index: Expr, place: Pick<Place, "scope">): Expr {
  return get(keysOf(node, place), index);
}
