// The one rule: a view behaves as an object of getters and setters, however JavaScript touches it.
import { alloc, bytesOf, list, view } from "nocopy";
import type { Bits, bool, f64, Flag, List, NoCopy, Option, u8, u16, u32, u64, Wrapping } from "nocopy";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { dataViewOf, fails, fromHex, opaque, toHex } from "./support.js";

interface Pair extends NoCopy<"big"> {
  a: u8;
  b: u16;
}
interface Swapped extends NoCopy<"little"> {
  b: u32;
  a: u8;
}
interface Outer extends NoCopy<"big"> {
  id: u8;
  pair: Pair;
  pairs: List<Pair, 2>;
}
interface Mixed extends NoCopy<"little"> {
  n: u32;
  big: u64;
  on: bool;
  flag: Flag;
  rest: Bits<7>;
  real: f64;
  turn: Wrapping<u8>;
  maybe: Option<u8>;
}

const pairBytes = () => fromHex("01 00 02");
const outerBytes = () => fromHex("09 01 00 02 03 00 04 05 00 06");
/** A view of each kind of memory, a look-alike layout and a plain object: all fit the type `Pair`. */
const pairs = (): Pair[] => [
  view<Pair>(dataViewOf(pairBytes())),
  view<Pair>(pairBytes()),
  view<Swapped>(dataViewOf(fromHex("02 00 00 00 01"))),
  { a: 1, b: 2 },
];

test("each operator gives what it gives on an object", () => {
  const viaParameter = (h: Mixed) => [
    (h.n = 100),
    (h.n += 20),
    (h.n -= 1),
    (h.n *= 2),
    (h.n /= 7),
    (h.n %= 9),
    (h.n **= 2),
    (h.n <<= 3),
    (h.n >>= 1),
    (h.n >>>= 1),
    (h.n &= 0x7e),
    (h.n |= 1),
    (h.n ^= 0xf0),
    h.n++,
    ++h.n,
    h.n--,
    --h.n,
    (h.n &&= 0),
    (h.n &&= 5),
    (h.n ||= 6),
    (h.n ||= 7),
    (h.n ??= 8),
    (h.big = 5n),
    h.big++,
    (h.big <<= 60n),
    (h.on ||= true),
    (h.flag = h.on),
    (h.on &&= false),
    (h.real -= 0.5),
    (h.maybe ??= 3),
    h["n"]++,
    h["n"],
  ];
  const h = view<Mixed>(new DataView(new ArrayBuffer(25)));
  const local = [
    (h.n = 100),
    (h.n += 20),
    (h.n -= 1),
    (h.n *= 2),
    (h.n /= 7),
    (h.n %= 9),
    (h.n **= 2),
    (h.n <<= 3),
    (h.n >>= 1),
    (h.n >>>= 1),
    (h.n &= 0x7e),
    (h.n |= 1),
    (h.n ^= 0xf0),
    h.n++,
    ++h.n,
    h.n--,
    --h.n,
    (h.n &&= 0),
    (h.n &&= 5),
    (h.n ||= 6),
    (h.n ||= 7),
    (h.n ??= 8),
    (h.big = 5n),
    h.big++,
    (h.big <<= 60n),
    (h.on ||= true),
    (h.flag = h.on),
    (h.on &&= false),
    (h.real -= 0.5),
    3,
    h["n"]++,
    h["n"],
  ];
  const expected = viaParameter({
    n: 0,
    big: 0n,
    on: false,
    flag: false,
    rest: 0,
    real: 0,
    turn: 0,
    maybe: null,
  });
  assert.equal(local, expected);
  assert.equal(viaParameter(view<Mixed>(new DataView(new ArrayBuffer(25)))), expected);
  assert.equal(viaParameter(alloc<Mixed>()), expected);
});

test("an assignment's value is what was assigned, not what was stored", () => {
  const h = alloc<Mixed>();
  assert.equal([(h.turn = 300), h.turn, (h.turn += 250), h.turn], [300, 44, 294, 38]);
  h.turn = 0;
  assert.equal([--h.turn, h.turn], [-1, 255]);
});

test("a logical assignment that does not assign evaluates nothing", () => {
  const h = view<Pair>(pairBytes());
  h.a ||= assert.unreachable() as never;
  h.a ??= assert.unreachable() as never;
  assert.is(h.a, 1);
});

