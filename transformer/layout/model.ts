// The layout model. A node has no byte order of its own unless it says so: it takes that of its surroundings.
// Nodes form a graph: they may be shared, and a struct may hold itself. Every property of a node goes into its
// identity, in the order that it is set, so neither may change for a declaration that has been released.
import type { Formula } from "./formula/terms.js";

export type Endian = "big" | "little" | "native" | "dynamic";
export type BitOrder = "msb" | "lsb";
export type Encoding = "utf8" | "ascii" | "latin1" | "utf16";
export type Literal = number | bigint | string | boolean;

export interface Format {
  readonly version: "0.10" | "0.11";
  readonly index: 8 | 16 | 32;
}

export interface Metrics {
  /** As it appears in messages. */
  readonly name: string;
  /** Undefined where it depends on the data. */
  readonly size: number | undefined;
  readonly minSize: number;
  readonly align: number;
  /** Whether it runs to the end of whatever holds it. */
  readonly takesRest: boolean;
  /** The number of single values in it: what unrolling it would cost. */
  readonly weight: number;
}

export interface IntegerNode extends Metrics {
  readonly kind: "integer";
  readonly size: number;
  readonly signed: boolean;
  readonly wrapping?: boolean;
  readonly nonZero?: boolean;
}

export interface BitsNode extends Metrics {
  readonly kind: "bits";
  readonly width: number;
  readonly signed: boolean;
  readonly wrapping?: boolean;
  readonly nonZero?: boolean;
}

export type WholeNode = IntegerNode | BitsNode;

export interface FloatNode extends Metrics {
  readonly kind: "float";
  readonly size: number;
}

export interface BoolNode extends Metrics {
  readonly kind: "bool";
  readonly storage: WholeNode;
}

export interface CharNode extends Metrics {
  readonly kind: "char";
  readonly storage: IntegerNode;
}

export interface EnumNode extends Metrics {
  readonly kind: "enum";
  readonly storage: WholeNode;
  readonly values: readonly number[];
  /** An `Open` of 64 bits, which takes any value that a number can hold. Smaller ones are just their storage. */
  readonly isOpen?: boolean;
}

export interface ConstNode extends Metrics {
  readonly kind: "const";
  readonly storage: WholeNode | FloatNode | BoolNode | CharNode | TextNode;
  readonly value: Literal;
}

export interface PadNode extends Metrics {
  readonly kind: "pad";
  readonly formula?: Formula;
  /** An `Assert`: it has no bytes, and its formula has to hold. */
  readonly isAssertion?: boolean;
}

export interface BytesNode extends Metrics {
  readonly kind: "bytes";
}

/** NUL-padded with a size, NUL-terminated if `terminated`, and otherwise the rest. */
export interface TextNode extends Metrics {
  readonly kind: "text";
  readonly encoding: Encoding;
  readonly terminated: boolean;
}

export interface ListNode extends Metrics {
  readonly kind: "list";
  readonly item: Node;
  /** Undefined for the rest. */
  readonly length: number | undefined;
}

/** Cuts rest-length `content` to a length that is stored in a `prefix`, or computed by a `formula`. */
export interface CountedNode extends Metrics {
  readonly kind: "counted";
  readonly content: BytesNode | TextNode | ListNode;
  readonly prefix?: Node;
  readonly formula?: Formula;
}

/** A list up to and including the first item for which the formula holds. */
export interface UntilNode extends Metrics {
  readonly kind: "until";
  readonly content: ListNode;
  readonly formula: Formula;
}

/** What ends or pads a value: bytes, or the units of UTF-16 text, which take the byte order in force. */
export interface Delimiter {
  readonly units: readonly number[];
  readonly unit: 1 | 2;
}

export interface Terminator extends Delimiter {
  readonly use: "skip" | "keep" | "leave";
  readonly isOptional: boolean;
}

/** `content` inside the bytes that its size, a `prefix`, a `formula` or a `terminator` gives, or else inside the rest. */
export interface SizedNode extends Metrics {
  readonly kind: "sized";
  readonly content: Node;
  readonly prefix?: Node;
  readonly formula?: Formula;
  readonly terminator?: Terminator;
  /** As many of these as end its bytes are no part of the content. */
  readonly padding?: Delimiter;
}

