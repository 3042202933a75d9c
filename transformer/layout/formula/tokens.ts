// Splits a formula into names, literals and operators.
import { FormulaError, type Span } from "./terms.js";

export interface Token {
  readonly type: "name" | "literal" | "operator" | "end";
  readonly text: string;
  readonly value?: bigint | string;
  readonly span: Span;
}

const BLANKS = /\s*/y;
const NAME = /[\p{ID_Start}_$][\p{ID_Continue}$]*/uy;
// Takes all that could be meant as one number, so that `1.5` and `12px` are refused as a whole.
const NUMBER = /\d[\w.]*/y;
const TEXT = /'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"/sy;
const OPERATOR = /===|!==|>>>|\*\*|\?\?|<<|>>|[=!<>]=|&&|\|\||[-+*/%&|^~<>!?:,.()[\]]/y;
const WHOLE = /^(0|[1-9](_?\d)*|0x[\da-f](_?[\da-f])*|0b[01](_?[01])*|0o[0-7](_?[0-7])*)$/i;
const ESCAPES = new Map(
  Object.entries({ "0": "\0", n: "\n", r: "\r", t: "\t", "\\": "\\", "'": "'", '"': '"' }),
);

function numberOf(text: string, span: Span): bigint {
  if (WHOLE.test(text)) return BigInt(text.replaceAll("_", ""));
  throw new FormulaError(span, `has ${text}, which is no whole number such as 12 or 0x1f`);
}

function unquoted(text: string, [start]: Span): string {
  return text
    .slice(1, -1)
    .replace(/\\(x[\da-fA-F]{2}|u[\da-fA-F]{4}|.)/gs, (whole, escape: string, at: number) => {
      const unit =
        escape.length > 1 ? String.fromCharCode(parseInt(escape.slice(1), 16)) : ESCAPES.get(escape);
      if (unit !== undefined) return unit;
      throw new FormulaError(
        [start + 1 + at, start + 1 + at + whole.length],
        `has the unknown escape ${whole}`,
      );
    });
}

function tokenAt(formula: string, start: number): Token {
  const match = (pattern: RegExp): { text: string; span: Span } | undefined => {
    pattern.lastIndex = start;
    const text = pattern.exec(formula)?.[0];
    return text === undefined ? undefined : { text, span: [start, start + text.length] };
  };
  const [name, number, text, operator] = [NAME, NUMBER, TEXT, OPERATOR].map(match);
  if (name?.text === "true" || name?.text === "false")
    return { type: "literal", ...name, value: name.text === "true" ? 1n : 0n };
  if (name) return { type: "name", ...name };
  if (number) return { type: "literal", ...number, value: numberOf(number.text, number.span) };
  if (text) return { type: "literal", ...text, value: unquoted(text.text, text.span) };
  if (operator) return { type: "operator", ...operator };
  const character = String.fromCodePoint(formula.codePointAt(start)!);
  if (`'"`.includes(character))
    throw new FormulaError([start, formula.length], "has text with no closing quote");
  const advice = character === "=" ? ": to compare, write ==" : "";
  throw new FormulaError(
    [start, start + character.length],
    `has the unexpected character ${character}${advice}`,
  );
}

/** The last token is of the type `end`. */
export function tokenize(formula: string): Token[] {
  const tokens: Token[] = [];
  for (let at = 0; ; at = tokens.at(-1)!.span[1]) {
    BLANKS.lastIndex = at;
    at += BLANKS.exec(formula)![0].length;
    if (at === formula.length) return [...tokens, { type: "end", text: "", span: [at, at] }];
    tokens.push(tokenAt(formula, at));
  }
}
