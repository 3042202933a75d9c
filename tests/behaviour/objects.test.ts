// JavaScript's own ways to copy, list, clone and swap objects work on a view's fields.
import { alloc, bytesOf, decode, encode, list, toPlain, view } from "nocopy";
import type { bool, Bytes, f32, List, NoCopy, Option, Pad, Str, u8, u16, u32 } from "nocopy";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { dataViewOf, fails, fromHex, opaque, toHex } from "./support.js";

interface Point extends NoCopy<"big"> {
  x: u8;
  y: u8;
}
interface Line extends NoCopy<"big"> {
  from: Point;
  to: Point;
}
interface Addresses extends NoCopy<"big"> {
  source: Bytes<2>;
  target: Bytes<2>;
  left: List<u8, 2>;
  right: List<u8, 2>;
}
interface Word extends NoCopy<"big", { union: true }> {
  whole: u32;
  text: Str<4, "latin1">;
  real: f32;
  on: bool;
}

/** The point (1, 2) over each kind of memory. */
function points(): Point[] {
  return [view<Point>(fromHex("01 02")), view<Point>(dataViewOf(fromHex("ff 01 02")), 1)];
}

test("Object.assign copies fields into a view, which keeps its own memory", () => {
  for (const source of points()) {
    const bytes = fromHex("00 00");
    const local = view<Point>(bytes);
    assert.is(Object.assign(local, source), local);
    const { y } = local;
    local.x = 9;
    assert.equal([y, toHex(bytes), source.x], [2, "09 02", 1]);
    const hidden = view<Point>(new ArrayBuffer(2));
    Object.assign(opaque(hidden), opaque(source), null, { y: 7, note: "kept" });
    assert.equal({ ...hidden }, { x: 1, y: 7, note: "kept" });
  }
  fails(() => Object.assign(alloc<Point>(), { x: opaque(300) }), "range", "Point.x");
});

test("Object.assign copies fields out of a view", () => {
  for (const point of points()) {
    assert.equal(Object.assign({ z: 0 }, point), { z: 0, x: 1, y: 2 });
    assert.equal(Object.assign({}, ...[point, { y: 3 }]), { x: 1, y: 3 });
  }
});

test("Object.assign reads a source whole before it writes", () => {
  const bytes = fromHex("01 02 03 04");
  const line = view<Line>(bytes);
  Object.assign(line, { from: line.to, to: line.from });
  assert.is(toHex(bytes), "03 04 01 02");
  const items = list<Point>(bytes);
  Object.assign(items[0], items[1]);
  assert.is(toHex(bytes), "01 02 01 02");
});

test("Object.assign copies a list's items and an overlay's bytes", () => {
  const [a, b] = [fromHex("01 02 03 04"), fromHex("05 06")];
  Object.assign(list<Point>(a), list<Point>(b));
  assert.equal([toHex(a), toHex(b)], ["05 06 03 04", "05 06"]);
  assert.is(toHex(bytesOf(Object.assign(alloc<Word>(), view<Word>(fromHex("7f 00 a1 02"))))), "7f 00 a1 02");
});

test("keys, values, entries and for…in give the fields, through any type", () => {
  const listings = [
    (value: Point) => [Object.keys(value), Object.values(value), Object.entries(value)],
    (value: object) => [Object.keys(value), Object.values(value), Object.entries(value)],
    (value: any) => [Reflect.ownKeys(value), Object.values(value), Object.entries(value)],
    <T extends object>(value: T) => {
      const names: string[] = [];
      for (const name in value) {
        // eslint-disable-next-line no-prototype-builtins -- one of the ways that programs ask
        if (Object.hasOwn(value, name) && value.hasOwnProperty(name)) names.push(name);
      }
      const own = names.filter((name) => Object.prototype.hasOwnProperty.call(value, name));
      return [own, own.map((name) => value[name as keyof T]), Object.entries(value)];
    },
  ];
  for (const listing of listings)
    for (const point of points())
      assert.equal(listing(point), [
        ["x", "y"],
        [1, 2],
        [
          ["x", 1],
          ["y", 2],
        ],
      ]);
});

test("keys leave padding out and read no field; a list's keys are its indices", () => {
  interface Switch extends NoCopy {
    gap: Pad<1>;
    on: bool;
  }
  assert.equal(Object.keys(view<Switch>(fromHex("00 07"))), ["on"]);
  fails(() => Object.values(view<Switch>(fromHex("00 07"))), "invalid", "Switch.on");
  const items = list<u8>(fromHex("05 06"));
  const indices: string[] = [];
  // eslint-disable-next-line @typescript-eslint/no-for-in-array -- what is being tested
  for (const index in items) indices.push(index);
  assert.equal(
    [indices, Object.keys(items), Object.values(items)],
    [
      ["0", "1"],
      ["0", "1"],
      [5, 6],
    ],
  );
  assert.equal([Object.hasOwn(items, 1), Object.hasOwn(items, 2)], [true, false]);
});

