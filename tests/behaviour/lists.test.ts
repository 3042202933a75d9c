import { bytesOf, decode, encode, layout, list, restOf, toPlain, view } from "nocopy";
import type { Big, bool, char, i8, i16, List, Little, NoCopy, u8, u16, u64 } from "nocopy";
import { inspect } from "node:util";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { fails, fromHex, opaque, toHex } from "./support.js";

interface Point extends NoCopy<"big"> {
  x: u8;
  y: u8;
}

const numbers = (...values: number[]) => list<u8>(Uint8Array.from(values));

test("with no count, the rest must divide evenly", () => {
  assert.equal(
    [
      list<u16>(new Uint8Array(7), 1).length,
      list<u16>(new Uint8Array(7), 0, 2).length,
      list<u16>(new Uint8Array(2), 2).length,
    ],
    [3, 2, 0],
  );
  fails(
    () => list<u16>(new Uint8Array(7)),
    "bounds",
    "List<u16>",
    /7 bytes from offset 0 do not divide into items of 2/,
  );
  fails(
    () => list<u16>(new Uint8Array(7), 0, 4),
    "bounds",
    "List<u16>",
    "List<u16> needs 8 bytes at offset 0, but only 7 are left",
  );
  fails(() => list<u16>(new Uint8Array(2), 3), "bounds");
});

test("an index out of range throws, whether or not the plugin saw it", () => {
  const local = list<u8>(new Uint8Array(8), 2, 2);
  const far = numbers(1, 2);
  const unseen = opaque(numbers(1, 2));
  for (const index of [2, -1, 0.5, NaN, Infinity, 2 ** 32, opaque(undefined)] as number[]) {
    const message = `List<u8> has 2 items, so it has no index ${index}`;
    for (const access of [
      () => local[index],
      () => far[index],
      () => unseen[index],
      () => (local[index] = 1),
      () => (far[index] = 1),
      () => (unseen[index] = 1),
    ]) {
      fails(access, "bounds", "List<u8>", message);
    }
  }
  unseen[1] += 5;
  assert.equal([unseen[-0], unseen["1"], unseen.other, local[-0]], [1, 7, undefined, 0]);
  assert.equal(Array.prototype.map.call(unseen, String), ["1", "7"]);
});

test("an item's error names its index", () => {
  const local = list<bool>(fromHex("00 02"));
  const far: List<bool> = opaque(list<bool>(fromHex("00 02")));
  fails(() => local[1], "invalid", "List<bool>[1]");
  fails(() => far[1], "invalid", "List<bool>[1]");
  fails(
    () => {
      for (const item of local) assert.not(item);
    },
    "invalid",
    "List<bool>[1]",
  );
  fails(
    () => {
      for (const item of far) assert.not(item);
    },
    "invalid",
    "List<bool>[1]",
  );
});

test("at, entries, toArray and iteration", () => {
  const items = numbers(5, 6, 7);
  assert.equal(
    [0, -1, 1.9, NaN, 3, -4].map((index) => items.at(index)),
    [5, 7, 6, 5, undefined, undefined],
  );
  assert.equal(
    [...items.entries()],
    [
      [0, 5],
      [1, 6],
      [2, 7],
    ],
  );
  assert.equal(
    [items.toArray(), [...items], toPlain(items)],
    [
      [5, 6, 7],
      [5, 6, 7],
      [5, 6, 7],
    ],
  );
  assert.is(JSON.stringify(list<Big<u64>>(fromHex("00 00 00 00 00 00 00 09"))), '["9"]');
  assert.is(inspect(items), "[ 5, 6, 7 ]");
});

test("set writes all items or none, even from the list itself", () => {
  const items = numbers(1, 2, 3, 4);
  items.set([8, 9], 2);
  fails(() => items.set([0, 256]), "range", "List<u8>[1]");
  fails(() => items.set([0, 0], 3), "bounds");
  fails(() => items.set([0], -1), "bounds");
  assert.equal(items.toArray(), [1, 2, 8, 9]);

  const points = list<Point>(fromHex("01 02 03 04 05 06"));
  points.set(points.subarray(0, 2), 1);
  points[0] = { x: 0, y: 0 };
  assert.is(toHex(bytesOf(points)), "00 00 01 02 03 04");
});

