// What is to be inlined in one function, as plain data. Nothing here knows a compiler: syntax appears only as a number.
import type { Alike } from "../layout/alternatives.js";
import type { Field, Node, StructNode } from "../layout/model.js";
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

/** What limits the things that can be done with a view which has no object. */
export interface Caveats {
  /** It may be absent, or of another case than its type says. The code then takes an exit, and goes on with a value. */
  readonly mayExit?: boolean;
  /**
   * It stands for a `Uint8Array` that was never made, or lies in one. That holds only while no buffer is resized. But
   * an array of the `rest` is gone just when the memory has become shorter, which a use can check.
   */
  readonly isBorrowed?: boolean | "rest";
  /** The fields that formulas further out read. Only the getter gives an object that guards writes to those. */
  readonly watched?: readonly string[] | "all";
}

/** A variable whose view is kept as memory and an offset. */
export interface LocalView extends Caveats {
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
  /** Whether the variable is given other views later. */
  readonly isAssigned?: boolean;
  /** The properties that are read more than once. What is found on the way into them is kept for the next time. */
  readonly repeated?: readonly string[];
}

/** The `i` of a loop that counts up to a list's length, and so is always in bounds. */
export interface Counter {
  readonly name: string;
  /** The key of that list. */
  readonly list: string;
}

export type Root =
  /** With `isSteady`, no byte has changed since the variable was declared, so what was found then still holds. If a borrowed view `mayBeGone`, its buffer may have been resized. */
  | {
      readonly kind: "local";
      readonly view: LocalView;
      readonly isSteady?: boolean;
      readonly mayBeGone?: boolean;
    }
  /** The source that the first step opens. */
  | { readonly kind: "source"; readonly source: Operand }
  /** `view<T>(source, offset)` itself, for a plain struct of a fixed size. */
  | {
      readonly kind: "call";
      readonly node: Node;
      readonly backing: "view" | "bytes";
      readonly source: Operand;
      readonly offset?: Operand;
    }
  /** `cursor.read(layout)`, where `layout` is known to be the `Layout` of `node`. */
  | { readonly kind: "cursor"; readonly node: Node; readonly value: Operand; readonly layout: Operand }
  /** Any other expression whose type says that it is a view or a list. */
  | { readonly kind: "guarded"; readonly node: Node; readonly value: Operand };

/** What a `.name` or an `[index]` comes to. With `isOptional`, it is written with `?.`. */
export type AccessStep = { readonly isOptional?: boolean } &
  /** A formula reads a field that `isGuarded`, so only its setter can write it. */
  (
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
    | { readonly kind: "index"; readonly index: Operand }
    /** The `value` of a `Switch`, for these cases. Unless it `isSure` to be one of them, any other takes an exit. */
    | {
        readonly kind: "value";
        readonly cases: readonly number[];
        readonly node: Node;
        readonly isSure: boolean;
      }
    /** A view of one layout that several members of a union have, each in a place of its own. */
    | {
        readonly kind: "branches";
        readonly name: string;
        readonly branches: readonly (readonly Step[])[];
        readonly isSure: boolean;
      }
  );

/** `view<T>(…)` or `tryView<T>(…)` of the bytes that the chain has reached. */
export interface Opening {
  readonly kind: "open";
  readonly opener: "view" | "tryView";
  readonly layout: Node;
  readonly backing: "view" | "bytes";
  readonly offset?: Operand;
  readonly endian?: Operand;
  /** Whether the items of its last field are left for a loop to check. */
  readonly isDeferred?: boolean;
}

export type Step =
  | AccessStep
  | Opening
  /** Into a `Sized`, an `If` or an `At`. */
  | { readonly kind: "content" }
  /** Finds all that the value's object would hold, such as its case. */
  | { readonly kind: "hold"; readonly node: Node }
  /** Takes a union for the first of these members, which stands for them all. */
  | { readonly kind: "member"; readonly members: readonly StructNode[]; readonly isSure: boolean }
  /** `bytesOf` or `restOf`, which `callee` names. */
  | { readonly kind: "span"; readonly isRest: boolean; readonly callee: Operand };

export type StepOf<Kind> = Extract<Step, { kind: Kind }>;

/** A path such as `packet.ip.options[i].kind`. */
export interface Chain extends Caveats {
  readonly root: Root;
  readonly steps: readonly Step[];
  /** What the last step leads to. */
  readonly node: Node;
  /** Whether that needs no step to `hold` it. */
  readonly isHeld?: boolean;
}

/** An expression that gives one of several values. All its chains end in the same layout. */
export type Merge =
  | { readonly kind: "chain"; readonly chain: Chain }
  | { readonly kind: "other"; readonly value: Operand }
  | { readonly kind: "choice"; readonly test: Operand; readonly yes: Merge; readonly no: Merge }
  /** `first ?? second`. */
  | { readonly kind: "either"; readonly first: Chain | Operand; readonly second: Merge };