test("receivers, indices and operands run once, in order", () => {
  for (const outer of [view<Outer>(dataViewOf(outerBytes())), view<Outer>(outerBytes())]) {
    const log: string[] = [];
    const note = <T>(name: string, value: T) => (log.push(name), value);
    note("receiver", outer).pairs[note("index", 1)].b += note("operand", 10);
    note("update", outer).pair.a++;
    view<Pair>(note("source", pairBytes()), note("offset", 0)).a = note("value", 1);
    assert.equal(log, ["receiver", "index", "operand", "update", "source", "offset", "value"]);
    assert.equal([outer.pairs[1].b, outer.pair.a], [16, 2]);
  }
});

test("a compound assignment reads before its operand runs", () => {
  const local = view<Pair>(pairBytes());
  local.b += local.b = 40;
  assert.is(local.b, 42);
  for (const h of pairs()) assert.is((h.b += h.b = 40), 42);
});

test("an operand that changes the receiver or the index changes neither target", () => {
  const [first, second] = pairs();
  let h = first;
  h.a = ((h = second), 7);
  assert.equal([first.a, h.a], [7, 1]);

  const write = (outer: Outer) => {
    let i = 0;
    outer.pairs[i].a = ++i + 20;
    return [outer.pairs[0].a, outer.pairs[i].a];
  };
  assert.equal(write(view<Outer>(dataViewOf(outerBytes()))), [21, 5]);

  const plain = { id: 0, pair: { a: 1, b: 2 } } as Outer;
  const old = plain.pair;
  plain.pair.a = ((plain.pair = { a: 0, b: 0 }), 9);
  assert.equal([old.a, plain.pair.a], [9, 0]);
});

test("a bad index is found after the value of list[i], and before that of list[i].x", () => {
  const log: string[] = [];
  const note = (name: string) => log.push(name);
  const numbers = list<u8>(new Uint8Array(2));
  const structs = list<Pair>(pairBytes());
  fails(() => (numbers[2] = note("number")), "bounds");
  fails(() => (numbers[2] += note("compound")), "bounds");
  fails(() => (structs[1].a = note("field")), "bounds");
  assert.equal(log, ["number"]);
});

test("a view remembers the source and offset it was made with", () => {
  let source = fromHex("01 00 02 03 00 04");
  let at = 0;
  const h = view<Pair>(source, at);
  const late = view<Pair>(source, ((source = new Uint8Array(6)), (at += 3)));
  assert.equal([h.a, late.a, source[0], at], [1, 3, 0, 3]);

  const outer = view<Outer>(outerBytes());
  let i = 0;
  const item = outer.pairs[i++];
  assert.equal([item.a, i], [3, 1]);
});

test("optional chains", () => {
  const read = (h?: Outer) => [h?.id, h?.pair.b, h?.pairs[1].a, h?.pairs?.[0]?.b.toFixed(1)];
  assert.equal(read(view<Outer>(dataViewOf(outerBytes()))), [9, 2, 5, "4.0"]);
  assert.equal(read(), [undefined, undefined, undefined, undefined]);
});

test("a missing receiver fails as it would for any object", () => {
  const messageOf = (action: () => unknown) => {
    try {
      return action();
    } catch (error) {
      return error instanceof TypeError && /'b'|\.b\b|undefined is not an object/.test(error.message);
    }
  };
  const h: Pair = opaque(undefined);
  assert.equal(
    [messageOf(() => h.b), messageOf(() => (h.b = 1)), messageOf(() => h.b++)],
    [true, true, true],
  );
});

test("destructuring, in declarations, parameters and assignments", () => {
  const local = view<Outer>(outerBytes());
  const {
    id,
    pair: { b: nested },
    pairs: [, second],
  } = local;
  const { a = 99, ["b"]: computed } = view<Pair>(pairBytes());
  assert.equal([id, nested, second.a, a, computed], [9, 2, 5, 1, 2]);

  for (const h of pairs()) {
    assert.is((({ a, b }: Pair) => a + b)(h), 3);
    [h.a, h.b] = [h.b, h.a];
    ({ x: h.a, y: h.b = 8 } = { x: h.a + 1, y: undefined });
    assert.equal([h.a, h.b], [3, 8]);
  }
  const target = view<Pair>(pairBytes());
  [target.a] = [7];
  assert.is(target.a, 7);
});

