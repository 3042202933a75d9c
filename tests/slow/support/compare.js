// Prints which views, lists and collections one runner takes for equal. Jest and Vitest cannot share a process.
import { deepEqual, deepStrictEqual } from "node:assert";
import { toPlain } from "nocopy";
import { Buf, CodePointInversionList, OwnedBuf, Ref, VarZeroVec, VarZeroVecOwned } from "nocopy/collections";
import { IMPORTS, run } from "../../support/compile.js";

const MODULES = { jest: "expect/build/index.mjs", vitest: "vitest/dist/index.js" };

async function comparisonsOf(runner) {
  if (runner === "node") return [deepEqual, deepStrictEqual];
  const { expect } = await import(`../tools/node_modules/${MODULES[runner]}`);
  return [(a, b) => expect(a).toEqual(b), (a, b) => expect(a).toStrictEqual(b)];
}

const { byte, bytes, point, outer, big, little, dynamic, pointer, flag, tree } = await run(`${IMPORTS}
  import type { Ref } from "nocopy";
  interface Point extends NoCopy<"big"> { size: u8; y: u8 }
  interface Outer extends NoCopy<"big"> { inner: Point; pair: [u8, u8] }
  interface Word<E extends "big" | "little" | "dynamic"> extends NoCopy<E, { name: "Word" }> { word: u16 }
  interface Pointer extends NoCopy<"big"> { to: Ref<u8, u16> }
  interface Toggle extends NoCopy<"big"> { on: bool }
  export const [byte, bytes, point, outer] = [layout<u8>(), layout<List<u8>>(), layout<Point>(), layout<Outer>()];
  export const [big, little, dynamic] = [layout<Word<"big">>(), layout<Word<"little">>(), layout<Word<"dynamic">>()];
  interface Tree extends NoCopy<"big"> { nodeType: u8 }
  export const [pointer, flag, tree] = [layout<Pointer>(), layout<Toggle>(), layout<Tree>()];`);

const memory = (...values) => Uint8Array.from(values).buffer;

const MAKERS = {
  view: (n) => point.view(memory(0, n)),
  viewOfBytes: (n) => point.view(Uint8Array.of(0, n)),
  held: (n) => ({ points: [point.view(memory(0, n))], byId: new Map([[1, point.view(memory(0, n))]]) }),
  nested: (n) => outer.view(memory(0, n, 0, 0)),
  tupleField: (n) => outer.view(memory(0, 0, 0, n)),
  tuple: (n) => outer.view(memory(0, 0, 0, n)).pair,
  otherLayout: (n) => (n === 1 ? big : little).view(memory(1, 2)),
  otherOrder: (n) => dynamic.view(memory(1, 2), 0, n === 1 ? "big" : "little"),
  refField: (n) => pointer.view(memory(0, n)),
  invalidField: (n) => flag.view(memory(n + 1)),
  clashingName: (n) => tree.view(memory(n)),
  added: (n) => Object.assign(point.view(memory(0, 0)), { note: n }),
  item: (n) => point.list(Uint8Array.of(0, n))[0],
  list: (n) => point.list(Uint8Array.of(0, n)),
  numbers: (n) => byte.list(Uint8Array.of(0, n)),
  vector: (n) => VarZeroVec.parse(bytes, Uint8Array.of(1, 0, n)),
  owned: (n) => VarZeroVecOwned.from(bytes, [[n]]),
  surrogates: (n) => CodePointInversionList.from([0xd800 + n, 0xd801 + n]),
  buf: (n) => new Buf(Uint8Array.of(n)),
  ownedBuf(n) {
    const buf = new OwnedBuf();
    buf.store(byte, n);
    return buf;
  },
  ref: (n) => Ref.to(byte, n),
  emptyRef: (offset) => Ref.to(bytes, { offset, length: 0 }),
};

function isEqual(compare, a, b) {
  try {
    compare(a, b);
    return true;
  } catch {
    return false;
  }
}

function verdictsOf(compare) {
  const names = Object.keys(MAKERS);
  const [here, there] = [outer.view(memory(1, 2, 3, 4)), outer.view(Uint8Array.of(9, 1, 2, 3, 4), 1)];
  return {
    unlike: names.filter((name) => isEqual(compare, MAKERS[name](1), MAKERS[name](2))),
    unequalTwins: names.filter((name) => !isEqual(compare, MAKERS[name](1), MAKERS[name](1))),
    elsewhere: isEqual(compare, here, there),
    plainCopies: {
      alike: isEqual(compare, toPlain(here), toPlain(there)) && isEqual(compare, here.pair, [3, 4]),
      unlike: isEqual(compare, toPlain(here), toPlain(outer.view(memory(1, 2, 3, 5)))),
    },
  };
}

console.log(JSON.stringify((await comparisonsOf(process.argv[2])).map(verdictsOf)));
