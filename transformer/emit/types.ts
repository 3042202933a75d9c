// What the files of this folder pass between them.
import type { Block, Code, Compound, Expr, Name, Offset, Statement, Text } from "../code/tree.js";
import type { BitPosition, Node, StructNode } from "../layout/model.js";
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
  /** The values of the fields that this one's formula reads. */
  readonly earlier?: ReadonlyMap<string, Offset>;
  /** What to do in place of throwing, where a value is not of its type or does not fit. */
  readonly onMisfit?: Statement;
  /** The code only reads the tuple that lies here, so a plain array will do. */
  readonly isOnlyRead?: boolean;
}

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
} & ({ prepare: object } | { stage: object });

/** Sends each node to its kind. Kinds reach one another through this, so their imports form no cycle. */
export interface Emitter {
  readonly module: Module;
  read(node: Node, place: Place): Expr;
  decode(node: Node, place: Place): Expr;
  /** A large struct is staged, unless this is the one function in which it is to be `unrolled`. */
  prepare(node: Node, value: Name, place: Place, checks: Code[], unrolled?: "unrolled"): Prepared;
  /** `value` in new bytes. */
  stage(node: Node, value: Name, place: Place): Expr;
  measure(node: Node, place: Place): Offset;
  blame(node: Node, place: Place): Block;
  walk(node: Node, place: Place, pass: Pass): Block;
  /** Whether flipping the node, or any within it, has to read the bytes. */
  flipReads(node: Node): boolean;
  viewClass(node: StructNode, backing: Backing): Expr;
  /** The node's `Layout`. */
  layout(node: Node): Expr;
}
