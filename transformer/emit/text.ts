// Helpers for writing JavaScript as text. Every expression that emit code returns is safe as an operand.

/** Users' text as a string literal.  */
export function quote(text: string): string {
  return quoteJson(text);
}

/** JSON leaves two line separators raw, which would start new lines in the output. */
export function quoteJson(value: unknown): string {
  return JSON.stringify(value).replace(/[\u2028\u2029]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16)}`);
}

export function literal(value: number | bigint | string | boolean): string {
  if (typeof value === "string") return quote(value);
  const text = typeof value === "bigint" ? `${value}n` : String(value);
  return text.startsWith("-") ? `(${text})` : text;
}

const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;

export function key(name: string): string {
  return IDENTIFIER.test(name) ? name : quote(name);
}

export function member(object: string, name: string): string {
  return IDENTIFIER.test(name) ? `${object}.${name}` : `${object}[${quote(name)}]`;
}

export function isNumeral(expression: string): boolean {
  return /^\d+$/.test(expression);
}

export function splitSum(sum: string): [terms: string, constant: number] {
  if (isNumeral(sum)) return ["", Number(sum)];
  const split = sum.lastIndexOf(" + ");
  const last = sum.slice(split + 3);
  return split > 0 && isNumeral(last) ? [sum.slice(0, split), Number(last)] : [sum, 0];
}

/** Adds offsets, gathering their constants into one literal. Unlike other expressions, a sum is bare. */
export function plus(...sums: (string | number)[]): string {
  const parts = sums.map((sum) => splitSum(String(sum)));
  const constant = parts.reduce((total, [, part]) => total + part, 0);
  const terms = parts.map(([part]) => part).filter(Boolean);
  return [...terms, ...(constant !== 0 || terms.length === 0 ? [constant] : [])].join(" + ");
}

export function times(count: string, size: number): string {
  if (isNumeral(count)) return String(Number(count) * size);
  return size === 1 ? count : `${count} * ${size}`;
}

/** `end - start`, as an operand. */
export function distance(start: string, end: string): string {
  return `(${end} - ${start.includes(" ") ? `(${start})` : start})`;
}

/** Extends a path, which is an expression that gives a string. */
export function pathTo(path: string, suffix: string): string {
  return path.endsWith('"') ? path.slice(0, -1) + quote(suffix).slice(1) : `${path} + ${quote(suffix)}`;
}

export function pathToItem(path: string, index: string): string {
  return isNumeral(index) ? pathTo(path, `[${index}]`) : `${pathTo(path, "[")} + ${index} + "]"`;
}

/** Joins statements, leaving out those that are not needed. */
export function lines(...statements: (string | false | undefined)[]): string {
  return statements.filter(Boolean).join("\n");
}

/** Joins operands by an operator. Many are nested evenly, as one long chain would overflow the compiler's stack. */
export function joined(operands: readonly string[], operator: string): string {
  const half = operands.length >> 1;
  const parts =
    operands.length <= 16
      ? operands
      : [operands.slice(0, half), operands.slice(half)].map((each) => joined(each, operator));
  return `(${parts.join(operator)})`;
}
