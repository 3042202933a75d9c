// Local views that have no object, in programs where the difference could show.
import { bytesOf, layout, list, restOf, tryView, view } from "nocopy";
import type { Big, bool, Bytes, Const, If, List, NoCopy, Sized, Switch, u8, u16 } from "nocopy";
import { Cursor } from "nocopy/io";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { fails, opaque } from "./support.js";

interface Point extends NoCopy<"big"> {
  x: u8;
  pair: List<u8, 2>;
}
interface Person extends NoCopy<"big"> {
  name: Bytes<u8>;
  age: u8;
}
interface Header extends NoCopy<"big"> {
  size: u8;
}
interface Ping extends NoCopy<"big"> {
  tag: Const<0, u8>;
  count: u8;
  header: Header;
}
interface Report extends NoCopy<"big"> {
  tag: Const<1, u8>;
  count: u8;
  header: Header;
  samples: List<u8, "count">;
  extra: Bytes<"header.size">;
}

test("a function that has been replaced is not called through a copy", () => {
  function xOf(point: Point): number {
    return point.x;
  }
  (xOf as unknown) = () => 99;
  const point = view<Point>(Uint8Array.of(1, 2, 3));
  assert.is(xOf(point), 99);
});

test("a function in the head of a loop sees the loop's other variables", () => {
  const sums: number[] = [];
  for (const step = 5, moved = (point: Point): number => point.x + step; sums.length < 1;)
    sums.push(moved(view<Point>(Uint8Array.of(1, 2, 3))));
  assert.equal(sums, [6]);
});

test("a default within a parameter's pattern can read an earlier parameter", () => {
  function yearsTo(person: Person, { age = person.age + 1 }: { age?: number }): number {
    return age - person.age;
  }
  assert.is(yearsTo(view<Person>(Uint8Array.of(1, 7, 30)), {}), 1);
});

test("a getter that a parameter's pattern calls can move the fields of another argument", () => {
  const bytes = Uint8Array.of(1, 7, 30);
  function ageIn(person: Person, { years }: { years: number }): number {
    return person.age + years;
  }
  const options = {
    get years() {
      return (bytes[0] = 0);
    },
  };
  assert.is(ageIn(view<Person>(bytes), options), 7);
});

test("a loop over a list or else a generator closes the generator when it breaks", () => {
  const log: unknown[] = [];
  function* defaults(): Generator<number> {
    try {
      yield 7;
    } finally {
      log.push("closed");
    }
  }
  const point = view<Point>(Uint8Array.of(0, 2, 3));
  for (const each of point.x > 0 ? point.pair : defaults()) {
    log.push(each);
    break;
  }
  assert.equal(log, [7, "closed"]);
});

test("an assertion that lets an absent view pass leaves it absent", () => {
  function trust(_: unknown): asserts _ {}
  const xOf = (point?: Point): number => point?.x ?? -1;
  const point = tryView<Point>(new Uint8Array(1));
  trust(point);
  assert.is(point?.x, undefined);
  assert.is(xOf(point), -1);
  assert.throws(
    () => point.pair.length,
    (error: unknown) => error instanceof TypeError,
  );
});

test("a field that members of a union have in common is written as the stored member's", () => {
  const bytes = Uint8Array.of(1, 1, 0, 9);
  fails(() => (view<Ping | Report>(bytes).count = 0), "range", "Report.count");
  fails(() => (view<Ping | Report>(bytes).header.size = 1), "range", "Header.size");
  assert.equal([...bytes], [1, 1, 0, 9]);
});

test("an unknown tag within a Sized is reported in the getter's words", () => {
  interface Short extends NoCopy<"big"> {
    tag: Const<2, u8>;
    name: Bytes<u8>;
  }
  interface Frame extends NoCopy<"big"> {
    body: Sized<Ping | Short, u8>;
  }
  const message = "Frame.body.tag holds 9, but must be one of 0, 2";
  fails(() => view<Frame>(Uint8Array.of(3, 9, 0, 0)).body.tag, "invalid", "Frame.body.tag", message);
});

test("a buffer that shrank before a view was passed or taken apart is noticed", () => {
  interface Address extends NoCopy<"big"> {
    octets: Bytes<4>;
  }
  const sizeOfPerson = (person: Person): number => bytesOf(person).length;
  const sizeOfRest = (person: Person): number => restOf(person).length;
  const buffer = new (opaque(ArrayBuffer))(4, { maxByteLength: 4 });
  const bytes = new Uint8Array(buffer as ArrayBuffer);
  const person = view<Person>(bytes);
  const address = view<Address>(bytes);
  buffer.resize(1);
  fails(() => sizeOfPerson(person), "bounds");
  fails(() => sizeOfRest(person), "bounds");
  fails(() => {
    const { octets } = address;
    return octets.length;
  }, "bounds");
});

test("a field with a byte order of its own is stepped over", () => {
  interface Note extends NoCopy<"little"> {
    text: Big<Bytes<u16>>;
    mark: u8;
  }
  interface Wrapped extends NoCopy<"little"> {
    note: Sized<Big<Bytes<u16>>, u8>;
  }
  assert.is(view<Note>(Uint8Array.of(0, 1, 7, 9)).mark, 9);
  assert.is(view<Wrapped>(Uint8Array.of(3, 0, 1, 7)).note[0], 7);
});

test("a member's If does not go by the case of another member's Switch", () => {
  interface Optional extends NoCopy<"big"> {
    tag: Const<0, u8>;
    hasHeader: u8;
    header?: If<"hasHeader", Header>;
  }
  interface Chosen extends NoCopy<"big"> {
    tag: Const<1, u8>;
    kind: u8;
    body: Switch<"kind", { 0: u8; 1: u16 }>;
  }
  const sizes: unknown[] = [];
  for (const each of list<Optional | Chosen>(Uint8Array.of(0, 1, 7, 0, 0)))
    if (each.tag === 0) sizes.push(each.header?.size);
  assert.equal(sizes, [7, undefined]);
});

test("a cursor stays where it is when a union of one size has an unknown tag", () => {
  interface Pong extends NoCopy<"big"> {
    tag: Const<2, u8>;
    delay: u16;
  }
  const cursor = new Cursor(Uint8Array.of(9, 0, 0, 2, 0, 7));
  const nextTag = (): number => cursor.read(layout<Ping | Pong>()).tag;
  fails(nextTag, "invalid");
  assert.is(cursor.position, 0);
  cursor.skip(3);
  assert.equal([nextTag(), cursor.position], [2, 6]);
});

test("a list that is cast to a struct has no such tuple", () => {
  interface Line extends NoCopy<"big"> {
    ends: [u8, u8];
  }
  const line = opaque(list<u8>(Uint8Array.of(1, 2))) as Line;
  assert.throws(
    () => line.ends[0],
    (error: unknown) => error instanceof TypeError,
  );
});

test("an invalid outer field that a formula reads is reported with its offset", () => {
  interface Inner extends NoCopy<"big"> {
    body: Sized<Switch<"$parent.isWide", { true: u16; false: u8 }>, 2>;
  }
  interface Outer extends NoCopy<"big"> {
    isWide: bool;
    inner: Inner;
  }
  const read = (): unknown => view<Outer>(Uint8Array.of(7, 0, 0)).inner.body.value;
  fails(read, "invalid", "Outer.isWide", /\(at offset 0\)$/);
});

test.run();
