// What the files of this folder pass between them.
import type { Block, Code, Compound, Expr, Name, Offset, Statement, Text } from "../code/tree.js";
import type { Formula } from "../layout/formula/terms.js";
import type { BitPosition, Case, Field, Node, StructNode } from "../layout/model.js";
import type { Module } from "./module.js";

/** Whether code reads through a DataView, or straight from a Uint8Array. */
export type Backing = "view" | "bytes";

/** Whether the byte order is little-endian: known now, or code that tells. */
export type Order = boolean | Compound;

/** The function that code is being written for. */
export interface Scope {
  readonly emit: Emitter;
  /** The host's byte order. */
  readonly native: Compound;
  /**
   * Whether range checks are calls of shared functions, for less code. Not in setters, which engines would inline
   * less.
   */
  readonly sharesChecks?: boolean;
  /** Whether an integer is put together from bytes by a call, where the byte order is known only at run time. */
  readonly sharesLoads?: boolean;
  /** A variable that the function declares, for use inside expressions. */
  temp(): Name;
  /** A fresh name, which the caller declares. */
  name(hint: string): Name;
}

/** Memory, and an offset into it. Neither has a side effect. */
export interface Address {
  readonly backing: Backing;
  readonly data: Expr;
  readonly at: Offset;
  /** The bytes are known to be there, or to be new and zero. */
  readonly known?: "present" | "zero";
}

/** Where a value is stored: its address, and all else that the code to read or write it needs. */
export interface Place extends Address {
  readonly scope: Scope;
  /** For `measure`, where the source ends. Otherwise, where a variable-size value does. */
  readonly end: Offset;
  readonly little: Order;
  /** What errors call the value. */
  readonly path: Text;
  readonly bits?: BitPosition;
  /** In a struct that is no format: the value of the field that is this one's length. */
  readonly statedLength?: Offset;
  /** For a struct: variables that hold the values of some of its fields. */
  readonly loaded?: ReadonlyMap<Field, Expr>;
  /** For such a field: its variable. */
  readonly value?: Expr;
  /** Absent for the outermost value, and wherever nothing needs it. */
  readonly context?: Context;
  /** For the outermost value: where its source ended when it was opened. */
  readonly sourceEnd?: Offset;
  /** For a list whose items may take no bytes: how many it has. */
  readonly count?: Offset;
  /** Within a format, errors name the field that is cut short, and give the offset of one that is invalid. */
  readonly isInFormat?: boolean;
  /** The code seldom runs, as for one of many values that could be written here, so it is better short than quick. */
  readonly isRare?: boolean;
  /** While a struct is written: code that fills in a field which was left out, and which this formula reads. */
  readonly solve?: (formula: Formula, outcome: Outcome, place: Place) => Code;
  /** What to do in place of throwing, where a value is not of its type or does not fit. */
  readonly onMisfit?: Statement;
  /** While a write is prepared: the variables that may hold a borrowed array. See `stashing.ts`. */
  readonly loans?: Name[];
  /** A length that cannot be is to be infinite, and no error: whoever finds that it does not fit will throw that. */
  readonly isTried?: boolean;
  /** The code only reads the tuple that lies here, so a plain array will do. */
  readonly isOnlyRead?: boolean;
}

/** A type, and where a value of it is stored. */
export type Stored = readonly [node: Node, place: Place];

/** What formulas can read of all that is around a value. See `context.ts`. */
export interface Context {
  /** One of the values that a context object holds. */
  get(key: string, scope: Scope): Expr;
  /** The earlier fields of the struct, where the code has them at hand. */
  readonly fields?: ReadonlyMap<string, Stored>;
  /** The same for each struct further out. */
  readonly outerFields?: readonly (ReadonlyMap<string, Stored> | undefined)[];
  /** In the formula of an `Until`. */
  readonly item?: Stored;
}

/** What a formula must give for the value that is being written. */
export type Outcome =
  | { readonly of: "length"; readonly length: Offset }
  | { readonly of: "condition"; readonly holds: Expr }
  | { readonly of: "case"; readonly cases: readonly Case[]; readonly index: Expr };

/**
 * A tour goes through a value from front to back, and checks its bounds as it goes. One to `check` new bytes reports
 * what every formula gives, and one to `guard` a write what those give that read the struct's fields. One to `inspect`
 * reports every value.
 */
export type Tour = "check" | "guard" | "inspect";

/** A write whose checks have passed. It has read all of its input, and storing it cannot fail. */
export interface Prepared {
  readonly size: Offset;
  /** What a length field would hold. */
  readonly count?: Offset;
  commit(address: Address): Code;
}

/** Work that visits the values in place. A layout whose order is given at run time gets `flip-dynamic`. */
export type Pass = "validate" | "fill" | "flip" | "flip-dynamic";

/** How a kind of node whose size may vary finds its end. */
export interface Sizing<N> {
  /** Where a variable-size value ends: past `place.end` if it is cut short. */
  measure(node: N, place: Place): Offset;
  /** For a value that is cut short and holds variable-size items: throws with the name of the item, if one is cut. */
  blame(node: N, place: Place): Code;
  /** Whether flipping it has to read a length, a tag or bit fields, and so know the byte order. */
  flipReads(node: N): boolean;
}

/** How one kind of node is read and written. Without `prepare`, it is staged: encoded into bytes, then copied. */
export type Kind<N> = Sizing<N> & {
  /** The value, or its view. */
  read(node: N, place: Place): Expr;
  /** A deep copy of the value. */
  decode(node: N, place: Place): Expr;
  /** Nothing, where the pass has nothing to do. */
  walk(node: N, place: Place, pass: Pass): Code;
  /** Adds code to `checks` that examines `value`. */
  prepare?(node: N, value: Name, place: Place, checks: Code[]): Prepared;
  /** The body of a function that returns `value` in new bytes. */
  stage?(node: N, value: Name, place: Place): Code;
  /** For a node with formulas: writes `value` to the runtime's `Output`, and leaves its `end` after it. */
  put?(node: N, value: Name, place: Place, output: Name): Code;
  /** Overwrites the value in place, where that is more than storing a new one of the same size. */
  write?(node: N, value: Name, place: Place): Code;
  /** Where the value ends. `place.end` is as for `measure`. Absent for a kind that holds no other. */
  tour?(node: N, place: Place, tour: Tour): Offset;
} & ({ prepare: object } | { stage: object } | { put: object });

/** Sends each node to its kind. Kinds reach one another through this, so their imports form no cycle. */
export interface Emitter {
  readonly module: Module;
  read(node: Node, place: Place): Expr;
  decode(node: Node, place: Place): Expr;
  /** A large struct is stashed, unless this is the one function in which it is to be `unrolled`. */
  prepare(node: Node, value: Name, place: Place, checks: Code[], unrolled?: "unrolled"): Prepared;
  /** `value` in new bytes. */
  stage(node: Node, value: Name, place: Place): Expr;
  put(node: Node, value: Name, place: Place, output: Name): Code;
  /** Overwrites the value at a place with `value`, keeping its size, or else changes nothing. */
  write(node: Node, value: Name, place: Place): Code;
  tour(node: Node, place: Place, tour: Tour): Offset;
  measure(node: Node, place: Place): Offset;
  blame(node: Node, place: Place): Block;
  walk(node: Node, place: Place, pass: Pass): Block;
  /** Whether flipping the node, or any within it, has to read the bytes. */
  flipReads(node: Node): boolean;
  viewClass(node: StructNode, backing: Backing): Expr;
  /** The node's `Layout`. */
  layout(node: Node): Expr;
}
