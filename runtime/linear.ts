// Finds, in the editor, the fields that a length is linear in. `encode` can fill those in.
// The transformer decides the same in `layout/formula/linear.ts`.

type Blank = " " | "\t" | "\n";
/** The operators that bind less tightly than `+`. */
type Loose = "&" | "|" | "^" | "?" | "<" | ">" | "=";
type Punctuation = Loose | "+" | "-" | "*" | "/" | "%" | "!" | "~" | ":" | "," | "(" | ")" | "[" | "]";

/** Without blanks and `~`, which is linear. Nor the sign of a factor, which would seem to start another term. */
type Compact<S, Done extends string = ""> = S extends `${infer First}${infer Rest}`
  ? Compact<Rest, IsDropped<First, Done> extends true ? Done : `${Done}${First}`>
  : Done;

type IsDropped<Char, Before> = Char extends Blank | "~"
  ? true
  : [Char, Before] extends ["-", `${string}${"*" | "/" | "%" | "!"}`]
    ? true
    : false;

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

type Words<S> = Split<S, Punctuation>[number];

type IsConstant<S> = Split<S, "+" | "-" | "*" | "(" | ")">[number] extends "" | `${number}` ? true : false;

type Variables<Factors> = Factors extends [infer First, ...infer Others]
  ? IsConstant<First> extends true
    ? Variables<Others>
    : [First, ...Variables<Others>]
  : [];

/** Whether what follows the first part of a split at `<` is only shifts by constants. */
type AreShifts<Parts> = Parts extends ["", infer By, ...infer Others]
  ? IsConstant<By> extends true
    ? AreShifts<Others>
    : false
  : Parts extends []
    ? true
    : false;

/** The names that a formula is not linear in. */
type Bent<S> = [Split<S, Exclude<Loose, "<">>, Split<S, "<">] extends [
  [unknown],
  [infer Sum, ...infer Shifts],
]
  ? AreShifts<Shifts> extends true
    ? BentInProduct<Split<Sum, "+" | "-">[number]>
    : Words<S>
  : Words<S>;

/** A product is linear if all its factors but one are constants. */
type BentInProduct<S> = S extends string
  ? [Split<S, "/" | "%">, Variables<Split<S, "*">>] extends [[unknown], [infer Factor]]
    ? Factor extends `(${infer Inner})`
      ? Bent<Inner>
      : Exclude<Words<Factor>, Factor>
    : Words<S>
  : never;

/** The names that a formula is linear in, among other pieces of it that name no field. */
export type LinearIn<F> = F extends `${string}${Punctuation | Blank}${string}`
  ? F | Exclude<Words<Compact<F>>, Bent<Compact<F>>>
  : F;
