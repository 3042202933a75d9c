// The JavaScript that nocopy generates, as a tree. `rewrite/convert.ts` hands it to the compiler to print.

/** The least and the greatest value that a whole number can have. */
export type Bounds = readonly [min: number, max: number];

/** A number, bigint, boolean or string stands for its own literal. So a string can never become code. */
export type Expr = number | bigint | boolean | string | Compound;

/** A number of bytes or items: a constant, or code that gives one. `offsets.ts` does arithmetic on these. */
export type Offset = number | Compound;

/** A string that is known now, or code that gives one. */
export type Text = string | Compound;

export type Compound = Shape & { readonly bounds?: Bounds };

export interface Name {
  readonly kind: "name";
  readonly name: string;
}

export interface Term {
  readonly value: Compound;
  readonly factor: number;
}

export interface Sum {
  readonly kind: "sum";
  readonly terms: readonly Term[];
  readonly constant: number;
}

export type Comparison = "<" | "<=" | ">" | ">=" | "===" | "!==";
type Arithmetic = "+" | "-" | "*" | "/" | "%" | "**" | "&" | "|" | "^" | "<<" | ">>" | ">>>";
type Logical = "&&" | "||" | "??";
export type Operator =
  Comparison | Arithmetic | Logical | "instanceof" | `${Arithmetic | Logical | ""}=` | ",";

/** Fixed text, with expressions between its pieces. It is for helpers that are the same for every layout. */
export interface Template {
  readonly pieces: readonly string[];
  readonly parts: readonly Expr[];
}

type Shape =
  | Name
  | Sum
  /** Stands for one of the user's own expressions. */
  | { readonly kind: "hole"; readonly name: string }
  | { readonly kind: "concat"; readonly parts: readonly Expr[] }
  | { readonly kind: "binary"; readonly operator: Operator; readonly left: Expr; readonly right: Expr }
  | { readonly kind: "prefix"; readonly operator: "!" | "~" | "typeof"; readonly operand: Expr }
  | { readonly kind: "postfix"; readonly operator: "++" | "--"; readonly operand: Expr }
  | { readonly kind: "choice"; readonly test: Expr; readonly yes: Expr; readonly no: Expr }
  | { readonly kind: "get"; readonly object: Expr; readonly key: Expr; readonly isOptional: boolean }
  | { readonly kind: "call" | "new"; readonly callee: Expr; readonly args: readonly Expr[] }
  | { readonly kind: "array"; readonly items: readonly Expr[] }
  | { readonly kind: "object" | "class"; readonly members: readonly Member[] }
  | ({ readonly kind: "arrow" } & Routine)
  | ({ readonly kind: "template" } & Template);

export interface Routine {
  readonly parameters: readonly Name[];
  readonly body: Block;
}

export type Member =
  | { readonly kind: "property"; readonly key: string; readonly value: Expr }
  | ({ readonly kind: "method" | "getter" | "setter"; readonly key: string } & Routine);

export type Binding = readonly [name: Name, value?: Expr];

export interface Declaration {
  readonly kind: "declare";
  readonly keyword: "const" | "let" | "var";
  readonly bindings: readonly Binding[];
}

export interface FunctionDeclaration extends Routine {
  readonly kind: "function";
  readonly name: Name;
}

export type Statement =
  | Declaration
  | FunctionDeclaration
  | { readonly kind: "evaluate"; readonly value: Expr }
  | { readonly kind: "return" | "throw"; readonly value?: Expr }
  | { readonly kind: "if"; readonly test: Expr; readonly yes: Block; readonly no: Block }
  | {
      readonly kind: "for";
      readonly start?: Declaration;
      readonly test: Expr;
      readonly step: Expr;
      readonly body: Block;
    }
  | { readonly kind: "try"; readonly body: Block; readonly error?: Name; readonly handler: Block }
  | { readonly kind: "labelled"; readonly label: Name; readonly body: Block }
  | { readonly kind: "break"; readonly label: Name }
  | ({ readonly kind: "script" } & Template);

export type Block = readonly Statement[];

/** Whatever `block` can make statements of. `false` and `undefined` are left out. */
export type Code = Statement | Expr | undefined | readonly Code[];

/** Whether two trees are the same code. */
export function isSame(a: unknown, b: unknown): boolean {
  if (a === b || typeof a !== "object" || typeof b !== "object" || !a || !b) return a === b;
  const keys = Object.keys(a) as (keyof typeof a)[];
  return keys.length === Object.keys(b).length && keys.every((key) => isSame(a[key], b[key]));
}

/** Whether a tree may read a variable. The text of a template may read any. */
export function mayRead(tree: unknown, variable: Name): boolean {
  if (typeof tree !== "object" || !tree) return false;
  if ("pieces" in tree || ("name" in tree && tree.name === variable.name)) return true;
  return Object.values(tree).some((part) => mayRead(part, variable));
}

/** Whether an expression is a literal or a variable, and so costs nothing to repeat. */
export function isAtom(value: Expr): boolean {
  return typeof value !== "object" || value.kind === "name";
}

/** Whether evaluating an expression only reads variables and properties, so that it may be left out. */
export function isInert(value: Expr): boolean {
  if (typeof value !== "object" || value.kind === "name") return true;
  if (value.kind === "get") return typeof value.key === "string" && isInert(value.object);
  return value.kind === "sum" && value.terms.every((term) => isInert(term.value));
}
