// A value that is computed from the earlier fields of a struct, such as the length in `Bytes<"size">`.

export type Formula = { readonly op: "field"; readonly name: string };

/** The names of the fields that a formula reads. */
export function fieldsIn(formula: Formula): string[] {
  switch (formula.op) {
    case "field":
      return [formula.name];
  }
}

/** The field that a formula is, where it is nothing more. `encode` fills such a field in. */
export function soleField(formula: Formula): string | undefined {
  return formula.op === "field" ? formula.name : undefined;
}

export function showFormula(formula: Formula, showName: (name: string) => string): string {
  switch (formula.op) {
    case "field":
      return showName(formula.name);
  }
}
