// Checks formulas against the fields that they read. That waits for the whole layout, as a path may lead anywhere in it.
import { fault } from "../diagnostics.js";
import { checkFormula, type Type } from "../layout/formula/check.js";
import { valueAt } from "../layout/formula/paths.js";
import {
  firstName,
  FormulaError,
  soleField,
  termsIn,
  textOf,
  type Formula,
  type Path,
  type Term,
} from "../layout/formula/terms.js";
import { childrenOf, nodesIn } from "../layout/graph.js";
import { DEFAULT_KEY, numberOfKey } from "../layout/kinds/formats.js";
import type { Field, Node, StructNode, SwitchNode } from "../layout/model.js";
import { earlierField, hasFormulas, needsOf, pathsFrom } from "../layout/needs.js";
import { describe } from "../layout/traits.js";
import { showLiteral } from "../layout/wording.js";
import { problemIn, siteOf } from "./formulas.js";
import type { Problem } from "./problem.js";

type Holder = readonly [struct: StructNode, field: Field];

/** The structs around a formula that are known: from the nearest on, and the outermost. */
interface Around {
  readonly holders: readonly Holder[];
  readonly root?: Holder;
}

function whyUnknown([struct, field]: Holder, name: string): string {
  const found = struct.fields.find((each) => each.name === name);
  if (!found) return `${struct.name} has no field ${name}`;
  return found.type.kind === "pad"
    ? `${name} is ${found.type.isAssertion ? "an Assert" : "padding"}`
    : `${struct.name}.${name} does not come before ${field.name}`;
}

function typeOfPath(node: Node, formula: Formula, path: Path, { holders, root }: Around): Type {
  const refuse = (problem: string): never => {
    throw new FormulaError(path.span, `reads ${textOf(formula, path)}, ${problem}`, true);
  };
  const typeAt = (type: Node, steps: Path["steps"]): Type => {
    const value = valueAt(type, steps);
    return typeof value === "string" ? refuse(value) : value.range ? "number" : "text";
  };
  if (path.origin === "item")
    return node.kind === "until"
      ? typeAt(node.content.item, path.steps)
      : refuse("but only an Until has an $item");
  const holder = path.origin === "root" ? root : holders.at(path.origin);
  if (!holder) return "unknown";
  const field = earlierField(...holder, path) ?? refuse(`but ${whyUnknown(holder, firstName(path))}`);
  return typeAt(field.type, path.steps.slice(1));
}

function checkKeys({ cases, formula: { term } }: SwitchNode): void {
  const seen = new Map<bigint, number | string>();
  for (const { key } of cases.filter((each) => each.key !== DEFAULT_KEY)) {
    const number = numberOfKey(key);
    if (number === undefined)
      throw new FormulaError(term.span, `gives a number, but the Switch has the key ${showLiteral(key)}`);
    if (seen.has(number))
      throw new FormulaError(term.span, `cannot tell the keys ${seen.get(number)} and ${key} apart`);
    seen.set(number, key);
  }
}

function problemWith(node: Node, formula: Formula, around: Around): Problem | undefined {
  try {
    const type = checkFormula(formula, (path) => typeOfPath(node, formula, path, around));
    if (node.kind === "switch" && type === "number") checkKeys(node);
    if (node.kind !== "switch" && type === "text")
      throw new FormulaError(formula.term.span, "gives text, where a number or a comparison is needed");
    return undefined;
  } catch (error) {
    if (!(error instanceof FormulaError)) throw error;
    const site = siteOf(formula);
    const length = node.kind === "counted" && error.isUnknownField ? soleField(formula) : undefined;
    const problem =
      length === undefined
        ? fault("bad-formula", site.path, formula.text, error.message)
        : fault("unknown-length", site.path, length);
    return problemIn(site, formula.text, error.span, problem);
  }
}

