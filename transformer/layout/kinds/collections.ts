// The formats of Rust's crates: musli's references, zerovec's vectors and ICU4X's sets of code points.
import { unchanged, type Traits } from "../description.js";
import { fixed, genericName, variable } from "../metrics.js";
import type * as M from "../model.js";
import { integer } from "./scalars.js";
import { list } from "./sequences.js";

export function ref(label: string, word: M.IntegerNode, hasLength: boolean, target: () => M.Node): M.RefNode {
  const name = genericName("Ref", label, word.size === 4 ? undefined : word.name);
  return {
    kind: "ref",
    ...fixed(name, word.size * (hasLength ? 2 : 1), word.align),
    word,
    hasLength,
    target,
  };
}

/** The names of the words that a reference stores. */
export function wordsOf({ hasLength }: M.RefNode): string[] {
  return hasLength ? ["offset", "length"] : ["offset"];
}

export function vector(item: M.Node, format: M.Format): M.VectorNode {
  return { kind: "vector", ...variable(`VarZeroVec<${item.name}>`, 0, 1, true), item, format };
}

export function inversionList(version: M.InversionListNode["version"]): M.InversionListNode {
  return { kind: "inversionList", ...variable("CodePointInversionList", 4, 1, true), version };
}

export const collectionTraits = {
  ref: {
    describe: (node) => ({
      form: "encoded",
      kind: "ref",
      parts: wordsOf(node).map((name) => ({ name, type: node.word })),
      target: node.target,
    }),
    withoutOwnOrder: unchanged,
  } satisfies Traits<M.RefNode>,

  vector: {
    describe: ({ item, format }) => ({
      form: "encoded",
      kind: "vector",
      parts: [],
      item,
      endian: "little",
      endianRule: "any",
      note: `to the end, in zerovec ${format.version} format with ${format.index}-bit indices`,
    }),
    withoutOwnOrder: unchanged,
  } satisfies Traits<M.VectorNode>,

  inversionList: {
    describe({ version }) {
      const item = integer(version === "1.x" ? 4 : 3);
      const parts = [
        { name: "size", type: integer(4) },
        { name: "(boundaries)", type: list(item, undefined) },
      ];
      return {
        form: "encoded",
        kind: "vector",
        parts,
        item,
        endian: "little",
        note: `in ICU4X ${version} format`,
      };
    },
    withoutOwnOrder: unchanged,
  } satisfies Traits<M.InversionListNode>,
};
