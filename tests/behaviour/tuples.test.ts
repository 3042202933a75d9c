import { alloc, bytesOf, encode, list, toPlain, view } from "nocopy";
import type { Big, bool, f32, List, NoCopy, Option, Str, u8, u16, Wrapping } from "nocopy";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { dataViewOf, fails, fromHex, opaque, toHex } from "./support.js";

interface Point extends NoCopy<"big"> {
  x: u8;
}
interface Body extends NoCopy<"big"> {
  id: u8;
  pos: [u8, u16];
}

test("a write to a member reaches the bytes, however the tuple was got", () => {
  const nudge = (pair: number[]) => pair[1]++;
  const passOn = (_: number, pair: number[]) => nudge(pair);
  const writes = [
    (body: Body) => (body.pos[1] = 3),
    (body: Body) => (body.pos[1] += 1),
    (body: Body) => body.pos[1]++,
    (body: Body) => (body.pos[opaque(1) as 1] = 3),
    (body: Body) => ([body.pos[1]] = [3]),
    (body: Body) => (opaque(body).pos[1] = 3),
    (body: Body) => nudge(body.pos),
    (body: Body) => passOn(0, body.pos),
    (body: Body) => body.pos.fill(3, 1),
    ({ pos }: Body) => (pos[1] = 3),
    (body: Body) => {
      const pos = body.pos;
      pos[1] = pos[0] + 2;
    },
  ];
  for (const write of writes) {
    const [a, b] = [fromHex("00 01 00 02"), fromHex("00 01 00 02")];
    write(view<Body>(a));
    write(view<Body>(dataViewOf(b)));
    assert.equal([toHex(a), toHex(b)], ["00 01 00 03", "00 01 00 03"], String(write));
  }
  const local = alloc<Body>();
  local.pos[0] = 1;
  local.pos[1] += 2;
  assert.equal([local.pos, local.pos[1], local.pos.length], [[1, 2], 2, 2]);
});

test("members of every kind are written, in lists and within other tuples", () => {
  interface Mixed extends NoCopy<"little"> {
    nested: [[u8, u8], Big<u16>];
    maybe: Option<[bool, Wrapping<u8>]>;
    rows: List<[u8, Point], 2>;
    texts: [Str<u8>, Str<u8>, u8];
  }
  const bytes = encode<Mixed>({
    nested: [[0, 0], 0],
    maybe: [false, 0],
    rows: [
      [0, { x: 0 }],
      [0, { x: 0 }],
    ],
    texts: ["a", "bc", 0],
  });
  const mixed = view<Mixed>(bytes);
  mixed.nested[0][1] = 1;
  mixed.nested[1] = 0x203;
  const maybe = mixed.maybe!;
  [maybe[0], maybe[1]] = [true, 260];
  for (const row of mixed.rows) row[0] = 5;
  mixed.rows[1][1].x = 6;
  mixed.rows[0][1] = { x: 7 };
  mixed.texts[1] = "de";
  mixed.texts[2] = 8;
  assert.is(toHex(bytes), "00 01 02 03 01 01 04 05 07 05 06 01 61 02 64 65 08");
  assert.equal(maybe, [true, 4]);
  fails(() => (mixed.texts[0] = "long"), "range", "Mixed.texts[0]");
});

test("a refused write changes neither the bytes nor the array", () => {
  const body = view<Body>(fromHex("00 01 00 02"));
  const { pos } = body;
  fails(() => (pos[0] = opaque(256)), "range", "Body.pos[0]");
  fails(() => (body.pos[0] = opaque(256)), "range", "Body.pos[0]");
  assert.equal([pos, toHex(bytesOf(body))], [[1, 2], "00 01 00 02"]);
});

test("the array keeps the values that it was read with, and is an ordinary one to other code", () => {
  const body = view<Body>(fromHex("00 01 00 02"));
  const before = opaque(body.pos);
  body.pos = [3, 4];
  assert.ok(Array.isArray(before));
  assert.equal([before, structuredClone(before), JSON.stringify(before)], [[1, 2], [1, 2], "[1,2]"]);
  for (const copy of [[...body.pos], toPlain(body).pos]) copy[0] = 9;
  assert.equal(body.pos, [3, 4]);
});

test("reading gives the same values on the quick ways", () => {
  const sum = (pairs: List<[f32, u8]>) => {
    let total = 0;
    for (const [a, b] of pairs) total += a + b;
    for (const pair of pairs) total += pair[0];
    const [a, b] = pairs[1];
    return total + a + b + pairs[0][1];
  };
  assert.is(
    sum(
      list<[f32, u8]>(
        encode<List<[f32, u8]>>([
          [1.5, 2],
          [4, 8],
        ]),
      ),
    ),
    35,
  );
  fails(() => view<[u8, bool]>(fromHex("01 02"))[0], "invalid");
});

test("two structs in a tuple can be swapped", () => {
  const bytes = fromHex("01 02");
  const pair = view<[Point, Point]>(bytes);
  [pair[0], pair[1]] = [pair[1], pair[0]];
  assert.is(toHex(bytes), "02 01");
  const asArray: Point[] = pair;
  asArray.reverse();
  assert.is(toHex(bytes), "01 02");
  asArray.sort((a, b) => b.x - a.x);
  assert.is(toHex(bytes), "02 01");
  [asArray[0], asArray[1]] = [asArray[1], asArray[0]];
  assert.is(toHex(bytes), "01 02");
});

test("an array that is shifted or spliced is no longer the tuple", () => {
  const body = view<Body>(fromHex("00 01 00 02"));
  const { pos } = body;
  assert.equal([pos.shift(), pos, body.pos.splice(0, 1), body.pos.unshift(7)], [1, [2], [1], 3]);
  assert.equal(body.pos, [1, 2]);
});

test.run();