export interface IfNode extends Metrics {
  readonly kind: "if";
  readonly content: Node;
  readonly formula: Formula;
}

export interface Case {
  /** What `case` reads as. */
  readonly key: number | string;
  readonly type: Node;
}

export interface SwitchNode extends Metrics {
  readonly kind: "switch";
  /** Any with the key `"default"` is last. */
  readonly cases: readonly Case[];
  readonly formula: Formula;
}

export interface AtNode extends Metrics {
  readonly kind: "at";
  readonly content: Node;
  readonly formula: Formula;
  readonly from: "source" | "struct" | "sized";
}

export interface VarintNode extends Metrics {
  readonly kind: "varint";
  readonly type: WholeNode;
  readonly encoding: "leb128" | "zigzag" | "vlq" | "sqlite" | "quic";
}

/** An `Enum` in text, or an `Enum` or a `Const` whose storage varies in size. */
export interface RestrictedNode extends Metrics {
  readonly kind: "restricted";
  readonly content: Node;
  readonly values: readonly Literal[];
}

export interface OptionNode extends Metrics {
  readonly kind: "option";
  readonly content: Node;
  readonly contentOffset: number;
}

/** `content` in a set byte order. */
export interface OrderedNode extends Metrics {
  readonly kind: "ordered";
  readonly order: "big" | "little";
  readonly content: Node;
}

/** `content` in little-endian order if the formula holds, and otherwise in big-endian. */
export interface LittleIfNode extends Metrics {
  readonly kind: "littleIf";
  readonly content: Node;
  readonly formula: Formula;
}

/** Where a bit field lies in its run, which is one integer of `runSize` bytes. */
export interface BitPosition {
  readonly runSize: number;
  /** The number of bits handed out before it. */
  readonly position: number;
  /** Undefined where it follows the byte order in force. */
  readonly order: BitOrder | undefined;
}

export interface Field {
  readonly name: string;
  readonly type: Node;
  /** Each variable-size field ends one segment, and the next starts after it. Segment 0 starts the struct. */
  readonly segment: number;
  /** From the start of the segment. For a bit field, that of its run. */
  readonly offset: number;
  readonly bits?: BitPosition;
  /** Whether this is the whole length of a later field, so that it can never change in place. */
  readonly isLength?: boolean;
}

export interface Fields extends Metrics {
  /** In declaration order. */
  readonly fields: readonly Field[];
  /** For each segment, the bytes that its fixed-size fields take. */
  readonly segments: readonly number[];
  /** Two or more rest-length fields, behind a table that starts where segment `after` ends. */
  readonly tails?: { readonly format: Format; readonly after: number };
}

export interface StructNode extends Fields {
  readonly kind: "struct";
  readonly endian: Endian;
  readonly overlay: boolean;
}

export interface TupleNode extends Fields {
  readonly kind: "tuple";
}

export interface TaggedNode extends Metrics {
  readonly kind: "tagged";
  /** Each starts with a different `Const`. */
  readonly members: readonly StructNode[];
}

export interface RefNode extends Metrics {
  readonly kind: "ref";
  readonly word: IntegerNode;
  /** Whether a length follows the offset. */
  readonly hasLength: boolean;
  /** A function, because a struct may refer to itself. */
  readonly target: () => Node;
}

export interface VectorNode extends Metrics {
  readonly kind: "vector";
  readonly item: Node;
  readonly format: Format;
}

/** ICU4X's set of code points: a u32 size, then boundaries to the end. */
export interface InversionListNode extends Metrics {
  readonly kind: "inversionList";
  readonly version: "1.x" | "2.x";
}

export type ScalarNode = WholeNode | FloatNode | BoolNode | CharNode | EnumNode | ConstNode;

export type Node =
  | ScalarNode
  | PadNode
  | BytesNode
  | TextNode
  | ListNode
  | CountedNode
  | UntilNode
  | SizedNode
  | IfNode
  | SwitchNode
  | AtNode
  | VarintNode
  | RestrictedNode
  | OptionNode
  | OrderedNode
  | LittleIfNode
  | StructNode
  | TupleNode
  | TaggedNode
  | RefNode
  | VectorNode
  | InversionListNode;

export const limits = { depth: 100, fields: 4096, size: 2 ** 32 - 1, types: 50_000, formulaTokens: 256 };
