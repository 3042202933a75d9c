// Parses Kaitai's expression language. Its operators bind as Python's do.
import { limits, refuse } from "../refusal.js";

export type Expression =
  | { readonly is: "integer"; readonly value: bigint; readonly isHex: boolean }
  | { readonly is: "text"; readonly value: string }
  /** More than one part names the member of an enum. */
  | { readonly is: "name"; readonly path: readonly string[] }
  | { readonly is: "array"; readonly items: readonly Expression[] }
  | { readonly is: "sizeof" | "bitsizeof"; readonly type: readonly string[] }
  | { readonly is: "member"; readonly of: Expression; readonly name: string }
  /** `to_s` of bytes. */
  | { readonly is: "decoding"; readonly of: Expression; readonly encoding: string }
  | { readonly is: "item"; readonly of: Expression; readonly index: Expression }
  | { readonly is: "cast"; readonly of: Expression; readonly type: readonly string[] }
  | { readonly is: "unary"; readonly operator: string; readonly of: Expression }
  | {
      readonly is: "binary";
      readonly operator: string;
      readonly left: Expression;
      readonly right: Expression;
    }
  | { readonly is: "choice"; readonly test: Expression; readonly yes: Expression; readonly no: Expression };

/** As in `container::block(2, true)`. */
export interface TypeReference {
  readonly path: readonly string[];
  readonly args: readonly Expression[];
}

const TOKEN = /\s*(\d\w*(?:\.\d\w*)?|\w+|'[^']*'|"(?:[^"\\]|\\.)*"|::|<<|>>|[=!<>]=|\S)/gsy;
const INTEGER = /^(0|[1-9][\d_]*|0x_*[\da-f][\da-f_]*|0b_*[01][01_]*|0o_*[0-7][0-7_]*)$/i;
const LEVELS = ["or", "and", "not", "== != < <= > >=", "|", "^", "&", "<< >>", "+ -", "* / %"].map((level) =>
  level.split(" "),
);
const ESCAPES = new Map(
  Object.entries({ a: "\x07", b: "\b", t: "\t", n: "\n", v: "\v", f: "\f", r: "\r", e: "\x1b" }),
);
const MOST_TOKENS = 2000;

export function integerOf(text: string): bigint | undefined {
  const digits = text.replace(/^[-+]/, "");
  if (digits.length > 200 || !INTEGER.test(digits)) return undefined;
  return BigInt(digits.replaceAll("_", "")) * (text.startsWith("-") ? -1n : 1n);
}

function unescaped(text: string): string {
  return text.replace(/\\([0-7]+|u[\da-fA-F]{4}|.)/gs, (whole, escape: string) => {
    if (/^[0-7]/.test(escape)) return String.fromCharCode(parseInt(escape, 8));
    if (escape.length > 1) return String.fromCharCode(parseInt(escape.slice(1), 16));
    return `\\'"`.includes(escape) ? escape : (ESCAPES.get(escape) ?? refuse(`${whole} is no escape`));
  });
}

class Parser {
  private readonly tokens: string[];
  private position = 0;
  private depth = 0;

  constructor(private readonly source: string) {
    this.tokens = Array.from(source.matchAll(TOKEN), (match) => match[1]);
    if (this.tokens.length > MOST_TOKENS) refuse(`an expression has more than ${MOST_TOKENS} tokens`);
  }

  whole<T>(result: T): T {
    return this.position === this.tokens.length ? result : this.fail();
  }

  typeReference(): TypeReference {
    return { path: this.path(), args: this.take("(") ? this.list(")") : [] };
  }

  expression(): Expression {
    return this.nested(() => {
      const test = this.binary(0);
      if (!this.take("?")) return test;
      const yes = this.expression();
      this.expect(":");
      return { is: "choice", test, yes, no: this.expression() };
    });
  }

  private get next(): string {
    return this.tokens[this.position] ?? "";
  }

  private take(token: string): boolean {
    const isNext = this.next === token;
    if (isNext) this.position++;
    return isNext;
  }

  private expect(token: string): void {
    if (!this.take(token)) this.fail();
  }

