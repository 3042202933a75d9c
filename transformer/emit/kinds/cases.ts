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
import { constant, returns, when } from "../../code/statements.js";
import { isSame, type Code, type Expr, type Name, type Offset } from "../../code/tree.js";
import { casesOf, typesOfCases } from "../../layout/alternatives.js";
import { identityOf } from "../../layout/identity.js";
import { DEFAULT_KEY, numberOfKey } from "../../layout/kinds/formats.js";
import type { Case, Node, SwitchNode } from "../../layout/model.js";
import { oneOf, showLiteral } from "../../layout/wording.js";
import { isSafe, literal } from "../formulas/arithmetic.js";
import { evaluateChoice, type Result } from "../formulas/evaluate.js";
import { outline } from "../outline.js";
import { valuePlace } from "../place.js";
import type { Place } from "../types.js";
import { findByCode, searchAmong } from "./case-search.js";

/** Past this many keys, a search or a map finds the case. */
const MOST_COMPARED = 16;

/** The branches for more cases than this are a function of the module, as they would otherwise be written many times. */
export const MOST_INLINED = 3;

/** An array of literals, made once for the module. */
export function table({ scope }: Pick<Place, "scope">, values: readonly Expr[]): Expr {
  const id = JSON.stringify(
    values.map((value) => [typeof value, typeof value === "object" ? value : String(value)]),
  );
  return scope.emit.module.lazy(`table ${id}`, "Table", () => array(values));
}

/** The keys, in the order of the cases. */
export function keysOf(node: SwitchNode, place: Place): Expr {
  return table(
    place,
    node.cases.map(({ key }) => key),
  );
}

export function keyOfCase(node: SwitchNode, index: Expr, place: Place): Expr {
  return get(keysOf(node, place), index);
}

/** The results that choose a case. Where their type is not known, that may be a number or text. */
function resultsFor({ key }: Case, { range, isUnknown }: Result): Expr[] {
  const number = range && numberOfKey(key);
  return [
    ...(number === undefined ? [] : [literal(number).code]),
    ...(!range || isUnknown ? [String(key)] : []),
  ];
}

/** Whether the result, which `held` holds, chooses this case. */
function choosesCase(each: Case, result: Result, held: Expr): Expr {
  return or(...resultsFor(each, result).map((value) => op(held, "===", value)));
}

export function showKeys(cases: readonly Case[]): string {
  return oneOf(cases.map(({ key }) => showLiteral(key)));
}

/** The index of the case that the formula chooses. */
export function findCase(node: SwitchNode, place: Place): Expr {
  return findByCode(node, place, () => evaluateCase(node, place)) ?? evaluateCase(node, place);
}

function evaluateCase(node: SwitchNode, place: Place): Expr {
  const keyed = node.cases.filter(({ key }) => key !== DEFAULT_KEY);
  return evaluateChoice(node.formula, place, (result, refuse) => {
    const held = place.scope.temp();
    const other =
      keyed.length < node.cases.length ? keyed.length : refuse(`but must give ${showKeys(keyed)}`, held);
    if (keyed.length > MOST_COMPARED) {
      const pairs = keyed.flatMap((each, index) =>
        resultsFor(each, result).map((value) => [value, index] as const),
      );
      if (result.range && isSafe(result.range) && pairs.every(([value]) => typeof value === "number"))
        return op(searchAmong(place, pairs as [number, number][], assign(held, result.code)), "??", other);
      const entries = pairs.map((pair) => array(pair));
      const id = `cases ${identityOf(casesOf(node))} ${!result.range} ${result.isUnknown}`;
      const map = place.scope.emit.module.lazy(id, "Cases", () => construct(name("Map"), array(entries)));
      return op(invoke(map, "get", assign(held, result.code)), "??", other);
    }
    return sequence(
      [assign(held, result.code)],
      keyed.reduceRight<Expr>((no, each, index) => choose(choosesCase(each, result, held), index, no), other),
    );
  });
}

