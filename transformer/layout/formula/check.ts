// Checks that a formula does arithmetic on numbers, and compares text only with text.
import { FormulaError, indicesOf, textOf, type Formula, type Path, type Term } from "./terms.js";

/** `unknown` is the type of a field of an outer struct, until the struct is used in one. */
export type Type = "number" | "text" | "unknown";

/** The formula's type. Throws a `FormulaError` at a mistake, as `typeOfPath` may too. */
export function checkFormula(formula: Formula, typeOfPath: (path: Path) => Type): Type {
  const requireNumber = (term: Term): void => {
    if (typeOf(term) === "text")
      throw new FormulaError(
        term.span,
        `uses the text ${textOf(formula, term)} as a number: compare it with == or !=`,
      );
  };
  const requireAlike = (whole: Term, operands: readonly Term[], verb: string): Type => {
    const types = operands.map(typeOf);
    if (types.includes("number") && types.includes("text"))
      throw new FormulaError(whole.span, `${verb} text and a number in ${textOf(formula, whole)}`);
    return types.find((type) => type !== "unknown") ?? "unknown";
  };
  const typeOf = (term: Term): Type => {
    switch (term.op) {
      case "literal":
        return typeof term.value === "string" ? "text" : "number";
      case "variable":
        return "number";
      case "path":
        indicesOf(term).forEach(requireNumber);
        return typeOfPath(term);
      case "?:":
        requireNumber(term.operands[0]);
        return requireAlike(term, term.operands.slice(1), "chooses between");
      case "==":
      case "!=":
      case "<":
      case "<=":
      case ">":
      case ">=":
        requireAlike(term, term.operands, "compares");
        return "number";
      default:
        term.operands.forEach(requireNumber);
        return "number";
    }
  };
  return typeOf(formula.term);
}
