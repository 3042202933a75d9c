// Typed arrays of another realm, which the behaviour tests cannot make on every engine.
import { runInNewContext } from "node:vm";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { IMPORTS, run } from "./support/compile.js";

const { write, set } = await run(`${IMPORTS}
  interface Clip extends NoCopy<"big"> { label: Bytes<u8>; samples: List<i16, u8> }
  export const write = (clip: Input<Clip>, target: Uint8Array) => encodeInto<Clip>(clip, target);
  export const set = (items: Int16Array, target: Uint8Array) => list<i16>(target, 0, 100, "big").set(items);`);

const foreignBytes = () => runInNewContext("Uint8Array.from({ length: 400 }, (_, i) => i)");
const foreignWords = (bytes) => runInNewContext("new Int16Array(bytes.buffer, 0, 100)", { bytes });

test("they are written as arrays are, even over themselves", () => {
  for (const size of [3, 80]) {
    const bytes = foreignBytes();
    const [label, samples] = [bytes.subarray(0, size), foreignWords(bytes)];
    const expected = new Uint8Array(400);
    const end = write({ label: [...label], samples: [...samples] }, expected);
    assert.is(write({ label, samples }, bytes), end);
    assert.equal([...bytes.subarray(0, end)], [...expected.subarray(0, end)]);
  }
});

test("a list is set from one", () => {
  const samples = foreignWords(foreignBytes());
  const [actual, expected] = [new Uint8Array(200), new Uint8Array(200)];
  set(samples, actual);
  set([...samples], expected);
  assert.equal(actual, expected);
});

test.run();
