// Parses formulas, and remembers where each is written, so that a problem can point into its string.
import { ts, type TS } from "../compiler.js";
import { fault, type Fault } from "../diagnostics.js";
import { parseFormula } from "../layout/formula/parse.js";
import { fieldFormula, FormulaError, type Formula, type Span } from "../layout/formula/terms.js";
import { refuseArgument, soleLiteral, type Context } from "./context.js";
import { Refusal, type Problem } from "./problem.js";
import type { WrittenType } from "./written-type.js";

export interface Site {
  /** The field or type argument, and its name in messages. */
  readonly at: TS.Node;
  readonly path: string;
  readonly literal?: TS.Node;
}

const sites = new WeakMap<Formula, Site>();

export function siteOf(formula: Formula): Site {
  return sites.get(formula)!;
}

export function problemIn({ at, literal }: Site, text: string, span: Span, problem: Fault): Problem {
  // With escapes, the text does not line up with how it is written.
  const isVerbatim = literal?.getText().slice(1, -1) === text && span[1] > span[0];
  return { ...problem, at: literal ?? at, span: isVerbatim ? [span[0] + 1, span[1] + 1] : undefined };
}

export function formulaOf(written: WrittenType, context: Context): Formula {
  const text = soleLiteral(written, context);
  if (typeof text !== "string") return refuseArgument(context, "formula", "one string literal");
  const { node } = context.reader.spellOut(written);
  const site = {
    at: context.at,
    path: context.path,
    literal: node && ts.isLiteralTypeNode(node) ? node : undefined,
  };
  try {
    const formula = context.earlier?.has(text) ? fieldFormula(text) : parseFormula(text);
    sites.set(formula, site);
    return formula;
  } catch (error) {
    if (!(error instanceof FormulaError)) throw error;
    throw new Refusal([
      problemIn(site, text, error.span, fault("bad-formula", site.path, text, error.message)),
    ]);
  }
}

/** A formula that no declaration spells out. */
export function constantFormula(value: number, { at, path }: Context): Formula {
  const formula = parseFormula(String(value));
  sites.set(formula, { at, path });
  return formula;
}
