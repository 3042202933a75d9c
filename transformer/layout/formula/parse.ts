// Parses a formula, with JavaScript's precedence.
import { limits } from "../model.js";
import {
  FormulaError,
  type Formula,
  type Operator,
  type Origin,
  type Span,
  type Step,
  type Term,
  type Variable,
} from "./terms.js";
import { tokenize, type Token } from "./tokens.js";

/** The binary operators, from those that bind least. */
const LEVELS = ["||", "&&", "|", "^", "&", "== != === !==", "< <= > >=", "<< >>", "+ -", "* / %"];
const LEVEL_OF = new Map(
  LEVELS.flatMap((operators, level) => operators.split(" ").map((each) => [each, level])),
);
const VARIABLES = ["$offset", "$position", "$rest", "$index"];
const NOT_OFFERED = new Map([
  [">>>", "use >>, as nothing wraps at 32 bits"],
  ["**", "use << for a power of two"],
  ["??", "use ?: with the condition of the If"],
]);

class Parser {
  private position = 0;

  constructor(private readonly tokens: readonly Token[]) {}

  whole(): Term {
    const term = this.conditional();
    if (this.next.type !== "end") this.refuse("an operator");
    return term;
  }

  private get next(): Token {
    return this.tokens[this.position];
  }

  private take(operator: string): boolean {
    const isNext = this.next.type === "operator" && this.next.text === operator;
    if (isNext) this.position++;
    return isNext;
  }

  private expect(operator: string): void {
    if (!this.take(operator)) this.refuse(operator);
  }

  private refuse(expected: string): never {
    const { type, text, span } = this.next;
    const advice = type === "operator" && NOT_OFFERED.get(text);
    if (advice) throw new FormulaError(span, `has ${text}, which formulas lack: ${advice}`);
    if (type !== "end") throw new FormulaError(span, `has ${text} where ${expected} should be`);
    throw new FormulaError(
      this.tokens[this.position - 1]?.span ?? span,
      `ends where ${expected} should follow`,
    );
  }

  /** From the start of `first` to the end of the last token taken. */
  private since(first: Token): Span {
    return [first.span[0], this.tokens[this.position - 1].span[1]];
  }

  private conditional(): Term {
    const first = this.next;
    const test = this.binary(0);
    if (!this.take("?")) return test;
    const yes = this.conditional();
    this.expect(":");
    return { op: "?:", operands: [test, yes, this.conditional()], span: this.since(first) };
  }

  private binary(least: number): Term {
    const first = this.next;
    for (let left = this.unary(); ;) {
      const { type, text } = this.next;
      const level = type === "operator" ? (LEVEL_OF.get(text) ?? -1) : -1;
      if (level < least) return left;
      this.position++;
      const operands = [left, this.binary(level + 1)];
      left = { op: text.slice(0, 2) as Operator, operands, span: this.since(first) };
    }
  }

  private unary(): Term {
    const first = this.next;
    if (this.take("!")) return { op: "!", operands: [this.unary()], span: this.since(first) };
    if (!["+", "-", "~"].some((operator) => this.take(operator))) return this.primary();
    const left: Term = { op: "literal", value: first.text === "~" ? -1n : 0n, span: first.span };
    return { op: first.text === "+" ? "+" : "-", operands: [left, this.unary()], span: this.since(first) };
  }

  private primary(): Term {
    const first = this.next;
    if (this.take("(")) {
      const inner = this.conditional();
      this.expect(")");
      return inner;
    }
    if (first.type !== "literal" && first.type !== "name") this.refuse("a value");
    this.position++;
    const { value, text, span } = first;
    if (value !== undefined) return { op: "literal", value, span };
    if (this.take("(")) return this.call(first);
    return VARIABLES.includes(text) ? { op: "variable", name: text as Variable, span } : this.path(first);
  }

  private call(callee: Token): Term {
    const { text: op, span } = callee;
    if (op !== "min" && op !== "max") throw new FormulaError(span, `calls ${op}, but has only min and max`);
    const operands = [this.conditional()];
    while (this.take(",")) operands.push(this.conditional());
    this.expect(")");
    return { op, operands, span: this.since(callee) };
  }

  private name(): string {
    if (!/^[^\d'"]/.test(this.next.text) || this.next.type === "operator") this.refuse("a field's name");
    return this.tokens[this.position++].text;
  }

  private path(first: Token): Term {
    let origin: Origin = first.text === "$item" ? "item" : first.text === "$root" ? "root" : 0;
    let name = first.text;
    const goOn = (): void => {
      if (!this.take(".")) this.refuse(`a field of ${name}, as in ${name}.size,`);
      name = this.name();
    };
    if (origin === "root") goOn();
    for (; typeof origin === "number" && name === "$parent"; origin++) goOn();
    const steps: Step[] = origin === "item" ? [] : [{ name }];
    for (;;) {
      if (this.take(".")) steps.push({ name: this.name() });
      else if (this.take("[")) {
        steps.push({ index: this.conditional() });
        this.expect("]");
      } else return { op: "path", origin, steps, span: this.since(first) };
    }
  }
}

/** Throws a `FormulaError` at a mistake. */
export function parseFormula(text: string): Formula {
  const tokens = tokenize(text);
  // This also bounds the depth of the tree.
  if (tokens.length > limits.formulaTokens + 1)
    throw new FormulaError(
      [0, text.length],
      `has more than ${limits.formulaTokens} names, literals and operators`,
    );
  return { text, term: new Parser(tokens).whole() };
}