  private fail(): never {
    return refuse(`'${this.source.trim()}' cannot be parsed at ${this.next ? `'${this.next}'` : "its end"}`);
  }

  private nested(parse: () => Expression): Expression {
    if (++this.depth > limits.nesting)
      refuse(`an expression is nested more than ${limits.nesting} levels deep`);
    const result = parse();
    this.depth--;
    return result;
  }

  private name(): string {
    return /^[a-z_]/i.test(this.next) ? this.tokens[this.position++] : this.fail();
  }

  private path(): string[] {
    const path = [this.name()];
    while (this.take("::")) path.push(this.name());
    return path;
  }

  private typeArgument(): string[] {
    this.expect("<");
    const path = this.path();
    if (this.take("[")) this.expect("]");
    // As in `x.as<u4>>>2`.
    if (/^>./.test(this.next)) this.tokens[this.position] = this.next.slice(1);
    else this.expect(">");
    return path;
  }

  private list(end: string): Expression[] {
    const items: Expression[] = [];
    while (!this.take(end)) {
      items.push(this.expression());
      if (this.next !== end) this.expect(",");
    }
    return items;
  }

  private binary(level: number): Expression {
    if (level === LEVELS.length) return this.unary();
    if (LEVELS[level][0] === "not") {
      if (!this.take("not")) return this.binary(level + 1);
      return { is: "unary", operator: "not", of: this.nested(() => this.binary(level)) };
    }
    let left = this.binary(level + 1);
    while (LEVELS[level].includes(this.next)) {
      const operator = this.tokens[this.position++];
      left = { is: "binary", operator, left, right: this.binary(level + 1) };
    }
    return left;
  }

  private unary(): Expression {
    const operator = ["-", "+", "~"].find((each) => this.take(each));
    if (operator) return { is: "unary", operator, of: this.nested(() => this.unary()) };
    for (let of = this.atom(); ;) {
      if (this.take("[")) {
        of = { is: "item", of, index: this.expression() };
        this.expect("]");
      } else if (this.take(".")) of = this.member(of);
      else return of;
    }
  }

  private member(of: Expression): Expression {
    const name = this.name();
    if (name === "as" && this.next === "<") return { is: "cast", of, type: this.typeArgument() };
    const first = this.take("(") ? this.list(")").at(0) : undefined;
    if (name === "to_s" && first?.is === "text") return { is: "decoding", of, encoding: first.value };
    return first ? refuse(`formulas have no .${name}(…)`) : { is: "member", of, name };
  }

  private atom(): Expression {
    const token = this.next;
    if (this.take("[")) return { is: "array", items: this.list("]") };
    if (this.take("(")) {
      const inner = this.expression();
      this.expect(")");
      return inner;
    }
    if (/^\d+([.]\d|e\d*$)/i.test(token)) refuse(`formulas have no floats, such as ${token}`);
    if (/^\d/.test(token)) {
      const value = integerOf(token) ?? this.fail();
      this.position++;
      return { is: "integer", value, isHex: /^0[xb]/i.test(token) };
    }
    if (/^['"]./s.test(token)) return this.text();
    const path = this.path();
    if (token === "f" && this.next.startsWith('"')) refuse("formulas cannot build text");
    if ((token === "sizeof" || token === "bitsizeof") && this.next === "<")
      return { is: token, type: this.typeArgument() };
    return { is: "name", path };
  }

  /** Literals side by side are one. */
  private text(): Expression {
    let value = "";
    for (; /^['"]./s.test(this.next); this.position++)
      value += this.next.startsWith("'") ? this.next.slice(1, -1) : unescaped(this.next.slice(1, -1));
    return { is: "text", value };
  }
}

const parsed = new WeakMap<object, Expression>();

export function parseExpression(source: { readonly text: string }): Expression {
  if (!parsed.has(source)) {
    const parser = new Parser(source.text);
    parsed.set(source, parser.whole(parser.expression()));
  }
  return parsed.get(source)!;
}

export function parseTypeReference(text: string): TypeReference {
  const parser = new Parser(text);
  return parser.whole(parser.typeReference());
}
