// What is to be inlined in one function, as plain data. Nothing here knows a compiler: syntax appears only as a number.
import type { Field, Node } from "../layout/model.js";
import type { Opener, Parameter } from "../layout/operations.js";

/** Stands for one node of the user's file. */
export type SyntaxId = number;

/** One of the user's expressions, which the inlined code evaluates. */
export interface Operand {
  readonly id: SyntaxId;
  /** Its value, if it is a literal. */
  readonly literal?: number | bigint | string;
  /** A `constant` variable is never assigned to, and a `stable` one by no getter that could run here. */
  readonly variable?: "constant" | "stable";
}

/** A variable whose view is kept as memory and an offset. */
export interface LocalView {
  /** What the variables that stand for it are named after. */
  readonly name: string;
  readonly node: Node;
  /**
   * An `own` view is made by this file, which can therefore call the runtime. A foreign one leaves errors to
   * its accessors: it is `checked` if it is known to be of its layout, and otherwise each access is `guarded`.
   */
  readonly trust: "own" | "checked" | "guarded";
  /** Equal for two variables that are known to be the same view. */
  readonly key: string;
  /** Whether it lies at a known offset in the item that a loop has reached. */
  readonly isInItem: boolean;
}

/** The `i` of a loop that counts up to a list's length, and so is always in bounds. */
export interface Counter {
  readonly name: string;
  /** The key of that list. */
  readonly list: string;
}

export type Root =
  | { readonly kind: "local"; readonly view: LocalView }
  /** `view<T>(source, offset)` itself. */
  | {
      readonly kind: "call";
      readonly node: Node;
      readonly backing: "view" | "bytes";
      readonly source: Operand;
      readonly offset?: Operand;
    }
  /** Any other expression whose type says that it is a view or a list. */
  | { readonly kind: "guarded"; readonly node: Node; readonly value: Operand };

export type Step =
  /** A formula reads a field that `isGuarded`, so only its setter can write it. */
  | {
      readonly kind: "field";
      readonly field: Field;
      readonly isInTuple: boolean;
      readonly isGuarded?: boolean;
    }
  /** A literal index into a list whose length is fixed, and known to be larger. */
  | { readonly kind: "constant"; readonly index: number }
  | { readonly kind: "counter"; readonly counter: Counter }
  /** An index that has to be checked. */
  | { readonly kind: "index"; readonly index: Operand };

/** A path such as `packet.ip.options[i].kind`. */
export interface Chain {
  readonly root: Root;
  readonly steps: readonly Step[];
  /** What the last step leads to. */
  readonly node: Node;
}

/** An expression that gives a view which needs no object. */
export type Origin =
  | {
      readonly kind: "call";
      readonly opener: Opener;
      readonly layout: Node;
      readonly backing: "view" | "bytes";
      /** In the order of evaluation. */
      readonly args: readonly (readonly [Parameter, Operand])[];
    }
  | { readonly kind: "chain"; readonly chain: Chain };

/** What a declaration makes of the view that it is given. */
export type Receiver =
  /** A variable. It `escapes` if some use of it still needs the object. */
  | { readonly kind: "view"; readonly view: LocalView; readonly escapes: boolean }
  /** A pattern such as `{ sport, dport: port }`. */
  | {
      readonly kind: "fields";
      readonly fields: readonly { readonly name: SyntaxId; readonly field: Field }[];
    }
  /** Anything else. */
  | { readonly kind: "value" };

/** A variable that holds a foreign view, whose layout is checked once. */
export interface Guard {
  readonly view: LocalView;
  readonly declaration: SyntaxId;
  /** One use of the variable. */
  readonly value: SyntaxId;
}

export interface Arithmetic {
  readonly kind: "arithmetic";
  /** The reads of integers in an expression that can run no other code, in the order of evaluation. */
  readonly reads: readonly { readonly id: SyntaxId; readonly chain: Chain }[];
}

export interface Assignment {
  readonly kind: "assign";
  readonly chain: Chain;
  /** The `+` of `+=`. Empty for a plain assignment. */
  readonly operator: string;
  readonly value: Operand;
  readonly isKnownToFit: boolean;
  readonly isResultUsed: boolean;
}

export interface Update {
  readonly kind: "update";
  readonly chain: Chain;
  readonly operator: "++" | "--";
  readonly result: "none" | "old" | "new";
}

/** A read of a foreign view that starts with a field whose place depends on lengths. */
export interface WalkedRead {
  readonly kind: "walked";
  readonly owner: Chain;
  readonly field: Field;
  /** The last segment that has to be found. */
  readonly lastSegment: number;
  /** Stands for the field, as the root of `chain`. */
  readonly view: LocalView;
  readonly chain: Chain;
  /** Whether `chain` leads to a list, whose length is read. */
  readonly isLength: boolean;
}

/** What replaces an expression. */
export type Replacement =
  /** With `isOnlyRead`, the value is a tuple for which a plain array will do. */
  | { readonly kind: "read"; readonly chain: Chain; readonly isOnlyRead?: boolean }
  | { readonly kind: "length"; readonly chain: Chain }
  /** One byte of a `Bytes` field. */
  | { readonly kind: "byte"; readonly chain: Chain; readonly index: Operand }
  /** `bytesOf` or `restOf`. */
  | { readonly kind: "span"; readonly view: LocalView; readonly isRest: boolean }
  /** An item of a foreign list. */
  | { readonly kind: "item"; readonly list: Operand; readonly index: Operand }
  /** A tuple of a foreign view or list, for which a plain array will do. */
  | { readonly kind: "peek"; readonly owner: Operand; readonly key: Operand | string }
  | WalkedRead
  | Assignment
  | Update;

export interface ForOf {
  readonly kind: "for-of";
  /** The list that the loop opens, or the one that the enclosing `TwoWay` has checked. */
  readonly list: Origin | { readonly kind: "local"; readonly view: LocalView };
  readonly name: string;
  readonly item: Receiver;
  /** Whether the items are tuples for which plain arrays will do. */
  readonly isOnlyRead: boolean;
}

export interface ForIndex {
  readonly kind: "for-index";
  readonly list: Chain;
  readonly counter: Counter;
  readonly first: number;
  /** Whether the body uses the counter as more than an index into the list. */
  readonly isCounterRead: boolean;
}

/** A loop over a foreign list is written twice: `quick` for lists of the expected layout, `general` for others. */
export interface TwoWay {
  readonly kind: "two-way";
  readonly list: Operand;
  readonly view: LocalView;
  readonly quick: Plan;
  readonly general: Plan;
}

export type Decision =
  | Replacement
  | Arithmetic
  | { readonly kind: "variable"; readonly name: string; readonly origin: Origin; readonly receiver: Receiver }
  | { readonly kind: "guard"; readonly guard: Guard }
  | ForOf
  | ForIndex
  | TwoWay
  /** A function's body. `guards` are those of its parameters. */
  | { readonly kind: "function"; readonly guards: readonly Guard[]; readonly plan: Plan };

/** The sites of one function, and what becomes of each. Any other code stays as it is. */
export type Plan = ReadonlyMap<SyntaxId, Decision>;

/** The value of an operand that is a literal offset, count or index. */
export function wholeLiteral({ literal }: Pick<Operand, "literal">): number | undefined {
  const isWhole = typeof literal === "number" && Number.isSafeInteger(literal) && literal >= 0;
  return isWhole && !Object.is(literal, -0) ? literal : undefined;
}