test("spread gives a view's fields", () => {
  for (const h of pairs()) assert.equal({ z: 0, ...h, a: 5 }, { z: 0, a: 5, b: 2 });
  const [h] = pairs();
  const spreadGeneric = <T extends Pair>(value: T) => ({ ...value });
  const spreadMaybe = (value?: Readonly<Pair> | { c: 1 }) => ({ ...value });
  assert.equal(
    [spreadGeneric(h), spreadMaybe(h), spreadMaybe(), { ...(h as Pick<Pair, "a" | "b">) }],
    [{ a: 1, b: 2 }, { a: 1, b: 2 }, {}, { a: 1, b: 2 }],
  );
});

test("spread and rest give the fields of a view behind a structural type", () => {
  const [h] = pairs();
  const plain = { a: 0, b: 0 };
  const either = opaque(true) ? h : plain;
  const { a: _a, ...rest } = either;
  const spread = (value: { a: number }) => ({ ...value });
  const collect = ({ a: _a, ...others }: { a: number; b: number }) => others;
  assert.equal(
    [{ ...either }, spread(h), rest, collect(h)],
    [{ a: 1, b: 2 }, { a: 1, b: 2 }, { b: 2 }, { b: 2 }],
  );
  const lookAlike = { a: 1, $fields: () => "no view" };
  assert.equal([spread(lookAlike), collect(plain)], [lookAlike, { b: 0 }]);
});

test("properties that a program adds to a view are kept", () => {
  const stamped = Object.assign(pairs()[0], { time: 4 });
  const { a: _a, ...rest } = stamped;
  assert.equal(
    [{ ...stamped }, rest],
    [
      { a: 1, b: 2, time: 4 },
      { b: 2, time: 4 },
    ],
  );
  assert.is(JSON.stringify(stamped), '{"a":1,"b":2,"time":4}');
});

test("rest collects a field after the pattern has written to it", () => {
  const [h] = pairs();
  let rest: object;
  ({ a: h.b, ...rest } = h);
  const { [(h.b++, "a")]: _a, ...later } = h;
  assert.equal([rest, later], [{ b: 1 }, { b: 2 }]);
});

test("rest gives the other fields, wherever a pattern can be", async () => {
  const outer = view<Outer>(outerBytes());
  const { a, ...declared } = outer.pair;
  const {
    pair: { a: _a, ...nested },
    pairs: [{ ...inArray }],
    ...top
  } = outer;
  const { missing: { ...defaulted } = outer.pair } = {} as { missing?: Pair };
  let assigned: object;
  const value = ({ ...assigned } = outer.pair);
  assert.equal(
    [a, declared, nested, inArray, top, defaulted, assigned],
    [1, { b: 2 }, { b: 2 }, { a: 3, b: 4 }, { id: 9 }, { a: 1, b: 2 }, { a: 1, b: 2 }],
  );
  assert.is(bytesOf(value).length, 3);

  const seen: object[] = [];
  for (const { a: _a, ...rest } of outer.pairs) seen.push(rest);
  for await (const { b: _b, ...rest } of opaque([outer.pair]) as AsyncIterable<Pair>) seen.push(rest);
  for ({ ...assigned } of [outer.pair]) seen.push(assigned);
  assert.equal(seen, [{ b: 4 }, { b: 6 }, { a: 1 }, { a: 1, b: 2 }]);

  const callback = ({ a, ...rest }: Pair, index: number) => [a, rest, index];
  assert.equal([callback.length, [outer.pair].map(callback)], [2, [[1, { b: 2 }, 0]]]);
  function* generator({ ...fields }: Pair = outer.pair) {
    yield fields;
  }
  const started = generator();
  outer.pair.a = 50;
  assert.equal([...started], [{ a: 1, b: 2 }]);
});

test("a field as the target of a loop", () => {
  const local = view<Pair>(pairBytes());
  for (const h of [local, ...pairs()]) {
    const seen = [];
    for (h.b of [7, 8]) seen.push(h.b);
    assert.equal(seen, [7, 8]);
  }
});

test("loops keep their labels, and closures their own item", () => {
  const collect = (items: List<Pair>) => {
    const readers: (() => number)[] = [];
    outer: for (const item of items) {
      for (let i = 0; i < 2; i++) {
        if (item.a === 3) continue outer;
        if (item.a === 7) break outer;
      }
      readers.push(() => item.b);
    }
    return readers.map((read) => read());
  };
  const bytes = fromHex("01 00 02 03 00 04 05 00 06 07 00 08 09 00 0a");
  assert.equal(collect(list<Pair>(bytes)), [2, 6]);
  assert.equal(collect(opaque([{ a: 1, b: 9 }])), [9]);

  const readers: (() => number)[] = [];
  rows: for (const item of list<Pair>(bytes)) {
    if (item.a > 3) continue rows;
    readers.push(() => item.b++);
  }
  assert.equal(
    [...readers, ...readers].map((read) => read()),
    [2, 4, 3, 5],
  );
});

