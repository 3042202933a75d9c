// A library that a release compiles. It may use only what the first release has.
import { layout, restOf } from "nocopy";
import type { Bits, Bytes, Const, CStr, f16, Flag, Layout, List, NoCopy, Option, Ref, Source } from "nocopy";
import type { Str, u8, u16, u32, u64, VarZeroVec } from "nocopy";

export { NoCopyError, toPlain } from "nocopy";

export interface Point extends NoCopy<"big"> {
  x: u16;
  y: u16;
}

export interface Shape extends NoCopy<"big"> {
  isClosed: Flag;
  layer: Bits<7>;
  origin: Point;
  corners: List<Point, 2>;
  id: u64;
  scale: f16;
  colour: Bytes<3>;
  label: Str<4>;
  parent: Option<u8>;
}

export interface Ping extends NoCopy<"dynamic"> {
  kind: Const<1, u8>;
  at: u32;
}

export interface Say extends NoCopy<"dynamic"> {
  kind: Const<2, u8>;
  count: u16;
  words: List<CStr, "count">;
}

export interface Article extends NoCopy<"little", { tails: { index: 8 } }> {
  title: Str;
  tags: VarZeroVec<Str>;
}

export interface Person extends NoCopy<"little", { repr: "C" }> {
  age: u8;
  name: Ref<Str>;
}

export const Point: Layout<Point> = layout<Point>();
export const Shape: Layout<Shape> = layout<Shape>();
export const Message: Layout<Ping | Say> = layout<Ping | Say>();
export const Article: Layout<Article> = layout<Article>();
export const Person: Layout<Person> = layout<Person>();
export const Text: Layout<Str> = layout<Str>();

export function move(point: Point, by: number): void {
  point.x += by;
}

export function totalX(points: List<Point>): number {
  let total = 0;
  for (const point of points) total += point.x;
  return total;
}

export function afterPoint(source: Source): Uint8Array {
  return restOf(Point.view(source));
}