/** Checks the formulas in a type, and those in the structs within it that `reaches` says read what is known. */
function problemsIn(
  type: Node,
  start: Around,
  reaches: (struct: StructNode, around: Around) => boolean,
): Problem[] {
  const problems: Problem[] = [];
  const seen = new Map<Node, Set<number>>();
  const visit = (node: Node, around: Around): void => {
    // With `$root` alone to look for, one visit of each node will do.
    const level = around.root ? 0 : around.holders.length;
    const levels = seen.get(node) ?? seen.set(node, new Set()).get(node)!;
    if (!hasFormulas(node) || levels.has(level)) return;
    levels.add(level);
    const { formula } = describe(node);
    const problem = formula && problemWith(node, formula, around);
    if (problem) problems.push(problem);
    if (node.kind !== "struct") childrenOf(node).forEach((child) => visit(child, around));
    else if (reaches(node, around))
      for (const field of node.fields)
        visit(field.type, { ...around, holders: [[node, field], ...around.holders] });
  };
  visit(type, start);
  return problems;
}

/** Whether a struct reads the outermost of those that are known. */
function readsKnownStruct(struct: StructNode, { holders }: Around): boolean {
  return [...needsOf(struct).reads.values()].some(({ origin }) => origin === holders.length - 1);
}

const known = new WeakMap<StructNode, Problem[]>();

function problemsOfStruct(struct: StructNode): Problem[] {
  if (!known.has(struct)) {
    const ofField = (field: Field): Problem[] =>
      problemsIn(field.type, { holders: [[struct, field]] }, readsKnownStruct);
    known.set(struct, struct.fields.flatMap(ofField));
  }
  return known.get(struct)!;
}

/** The problems with a layout's formulas that show wherever it is used. */
export function formulaProblems(layout: Node): Problem[] {
  const inStructs = [...nodesIn(layout)].flatMap((node) =>
    node.kind === "struct" ? problemsOfStruct(node) : [],
  );
  return [...problemsIn(layout, { holders: [] }, () => false), ...inStructs];
}

function outermostStructs(node: Node): StructNode[] {
  return node.kind === "struct" ? [node] : childrenOf(node).flatMap(outermostStructs);
}

function formulasIn(nodes: Iterable<Node>): Formula[] {
  return [...nodes].flatMap((node) => describe(node).formula ?? []);
}

function outsideStructs(node: Node): Node[] {
  return node.kind === "struct" ? [] : [node, ...childrenOf(node).flatMap(outsideStructs)];
}

/** What is wrong with using a layout as the outermost value. `at` is where it is used. */
export function problemsAlone(layout: Node, at: Problem["at"]): Problem[] {
  const { quantities, reads } = needsOf(layout);
  const readsStruct = ({ term }: Formula): boolean =>
    termsIn(term).some((each) => each.op === "path" && each.origin !== "item");
  const [loose] = formulasIn(outsideStructs(layout)).filter(readsStruct);
  if (loose || quantities.has("start"))
    return [{ ...fault("misplaced-type", loose ? siteOf(loose).path : layout.name, layout.name), at }];

  const outer = [...reads.values()].find(({ origin }) => origin !== "root")?.path;
  if (outer || quantities.has("index")) {
    const isWanted = (each: Term): boolean =>
      outer ? each === outer : each.op === "variable" && each.name === "$index";
    const formula = formulasIn(nodesIn(layout)).find(({ term }) => termsIn(term).some(isWanted))!;
    const [read, needed] = outer
      ? [textOf(formula, outer), "the struct that has that field"]
      : ["$index", "a List"];
    return [{ ...fault("needs-context", layout.name, siteOf(formula).path, read, needed), at }];
  }
  const readsRoot = (struct: StructNode): boolean => pathsFrom(struct, "root").length > 0;
  return outermostStructs(layout)
    .filter(readsRoot)
    .flatMap((struct) =>
      struct.fields.flatMap((field) =>
        problemsIn(field.type, { holders: [[struct, field]], root: [struct, field] }, readsRoot),
      ),
    );
}