test("subarray shares memory", () => {
  const items = numbers(1, 2, 3, 4);
  const middle = items.subarray(1, 3);
  middle[0] = 9;
  assert.equal([items[1], middle.length, toHex(restOf(middle))], [9, 2, "04"]);
  fails(() => middle[2], "bounds");
  for (const [start, end] of [
    [3, 2],
    [0, 5],
    [-1, 2],
    [0.5, 2],
  ])
    fails(() => items.subarray(start, end), "bounds");
});

test("binary search gives the first match or the insertion point", () => {
  const items = numbers(1, 3, 3, 5);
  assert.equal(
    [3, 0, 4, 9].map((value) => items.binarySearch(value)),
    [
      { found: true, index: 1 },
      { found: false, index: 0 },
      { found: false, index: 3 },
      { found: false, index: 4 },
    ],
  );
  assert.equal(items.binarySearch(1, 1, 3), { found: false, index: 1 });
  assert.equal(
    list<Point>(fromHex("01 00 04 00")).binarySearch(({ x }) => x - 4),
    { found: true, index: 1 },
  );
  assert.is(list<char>(encode<List<char>>(["a", "\uffff", "😀"])).binarySearch("😀").index, 2);
  fails(() => items.binarySearch(opaque("3")), "range");
});

test("lists of lists and of structs", () => {
  interface Grid extends NoCopy<"big"> {
    rows: List<List<u16, 2>, 2>;
    points: List<Point, 1>;
  }
  const bytes = encode<Grid>({
    rows: [
      [1, 2],
      [3, 4],
    ],
    points: [{ x: 5, y: 6 }],
  });
  const grid = view<Grid>(bytes);
  for (const row of grid.rows) row[1] *= 2;
  assert.equal(decode<Grid>(bytes), {
    rows: [
      [1, 4],
      [3, 8],
    ],
    points: [{ x: 5, y: 6 }],
  });
  fails(() => grid.rows[1][2], "bounds", "Grid.rows[1]");
  fails(() => encode<Grid>({ rows: [[1, 2]], points: [] }), "range", "Grid.rows", /2 items/);
});

test("the layout of a list's items keeps the list's byte order", () => {
  assert.is(layout<Big<List<u16>>>().item?.decode(fromHex("01 02")), 0x102);
});

test("neighbouring fields keep their values, signs and byte orders when a scan adds them up", () => {
  interface Row<E extends "big" | "little"> extends NoCopy<E> {
    a: i8;
    b: i16;
    c: u8;
    d: Big<u16>;
    e: Little<i16>;
  }
  const bytes = fromHex("ff 80 81 fe 01 02 fd fc");
  const sums = [];
  for (const row of list<Row<"big">>(bytes))
    sums.push(row.a * 3 + row.b * 5 + row.c * 7 + row.d * 11 + row.e);
  const rows = list<Row<"little">>(bytes);
  for (let i = 0; i < rows.length; i++)
    sums.push(rows[i].a * 3 + rows[i].b * 5 + rows[i].c * 7 + rows[i].d * 11 + rows[i].e);
  const rest = -3 + 254 * 7 + 0x102 * 11 - 0x303;
  assert.equal(sums, [rest - 0x7f7f * 5, rest - 0x7e80 * 5]);
});

test("a counting loop keeps its counter wherever the counter is used", () => {
  const items = list<u8>(fromHex("05 06 07"));
  const seen: unknown[] = [];
  const later: (() => number)[] = [];
  for (let i = 1; i < items.length; i++) later.push(() => items[i]++);
  for (let i = 0, n = items.length; i < n; i++) seen.push({ i });
  for (let i = 4; i < items.length; i++) seen.push(items[i]);
  const sumOf = (far: List<u8>) => {
    let sum = 0;
    for (let i = 0; i < far.length; i++) sum += far[i] * (i + 1);
    return sum;
  };
  assert.equal(
    [later.map((run) => run()), seen],
    [
      [6, 7],
      [{ i: 0 }, { i: 1 }, { i: 2 }],
    ],
  );
  assert.equal([sumOf(numbers(1, 2)), sumOf(opaque([1, 2]))], [5, 5]);
});

test("a value that writes when it is converted is seen by the reads after it", () => {
  const bytes = fromHex("00 00 01 02");
  interface Quad extends NoCopy<"big"> {
    pad: u16;
    x: u8;
    y: u8;
  }
  const writer: number = opaque({ valueOf: () => (bytes[3] = 9) });
  for (const quad of list<Quad>(bytes)) assert.is(quad.x + writer + quad.y, 19);
});

test.run();
