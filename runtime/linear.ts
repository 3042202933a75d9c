// Finds, in the editor, the fields that a length is linear in. `encode` can fill those in.
// The transformer decides the same in `layout/formula/linear.ts`.

type Blank = " " | "\t" | "\n";
/** The operators that bind less tightly than `+`. */
type Loose = "&" | "|" | "^" | "?" | "<" | ">" | "=";
type Punctuation = Loose | "+" | "-" | "*" | "/" | "%" | "!" | "~" | ":" | "," | "(" | ")" | "[" | "]";

type WithoutBlanks<S, Done extends string = ""> = S extends `${infer First}${infer Rest}`
  ? WithoutBlanks<Rest, First extends Blank ? Done : `${Done}${First}`>
  : Done;

/** Splits at each `Separator` that no parenthesis encloses, or at every one if that is itself a separator. */
type Split<
  S,
  Separator,
  Open extends unknown[] = [],
  Part extends string = "",
  Parts extends string[] = [],
> = S extends `${infer First}${infer Rest}`
  ? [First, Open] extends [Separator, []]
    ? Split<Rest, Separator, [], "", [...Parts, Part]>
    : Split<Rest, Separator, Nested<First, Open>, `${Part}${First}`, Parts>
  : [...Parts, Part];

type Nested<Char, Open extends unknown[]> = Char extends "(" | "["
  ? [...Open, Char]
  : [Char, Open] extends [")" | "]", [...infer Outer, unknown]]
    ? Outer
    : Open;

type Without<Parts, Unwanted> = Parts extends [infer First, ...infer Others]
  ? First extends Unwanted
    ? Without<Others, Unwanted>
    : [First, ...Without<Others, Unwanted>]
  : [];

type InSum<S> = S extends `${infer Shifted}<<${number}`
  ? InSum<Shifted>
  : Split<S, Loose> extends [unknown]
    ? InProduct<Split<S, "+" | "-">[number]>
    : never;

/** A product is linear if all its factors but one are literals. */
type InProduct<S> = S extends string
  ? Without<Split<S, "*">, "" | `${number}`> extends [infer Factor]
    ? Factor extends `(${infer Inner})`
      ? InSum<Inner>
      : Factor
    : never
  : never;

type Once<Name, Words, IsSeen = false> = Name extends string
  ? Words extends [infer First, ...infer Others]
    ? First extends Name
      ? IsSeen extends true
        ? never
        : Once<Name, Others, true>
      : Once<Name, Others, IsSeen>
    : Name
  : never;

/** The names that a formula is linear in, among other pieces of it that name no field. */
export type LinearIn<F> = F extends `${string}${Punctuation | Blank}${string}`
  ? F | Once<InSum<WithoutBlanks<F>>, Split<WithoutBlanks<F>, Punctuation>>
  : F;
