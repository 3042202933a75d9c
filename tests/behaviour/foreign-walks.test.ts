// Reads behind and within the variable-size fields of a view that the function did not make.
import { view } from "nocopy";
import type { Big, Bits, bool, i8, i16, List, NoCopy, Str, u8, u16 } from "nocopy";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { dataViewOf, fails, fromHex, opaque } from "./support.js";

interface Pair extends NoCopy<"big"> {
  a: u8;
  b: u16;
}
interface Report extends NoCopy<"little"> {
  flags: Bits<4>;
  count: Bits<4>;
  name: Str<u8>;
  pair: Pair;
  samples: List<i16, "count">;
  pairs: List<Pair, Big<u16>>;
  isLast: bool;
  tuple: [u8, u8];
}
interface Signed extends NoCopy {
  items: List<u8, i8>;
  after: u8;
}
interface Ordered extends NoCopy<"dynamic"> {
  items: List<u16, u16>;
  after: u16;
}

const REPORT = "20 02 6869 010002 0300 fcff 0001 050006 01 0708";

// Views made here reach the functions below as objects.
const reportIn = (bytes: Uint8Array): Report => opaque(view<Report>(dataViewOf(bytes)));
const readers = {
  all: (r: Report) => [r.pair.b, r.samples.length, r.samples[1], r.pairs[0].b, r.isLast, r.tuple[1]],
  sample: (r: Report, i: number) => r.samples[i],
  isLast: (r: Report) => r.isLast,
  nested: (holder: { report: Report }) => holder.report.pairs.length,
};

test("reads fields, items and lengths behind other lengths", () => {
  const report = reportIn(fromHex(REPORT));
  assert.equal(readers.all(report), [2, 2, -4, 6, true, 8]);
  assert.equal([readers.sample(report, 0), readers.sample(report, opaque("1"))], [3, -4]);
  assert.is(readers.nested({ report }), 1);
});

test("an index out of range and an invalid value are refused", () => {
  const bytes = fromHex(REPORT);
  const report = reportIn(bytes);
  for (const index of [2, -1, 0.5, NaN])
    fails(() => readers.sample(report, index), "bounds", "Report.samples");
  bytes[16] = 2;
  fails(() => readers.isLast(report), "invalid", "Report.isLast");
});

test("each read goes by the lengths as they are then, within the view's own bytes", () => {
  const bytes = fromHex(`${REPORT} 00000000 00000000`);
  const report = reportIn(bytes);
  const first = report.samples.length;
  bytes[0] = 0x10;
  assert.equal([first, report.samples.length], [2, 1]);
  fails(() => report.samples[1], "bounds", "Report.samples");
  fails(() => readers.isLast(report), "bounds", "Report.pairs");
  bytes[0] = 0x20;
  bytes[12] = 2;
  fails(() => readers.isLast(report), "bounds", "Report");
  bytes[1] = 200;
  fails(() => readers.sample(report, 0), "bounds", "Report.name");
});

test("a plain object is read as it is, each property once", () => {
  let reads = 0;
  const plain = {
    pair: { b: 1 },
    get samples() {
      reads++;
      return [2, 3];
    },
    pairs: [{ b: 4 }],
    isLast: false,
    tuple: [5, 6],
  };
  assert.equal([...readers.all(opaque(plain)), reads], [1, 2, 3, 4, false, 6, 2]);
});

test("a signed length is checked, and a byte order that is given at run time is kept", () => {
  const bytes = fromHex("01 05 06");
  const signed: Signed = opaque(view<Signed>(dataViewOf(bytes)));
  assert.is(signed.after, 6);
  bytes[0] = 0xff;
  fails(() => signed.after, "bounds", "Signed.items");

  const read = (hex: string, order: "big" | "little"): number[] => {
    const ordered: Ordered = opaque(view<Ordered>(dataViewOf(fromHex(hex)), 0, order));
    return [ordered.items[0], ordered.after];
  };
  assert.equal([...read("0001 0002 0003", "big"), ...read("0100 0200 0300", "little")], [2, 3, 2, 3]);
});

test.run();