test("spread and rest give the fields through any type that a view is assignable to", () => {
  const spreads = [
    (value: { x: number; note?: string }) => ({ ...value }),
    (value: Partial<Point> & { unheardOf?: () => void }) => ({ ...value }),
    (value: object) => ({ ...value }),
    (value: Record<string, any>) => ({ ...value }),
    (value: any) => ({ ...value }),
    <T>(value: T) => ({ ...value }),
    ({ note: _note, ...rest }: { x: number; note?: string }) => rest,
    (value: { x: number; note?: string }) => {
      const {
        inner: { note: _note, ...rest },
      } = { inner: value };
      return rest;
    },
  ];
  for (const spread of spreads) for (const point of points()) assert.equal(spread(point), { x: 1, y: 2 });
});

test("values that are no views are left alone", () => {
  const strict = new Proxy(
    { a: 1 },
    { get: (target, key) => (key === "a" ? target.a : assert.unreachable(String(key))) },
  );
  assert.equal([{ ...strict }, Object.keys(strict), Object.assign({}, strict)], [{ a: 1 }, ["a"], { a: 1 }]);
  assert.equal(
    [{ ...opaque(null) }, { ...opaque("ab") }, Object.keys(opaque(0))],
    [{}, { 0: "a", 1: "b" }, []],
  );
  assert.throws(
    () => Object.assign(opaque(null), opaque({})),
    (error: unknown) => error instanceof TypeError,
  );
  const [a, b] = [
    { x: 1, y: 1 },
    { x: 2, y: 2 },
  ];
  const line: Line = { from: a, to: b };
  [line.from, line.to] = [line.to, line.from];
  assert.ok(line.from === b && line.to === a);
});

test("structuredClone copies the fields of views, however deep, and no other bytes", () => {
  const bytes = fromHex("01 02 03 04 05 06 07 08");
  const addresses = view<Addresses>(bytes);
  const clone = structuredClone(addresses);
  assert.equal(clone, decode<Addresses>(bytes));
  assert.is(clone.source.buffer.byteLength, 2);
  assert.equal(structuredClone(opaque(view<Line>(bytes))), decode<Line>(bytes));

  const [point] = points();
  const state = {
    point,
    byId: new Map([[1, [point]]]),
    all: new Set([list<u8>(bytes, 6)]),
    at: new Date(5),
    self: {},
  };
  state.self = state;
  const copy = structuredClone(state);
  assert.equal([copy.point, [...copy.all], copy.at], [{ x: 1, y: 2 }, [[7, 8]], new Date(5)]);
  assert.ok(copy.self === copy && copy.byId.get(1)![0] === copy.point);
  copy.point.x = opaque(300);
  assert.equal([copy.point.x, point.x], [300, 1]);
});

test("a destructuring assignment swaps records, nested structs, bytes and lists", () => {
  const bytes = fromHex("01 02 03 04 05 06 07 08");
  const after = (swap: () => void): string => {
    bytes.set([1, 2, 3, 4, 5, 6, 7, 8]);
    swap();
    return toHex(bytes);
  };
  const [items, line, addresses] = [list<Point>(bytes), view<Line>(bytes), view<Addresses>(bytes)];
  const generic = <T>(of: { [index: number]: T }, i: number, j: number) => ([of[i], of[j]] = [of[j], of[i]]);
  const hidden = opaque(line);
  const swaps = [
    () => ([items[0], items[1]] = [items[1], items[0]]),
    () => ([line.from, line.to] = [line.to, line.from]),
    () => ([hidden.from, hidden.to] = [hidden.to, hidden.from]),
    () => ({ from: line.to, to: line.from } = line),
    () => ([[line.from], { a: line.to }] = [[items[1]], { a: items[0] }]),
    () => ([addresses.source, addresses.target] = [addresses.target, addresses.source]),
    () => generic(items, 0, 1),
    (_ = ([line.from, line.to] = [line.to, line.from])) => {},
  ];
  for (const swap of swaps) assert.is(after(swap), "03 04 01 02 05 06 07 08", String(swap));
  assert.is(
    after(() => ([addresses.left, addresses.right] = [addresses.right, addresses.left])),
    "01 02 03 04 07 08 05 06",
  );
  assert.is(
    after(() => ([items[0], items[1], items[2]] = [items[1], items[2], items[0]])),
    "03 04 05 06 01 02 07 08",
  );
  const lines = list<Line>(bytes);
  assert.is(
    after(() => ([lines[0], lines[1]] = [{ ...lines[1] }, { ...lines[0] }])),
    "05 06 07 08 01 02 03 04",
  );
});

