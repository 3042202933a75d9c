// Most varints have one byte or two. Functions of the module read those, small enough for engines to inline.
import { shiftUp } from "../../code/bitwise.js";
import { and, call, choose, op } from "../../code/expressions.js";
import { minus, plus } from "../../code/offsets.js";
import { returns } from "../../code/statements.js";
import type { Expr, Offset } from "../../code/tree.js";
import type { VarintNode } from "../../layout/model.js";
import { widthOf } from "../../layout/numbers.js";
import { loadInteger } from "../numbers.js";
import { declareFunction } from "../outline.js";
import { AT, DATA, END, parameterPlace, PATH, runtime, shift } from "../place.js";
import type { Place } from "../types.js";

const [MORE, LOW_BITS] = [0x80, 0x7f];

function mostBytes({ type, encoding }: VarintNode): number {
  return encoding === "sqlite" ? 9 : Math.ceil(widthOf(type) / 7);
}

function byteAt(place: Place, index: number): Expr {
  return loadInteger(shift(place, index), 1);
}

/** Where a varint ends: past `place.end` if it is cut short. */
export function measureVarint(node: VarintNode, place: Place): Offset {
  const { backing, data, at, end, path, scope } = place;
  const general = (inner: Place): Offset =>
    runtime(inner, "varintEnd", inner.data, inner.at, inner.end, node.encoding, mostBytes(node), inner.path);
  if (node.encoding === "quic" || mostBytes(node) < 2) return general(place);
  const measure = declareFunction(scope.emit, "end", node, backing, [DATA, AT, END, PATH], (own) => {
    const inner = parameterPlace(own, backing);
    const endsWith = (index: number): Expr =>
      and(op(plus(AT, index), "<", END), op(byteAt(inner, index), "<", MORE));
    return returns(choose(endsWith(0), plus(AT, 1), choose(endsWith(1), plus(AT, 2), general(inner))));
  });
  return call(measure, data, at, end, path);
}

/** The number that is stored, whether or not the type can hold it. */
export function loadVarint(node: VarintNode, place: Place): Expr {
  const { encoding, type } = node;
  const { backing, data, at, end, scope } = place;
  const general = (inner: Place): Expr =>
    runtime(inner, "readVarint", inner.data, inner.at, inner.end, encoding, type.signed);
  if (encoding === "quic" || type.signed) return general(place);
  const load = declareFunction(scope.emit, "load", node, backing, [DATA, AT, END], (own) => {
    const inner = parameterPlace(own, backing);
    const bits = (index: number): Expr => op(byteAt(inner, index), "&", LOW_BITS);
    const [low, high] = encoding === "leb128" ? [0, 1] : [1, 0];
    const has = (bytes: number): Expr => op(minus(END, AT), "===", bytes);
    return returns(
      choose(has(1), bits(0), choose(has(2), op(shiftUp(bits(high), 7), "|", bits(low)), general(inner))),
    );
  });
  return call(load, data, at, end);
}
