// Prints which collections one runner takes for equal. Jest and Vitest cannot share a process.
import { deepEqual, deepStrictEqual } from "node:assert";
import { Buf, CodePointInversionList, OwnedBuf, Ref, VarZeroVec, VarZeroVecOwned } from "nocopy/collections";
import { IMPORTS, run } from "../../support/compile.js";

const MODULES = { jest: "expect/build/index.mjs", vitest: "vitest/dist/index.js" };

async function comparisonsOf(runner) {
  if (runner === "node") return [deepEqual, deepStrictEqual];
  const { expect } = await import(`../tools/node_modules/${MODULES[runner]}`);
  return [(a, b) => expect(a).toEqual(b), (a, b) => expect(a).toStrictEqual(b)];
}

const { byte, bytes } = await run(
  `${IMPORTS} export const [byte, bytes] = [layout<u8>(), layout<List<u8>>()];`,
);

const MAKERS = {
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

function equalUnder(compare, first, second) {
  return Object.keys(MAKERS).filter((name) => {
    const [a, b] = [first, second].map(MAKERS[name]);
    try {
      compare(a, b);
      return true;
    } catch {
      return false;
    }
  });
}

const comparisons = await comparisonsOf(process.argv[2]);
console.log(
  JSON.stringify(
    comparisons.map((each) => ({ alike: equalUnder(each, 1, 1), unlike: equalUnder(each, 1, 2) })),
  ),
);