test("a swap handles options and fields of variable size, and leaves variables their views", () => {
  interface Pair extends NoCopy<"big"> {
    a: Option<Point>;
    b: Option<Point>;
    c: List<Str<u8>, u8>;
    d: List<Str<u8>, u8>;
  }
  const pair = view<Pair>(encode<Pair>({ a: { x: 1, y: 2 }, b: null, c: ["a", "bc"], d: ["de", "f"] }));
  [pair.a, pair.b, pair.c, pair.d] = [pair.b, pair.a, pair.d, pair.c];
  assert.equal(toPlain(pair), { a: null, b: { x: 1, y: 2 }, c: ["de", "f"], d: ["a", "bc"] });

  const items = list<Point>(fromHex("01 02 03 04 05 06"));
  let kept = items[0];
  kept.x = 0;
  [items[0], items[1], kept] = [items[1], items[0], items[2]];
  kept.x = 9;
  assert.is(toHex(bytesOf(items)), "03 04 00 02 09 06");
});

test("an array's sort and reverse, called on a list, lose no record", () => {
  const bytes = fromHex("03 00 01 01 02 02");
  const items = list<Point>(bytes);
  assert.is(
    Array.prototype.sort.call(items, (p: Point, q: Point) => p.x - q.x),
    items,
  );
  assert.is(toHex(bytes), "01 01 02 02 03 00");
  [].reverse.apply(opaque(items));
  assert.is(toHex(bytes), "03 00 02 02 01 01");
  assert.equal(Array.prototype.sort.call(opaque([10, 9, 1])), [1, 10, 9]);
});

test("toPlain copies what holds its state out of sight, and finds the views within", () => {
  class Secret {
    readonly #value = 1;
    get value() {
      return this.#value;
    }
  }
  const [point] = points();
  const samples = new Uint16Array([1, 2, 3]).subarray(1);
  const kept = { error: new Error("x"), pattern: /x/, secret: new Secret(), later: Promise.resolve() };
  const copied = {
    at: new Date(5),
    byId: new Map([[1, point]]),
    all: new Set([point]),
    samples,
    raw: new ArrayBuffer(1),
  };
  const source = opaque({ ...kept, ...copied, odd: JSON.parse('{"__proto__":1}') });
  source.self = source;
  const copy = opaque(toPlain(source));
  for (const name of Object.keys(kept)) assert.is(copy[name], source[name]);
  for (const name of Object.keys(copied)) assert.is.not(copy[name], source[name]);
  assert.equal(
    [copy.at, [...copy.byId], [...copy.all], copy.samples, copy.raw.byteLength, Object.keys(copy.odd)],
    [new Date(5), [[1, { x: 1, y: 2 }]], [{ x: 1, y: 2 }], Uint16Array.of(2, 3), 1, ["__proto__"]],
  );
  assert.is(copy.self, copy);
});

test("Object's functions work on fields when they are passed on too", () => {
  const copyInto = Object.assign;
  const target = alloc<Point>();
  copyInto(target, points()[1]).x = 9;
  assert.equal(
    [points().map(Object.keys)[0], Object.values.call(null, target)],
    [
      ["x", "y"],
      [9, 2],
    ],
  );
  const twin = Object.assign(Object.create(Object.getPrototypeOf(target)), target);
  assert.is(twin.x, 9);
});

test("views and lists are found behind types that do not show them", () => {
  const all: { x: number }[] = points();
  assert.equal(structuredClone({ all }), {
    all: [
      { x: 1, y: 2 },
      { x: 1, y: 2 },
    ],
  });
  const items: Pick<List<Point>, "at" | number> = list<Point>(fromHex("01 02 03 04"));
  [items[0], items[1]] = [items[1], items[0]];
  assert.equal(
    Object.values(items).map((item) => toPlain(item)),
    [
      { x: 3, y: 4 },
      { x: 1, y: 2 },
    ],
  );
  const rows: [string, { x: number; y: number }][] = [
    ["view", points()[0]],
    ["plain", { x: 1, y: 2 }],
  ];
  for (const [, { x: _x, ...rest }] of rows) assert.equal(rest, { y: 2 });
});

test("a swap with an index out of range writes nothing", () => {
  const items = list<Point>(fromHex("01 02 03 04"));
  fails(() => ([items[0], items[5]] = [items[1], items[0]]), "bounds");
  assert.is(toHex(bytesOf(items)), "01 02 03 04");
});

test("a view is no list of values", () => {
  assert.not(Symbol.iterator in points()[0]);
  fails(() => list<u16>(new Uint8Array(4)).set(opaque(points()[0])), "range", "List<u16>");
});

test.run();
