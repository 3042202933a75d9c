// What each kind of node says about itself. Everything that walks a layout without emitting code goes by this:
// the queries, the compiler's checks, `Layout.shape` and the command `nocopy layout`.
import type { Formula } from "./formula/terms.js";
import type { Endian, Fields, Literal, Node } from "./model.js";

/** The kinds of the public `Shape`. Programs switch over them, so a new kind of node takes the nearest one. */
type ShapeKind =
  | ("integer" | "float" | "bits" | "bool" | "char" | "enum" | "const" | "pad" | "bytes" | "text")
  | ("list" | "option" | "tuple" | "struct" | "overlay" | "tagged" | "ref" | "vector");

/** Whether the functions require a byte order for a type, allow one, or refuse it. */
export type EndianRule = "dynamic" | "any" | "fixed";

/** How a node's bytes are divided. There are fewer forms than kinds, and a new kind rarely needs a new one. */
type Form =
  | { readonly form: "single"; readonly kind: ShapeKind; readonly hasByteOrder: boolean }
  | { readonly form: "padding"; readonly kind: ShapeKind }
  | { readonly form: "fields"; readonly kind: "struct" | "tuple" | "overlay"; readonly of: Fields }
  | { readonly form: "items"; readonly kind: ShapeKind; readonly item: Node; readonly length?: number }
  /** With `keys`, a formula chooses the member. */
  | {
      readonly form: "union";
      readonly kind: ShapeKind;
      readonly members: readonly Node[];
      readonly keys?: readonly (number | string)[];
    }
  | { readonly form: "optional"; readonly kind: ShapeKind; readonly content: Node; readonly offset: number }
  /** Reads as its content, and has its bytes, after any length that is stored in a `prefix`. */
  | { readonly form: "wrapper"; readonly content: Node; readonly prefix?: Node }
  /** Reads as its content, which may have fewer bytes than it has, be absent, or lie elsewhere. */
  | { readonly form: "holder"; readonly kind: ShapeKind; readonly content: Node; readonly prefix?: Node }
  /** A format of its own, which reads as an object of the runtime. `parts` are those that a diagram shows. */
  | {
      readonly form: "encoded";
      readonly kind: ShapeKind;
      readonly parts: readonly { readonly name: string; readonly type: Node }[];
      readonly item?: Node;
      /** What it points at, which lies elsewhere. */
      readonly target?: () => Node;
    };

export type Description = Form & {
  /** The byte order that it sets for all within it. */
  readonly endian?: Endian;
  /** Absent where it follows from the nodes within. */
  readonly endianRule?: EndianRule;
  readonly formula?: Formula;
  /** For the reader of a diagram. */
  readonly note?: string;
};

export interface Traits<N> {
  describe(node: N): Description;
  /** The node as `Big` and `Little` need it: with no struct in it keeping its own order. `inner` does a child. */
  withoutOwnOrder(node: N, inner: (child: Node) => Node): Node;
}

/** For a node that holds one number, boolean or string. */
export interface LeafTraits<N> extends Traits<N> {
  /** Completes "it takes …". */
  expectation(node: N): string;
  canHold(node: N, value: Literal): boolean;
}

export function unchanged<N extends Node>(node: N): N {
  return node;
}
