// A formula, such as the length in `Bytes<"size - 8">`, as a tree. No property here is called `kind`: nodes have that.

/** Where a term stands in the formula's text. */
export type Span = readonly [start: number, end: number];

export type Step = { readonly name: string } | { readonly index: Term };

/** Whose field a path starts at: this struct's (0), that of one so many levels out, the outermost's, or `$item`'s. */
export type Origin = number | "root" | "item";

export interface Path {
  readonly op: "path";
  readonly origin: Origin;
  /** The first names a field, unless the origin is `$item`. */
  readonly steps: readonly Step[];
  readonly span: Span;
}

export type Variable = "$offset" | "$position" | "$rest" | "$index";
export type Arithmetic = "+" | "-" | "*" | "/" | "%" | "&" | "|" | "^" | "<<" | ">>";
export type Comparison = "==" | "!=" | "<" | "<=" | ">" | ">=";
export type Operator = Arithmetic | Comparison | "&&" | "||" | "!" | "?:" | "min" | "max";

/** `-a` is `0 - a`, and `~a` is `-1 - a`. */
export type Term =
  | Path
  | { readonly op: "literal"; readonly value: bigint | string; readonly span: Span }
  | { readonly op: "variable"; readonly name: Variable; readonly span: Span }
  | { readonly op: Operator; readonly operands: readonly Term[]; readonly span: Span };

export interface Formula {
  readonly text: string;
  readonly term: Term;
}

/** The formula that is one field, whatever characters its name has. */
export function fieldFormula(name: string): Formula {
  return { text: name, term: { op: "path", origin: 0, steps: [{ name }], span: [0, name.length] } };
}

/** The name of the struct's own field that a term is, where it is nothing more. */
export function fieldOf(term: Term): string | undefined {
  return term.op === "path" && term.origin === 0 && term.steps.length === 1 ? firstName(term) : undefined;
}

export function soleField({ term }: Formula): string | undefined {
  return fieldOf(term);
}

export function firstName({ steps }: Path): string {
  return (steps[0] as { name: string }).name;
}

export function indicesOf({ steps }: Path): Term[] {
  return steps.flatMap((step) => ("index" in step ? step.index : []));
}

/** The term and all within it. */
export function termsIn(term: Term): Term[] {
  const within = term.op === "path" ? indicesOf(term) : "operands" in term ? term.operands : [];
  return [term, ...within.flatMap(termsIn)];
}

export function pathsIn(term: Term): Path[] {
  return termsIn(term).filter((each) => each.op === "path");
}

/** Equal for paths from one struct that differ only in their indices. */
export function keyOf({ steps }: Path): string {
  return steps.map((step, i) => ("index" in step ? "[]" : `${i > 0 ? "." : ""}${step.name}`)).join("");
}

export function textOf({ text }: Formula, { span }: Term): string {
  return text.slice(...span);
}

/** A mistake in a formula, and the part of its text that is at fault. */
export class FormulaError extends Error {
  constructor(
    readonly span: Span,
    /** Completes "the formula …". */
    problem: string,
    /** Whether a path leads to no earlier field that a formula can read. */
    readonly isUnknownField = false,
  ) {
    super(problem);
  }
}

export function readsRest({ term }: Formula): boolean {
  return termsIn(term).some((each) => each.op === "variable" && each.name === "$rest");
}