test("recursion, async functions and generators keep their own temporaries", async () => {
  const items = list<Pair>(new Uint8Array(12));
  const fill = (i: number): number => (i < 0 ? 0 : (items[i].b = fill(i - 1) + 1));
  fill(3);
  assert.equal(
    [...items].map(({ b }) => b),
    [1, 2, 3, 4],
  );

  const later = async (all: Pair[], i: number) => (all[i].b += await Promise.resolve(10 * i));
  const all = pairs();
  assert.equal(await Promise.all(all.map((_, i) => later(all, i))), [2, 12, 22, 32]);

  function* sum(i: number): Generator<undefined, number, number> {
    return (items[i].b += yield);
  }
  const [first, second] = [sum(0), sum(1)];
  first.next();
  second.next();
  assert.equal([first.next(10).value, second.next(20).value], [11, 22]);
});

test("default parameters and class fields", () => {
  const shared = view<Pair>(pairBytes());
  const deep = (n: number, result: number = n === 0 ? 0 : (pairs()[n].b += deep(n - 1))): number => result;
  class Counter {
    static start = shared.b;
    own = view<Pair>(pairBytes());
    before = shared.b++;
    sum = (this.own.b += this.before);
  }
  assert.equal([deep(3), new Counter().sum, new Counter().sum, Counter.start], [6, 4, 5, 2]);
});

test("views work through any, generics, unions, structural types and Readonly", () => {
  const viaGeneric = <T extends Pair>(h: T) => h.b;
  const viaUnion = (h: Pair | Swapped) => h.b;
  const viaShape = (h: { b: number }) => h.b++;
  const viaReadonly = (h: Readonly<Pair>) => h.b;
  for (const h of pairs()) {
    assert.equal(
      [opaque(h).b, viaGeneric(h), viaUnion(h), viaShape(h), viaReadonly(h), "b" in h],
      [2, 2, 2, 2, 3, true],
    );
  }
  assert.is(view<Readonly<Pair>>(pairBytes()).b, 2);
});

test("a look-alike layout keeps its own offsets and ranges", () => {
  const widen = (h: Pair, value: number) => (h.b = value);
  const bytes = fromHex("00 00 00 00 01");
  widen(view<Swapped>(dataViewOf(bytes)), 70000);
  assert.is(toHex(bytes), "70 11 01 00 01");
  fails(
    () => widen(pairs()[0], 70000),
    "range",
    "Pair.b",
    "Pair.b cannot hold 70000: it takes an integer from 0 to 65535",
  );
});

test("a nested view's errors start at its own name, however it was reached", () => {
  const local = view<Outer>(outerBytes());
  const far: Outer = opaque(view<Outer>(dataViewOf(outerBytes())));
  fails(() => (local.pairs[1].a = opaque(256)), "range", "Pair.a");
  fails(() => (far.pairs[1].a = opaque(256)), "range", "Pair.a");
  fails(() => local.pairs[2].a, "bounds", "Outer.pairs", "Outer.pairs has 2 items, so it has no index 2");
  fails(() => far.pairs[2].a, "bounds", "Outer.pairs", "Outer.pairs has 2 items, so it has no index 2");
});

test("a view is one object, and a variable can be reassigned or used too early", () => {
  let h = view<Pair>(pairBytes());
  const same = h;
  assert.ok(new Set([h]).has(same));
  h = view<Pair>(fromHex("07 00 00"));
  assert.is(h.a, 7);

  assert.throws(early, (error: unknown) => error instanceof ReferenceError && !/_data/.test(error.message));
  const late = view<Pair>(pairBytes());
  function early() {
    return late.a;
  }
});

test("user variables may have the names that generated code would take", () => {
  const [h_data, h_at, $t] = [1, 2, 3];
  const Number = "hidden";
  const h = view<Mixed>(new Uint8Array(26), h_data);
  h.turn += h_at + $t + Number.length;
  assert.is(h.turn, 11);
});

test.run();
