// Names the library's types, so it needs the plugin. Prints how often each side's code fell back on a getter.
import { deepStrictEqual as equal } from "node:assert";
import { decode, encode, list, sizeOf, toPlain, view, type List, type NoCopy, type u8 } from "nocopy";
import * as library from "shapes";
import type { Point, Shape } from "shapes";

interface Marked extends NoCopy<"little"> {
  mark: u8;
  point: Point;
}

const data = new DataView(Uint8Array.of(0, 1, 0, 2, 0, 3, 0, 4).buffer);

equal([sizeOf<Shape>(), view<Point>(data, 4).y], [library.Shape.size, 4]);
const bytes = encode<Marked>({ mark: 9, point: library.Point.view(data) });
equal(decode<Marked>(bytes), { mark: 9, point: { x: 1, y: 2 } });
equal([...library.Point.encode(view<Marked>(bytes).point)], [0, 1, 0, 2]);
equal(library.toPlain(list<Point>(data)), toPlain(library.Point.list(data)));

function getterCalls(point: Point, use: () => void): number {
  const prototype = Object.getPrototypeOf(point) as object;
  const original = Object.getOwnPropertyDescriptor(prototype, "x")!;
  let calls = 0;
  Object.defineProperty(prototype, "x", {
    ...original,
    get(): unknown {
      calls++;
      return original.get!.call(this);
    },
  });
  use();
  Object.defineProperty(prototype, "x", original);
  return calls;
}

function total(point: Point, points: List<Point>): number {
  let sum = point.x + points[1].x;
  for (const each of points) sum += each.x;
  return sum;
}

const theirs = library.Point.view(data);
// A list from an older copy of the runtime lacks the methods that came later, and its type says so.
const theirList = library.Point.list(data) as unknown as List<Point>;
const here = getterCalls(theirs, () => equal(total(theirs, theirList), 8));

const ours = view<Point>(data);
const inLibrary = getterCalls(ours, () => {
  library.move(ours, 10);
  equal(library.totalX(list<Point>(data)), 14);
});
console.log(JSON.stringify({ here, inLibrary }));