/** Whether the variable holds one of these indices. */
export function isAmong(index: Expr, indices: readonly number[]): Expr {
  return or(...indices.map((each) => op(index, "===", each)));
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

/** The different types among the cases and, unless each case has its own, code for the index of a case's type. */
function distinctTypes(node: SwitchNode, index: Expr, place: Place): [types: Node[], index?: Expr] {
  const groups = typesOfCases(node);
  const types = groups.map(([type]) => type);
  if (types.length === node.cases.length || types.length === 1) return [types];
  const typeOfCase = node.cases.map((_, own) => groups.findIndex(([, indices]) => indices.includes(own)));
  return [types, get(table(place, typeOfCase), index)];
}

/** The value that `build` gives for the type of the case whose index the variable holds. */
export function chooseType(node: SwitchNode, index: Expr, place: Place, build: (type: Node) => Expr): Expr {
  const [types, mapped] = distinctTypes(node, index, place);
  const held = mapped ? place.scope.temp() : index;
  return sequence([mapped && assign(held, mapped)], halving(held, types.map(build), 0, choose));
}

/** As `chooseType`, for statements. */
export function whenType(node: SwitchNode, index: Expr, place: Place, build: (type: Node) => Code): Code {
  const [types, mapped] = distinctTypes(node, index, place);
  const held = place.scope.name("type");
  return [mapped && constant(held, mapped), halving<Code>(mapped ? held : index, types.map(build), 0, when)];
}

/** The parameter by which a function is given the index of a case. */
export const CHOSEN = name("chosen");

/** What `build` gives for the case whose index the variable holds. */
export function ofCase(
  verb: string,
  node: SwitchNode,
  index: Name,
  place: Place,
  build: (type: Node, place: Place) => Expr,
): Expr {
  const branch = (chosen: Name, inner: Place): Expr =>
    chooseType(node, chosen, inner, (type) => build(type, inner));
  if (node.cases.length <= MOST_INLINED) return branch(index, place);
  return outline(verb, casesOf(node), place, (inner) => returns(branch(CHOSEN, inner)), [[CHOSEN, index]]);
}

export function measureCase(node: SwitchNode, index: Name, place: Place): Offset {
  return ofCase("measure", node, index, place, (type, inner) =>
    inner.scope.emit.measure(type, valuePlace(inner)),
  ) as Offset;
}

/** Sets `selector` to the index of the case, and gives what `each` has for its type. */
export function selectCase(node: SwitchNode, place: Place, selector: Name, each: (type: Node) => Expr): Expr {
  const groups = typesOfCases(node).map(([type, indices]) => ({ indices, value: each(type) }));
  const isDefault = (index: number): boolean => node.cases[index].key === DEFAULT_KEY;
  const isNumbered = node.cases.every(({ key }, index) => isDefault(index) || numberOfKey(key) !== undefined);
  if (!isNumbered || node.cases.length > MOST_COMPARED) {
    const branches = groups
      .map(({ value }) => value)
      .reduceRight((others, value, i) => choose(isAmong(selector, groups[i].indices), value, others));
    return sequence([assign(selector, findCase(node, place))], branches);
  }
  // One comparison both finds the case and leads to its branch.
  return evaluateChoice(node.formula, place, (result, refuse) => {
    const held = place.scope.temp();
    const isChosen = (index: number): Expr => choosesCase(node.cases[index], result, held);
    const enter = ({ indices, value }: (typeof groups)[number]): Expr => {
      const index = (indices as Expr[]).reduceRight((others, own) =>
        choose(isChosen(own as number), own, others),
      );
      return sequence([assign(selector, index)], value);
    };
    const fallback = groups.find(({ indices }) => indices.some(isDefault));
    const other = fallback ? enter(fallback) : refuse(`but must give ${showKeys(node.cases)}`, held);
    const branches = groups
      .filter((group) => group !== fallback)
      .reduceRight(
        (others, group) => choose(or(...group.indices.map(isChosen)), enter(group), others),
        other,
      );
    return sequence([assign(held, result.code)], branches);
  });
}
