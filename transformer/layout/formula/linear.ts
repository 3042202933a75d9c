// Finds the fields that a length is linear in. `encode` can fill those in. `runtime/linear.ts` tells the editor the same.
import { fieldOf, firstName, pathsIn, type Formula, type Term } from "./terms.js";

function mentions(term: Term, field: string): boolean {
  return pathsIn(term).some((path) => path.origin === 0 && firstName(path) === field);
}

/** The value of a term that is made of number literals. */
function constantOf(term: Term): bigint | undefined {
  if (term.op === "literal") return typeof term.value === "bigint" ? term.value : undefined;
  if (term.op !== "+" && term.op !== "-" && term.op !== "*") return undefined;
  const [a, b] = term.operands.map(constantOf);
  if (a === undefined || b === undefined) return undefined;
  return term.op === "+" ? a + b : term.op === "-" ? a - b : a * b;
}

/** How much a term grows with each step of a field, if that is always the same. */
function factorOf(term: Term, field: string): bigint | undefined {
  if (!mentions(term, field)) return 0n;
  if (fieldOf(term) === field) return 1n;
  if (term.op !== "+" && term.op !== "-" && term.op !== "*" && term.op !== "<<") return undefined;
  const [a, b] = term.operands.map((operand) => factorOf(operand, field));
  if (a === undefined || b === undefined) return undefined;
  if (term.op === "+" || term.op === "-") return term.op === "+" ? a + b : a - b;
  const [left, right] = term.operands.map(constantOf);
  if (term.op === "<<") return right !== undefined && right >= 0n && right < 53n ? a << right : undefined;
  return left !== undefined ? left * b : right !== undefined ? a * right : undefined;
}

/** Each such field, and its factor. That is 0 where the field cancels out, which the editor cannot tell. */
export function linearFields({ term }: Formula): [field: string, factor: number][] {
  const fields = new Set(pathsIn(term).flatMap((path) => fieldOf(path) ?? []));
  return [...fields].flatMap((field) => {
    const factor = Number(factorOf(term, field));
    return Number.isSafeInteger(factor) ? [[field, factor]] : [];
  });
}