/** An expression that gives a view which needs no object. */
export type Origin =
  | {
      readonly kind: "call";
      readonly opener: Opener;
      readonly layout: Node;
      readonly backing: "view" | "bytes";
      /** Whether the items of a `list` are left for a loop to check. */
      readonly isDeferred?: boolean;
      /** In the order of evaluation. */
      readonly args: readonly (readonly [Parameter, Operand])[];
      /** In the quick copy of an `OverBytes`: its `source`, whose `DataView` takes the place of that argument. */
      readonly kept?: Operand;
    }
  | Merge;

/** One name of a pattern. It is given a value, or a view in turn. */
export type Part = { readonly name: SyntaxId } & (
  | { readonly value: Reading }
  | { readonly chain: Chain; readonly receiver: Exclude<Receiver, { kind: "value" }> }
);

/** What a declaration makes of the view that it is given. */
export type Receiver =
  /** A variable. It `escapes` if some use of it still needs the object, and `isTested` if one asks whether it is there. */
  | {
      readonly kind: "view";
      readonly view: LocalView;
      readonly escapes: boolean;
      readonly isTested: boolean;
    }
  /** A pattern such as `{ sport, dport: port }`. The chains of its parts start at `view`. */
  | { readonly kind: "fields"; readonly view: LocalView; readonly parts: readonly Part[] }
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

/** A property of the `Switch` or the union that a chain ends in, whichever case or member is stored. */
export interface Property {
  readonly kind: "property";
  readonly chain: Chain;
  readonly name: string;
  readonly isOptional: boolean;
  /** For a union: the members whose field is read on the spot. */
  readonly groups: readonly Alike[];
  /** Whether it is known to be one of those. */
  readonly isSure?: boolean;
  /** For a `case` that is only compared with constants: its index is compared in its place. */
  readonly isIndex?: boolean;
}

/** With `isOnlyRead`, the value is a tuple for which a plain array will do. */
export type Reading =
  { readonly kind: "read"; readonly chain: Chain; readonly isOnlyRead?: boolean } | Property;

/** A copy of one of the file's functions, which takes some views as variables. */
export interface Variant {
  readonly name: string;
  readonly declaration: SyntaxId;
  /** The block that declares the function. */
  readonly block: SyntaxId;
  /** By the index of the parameter. */
  readonly receivers: Map<number, Receiver>;
  readonly guards: Guard[];
  readonly plan: Map<SyntaxId, Decision>;
}

export interface DirectCall {
  readonly kind: "call";
  readonly callee: Operand;
  readonly variant: Variant;
  readonly args: readonly (Operand | Chain)[];
}

/** What replaces an expression. */
export type Replacement =
  | Reading
  | DirectCall
  /** Something truthy in place of a view, where all that matters is whether it is there. */
  | { readonly kind: "presence"; readonly chain: Chain }
  /** The index of the case that a constant names. */
  | { readonly kind: "case-index"; readonly index: number }
  /** An assignment to the variable of a local view. */
  | { readonly kind: "rebind"; readonly view: LocalView; readonly variable: Operand; readonly merge: Merge }
  | { readonly kind: "length"; readonly chain: Chain; readonly isOptional: boolean }
  /** One byte of a `Bytes` field. */
  | { readonly kind: "byte"; readonly chain: Chain; readonly index: Operand }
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
  /** What leads from an item's place to its view. */
  readonly steps: readonly Step[];
  /** Whether the body changes no byte, so that items which vary in size can be found one after another. */
  readonly isSteady: boolean;
  /** Whether the loop checks the items, in place of the code that opens the list. */
  readonly isDeferred?: boolean;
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

/** A loop that views a `Uint8Array` again and again is written twice: `quick` goes through a `DataView` of it. */
export interface OverBytes {
  readonly kind: "over-bytes";
  readonly source: Operand;
  /** The arguments that the `DataView` can replace. */
  readonly uses: readonly SyntaxId[];
  /** The reads of the source's length, which is read once. */
  readonly lengths: readonly SyntaxId[];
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
  | OverBytes
  /** A function's body. `guards` are those of its parameters. */
  | { readonly kind: "function"; readonly guards: readonly Guard[]; readonly plan: Plan };

/** The sites of one function, and what becomes of each. Any other code stays as it is. */
export type Plan = ReadonlyMap<SyntaxId, Decision>;

/** The value of an operand that is a literal offset, count or index. */
export function wholeLiteral({ literal }: Pick<Operand, "literal">): number | undefined {
  const isWhole = typeof literal === "number" && Number.isSafeInteger(literal) && literal >= 0;
  return isWhole && !Object.is(literal, -0) ? literal : undefined;
}
