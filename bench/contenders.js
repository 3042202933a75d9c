// The kinds of contender. Each names a module, relative to this folder, and the function of it to time.

export const HAND = "hand-written DataView";
export const SHIFTS = "hand-written shifts";
/** These stand for whichever of the row's baselines and experiments, or of its libraries, an engine runs fastest. */
export const BEST_HAND = "best hand-written";
export const BEST_PEER = "fastest library";

/**
 * nocopy's code, in nocopy/. `limits` maps other contenders' names to the most that the ratio may be: a number,
 * or `{ node, bun }`.
 */
export const ours = (name, file, entry, limits = {}) => ({
  kind: "ours",
  name: `nocopy${name && `, ${name}`}`,
  module: `../build/bench/inline/bench/${file}.js`,
  entry,
  limits,
});

/**
 * The same source, compiled with `"inline": false`, where every view is an object with accessors. Engines inline
 * small getters and can often remove the object, until a function outgrows their budget for that. `decode`,
 * `encodeInto` and a passed-on view of a small `Uint8Array` are the same code either way.
 */
const notInlined = ({ name, module, entry }) => ({
  kind: "not inlined",
  name: `${name}, inline: false`,
  of: name,
  module: module.replace("/inline/", "/accessors/"),
  entry,
});

export const bothWays = (...subjects) => [...subjects, ...subjects.map(notInlined)];

export const baseline = (name, file, entry) => ({ kind: "baseline", name, module: `${file}.js`, entry });

/** Hand-written code that tries to beat the contender named by `of`. */
export const experiment = (name, entry, of) => ({
  ...baseline(name, "baselines/experiments", entry),
  kind: "experiment",
  of,
});

export const gcc = { kind: "native", name: "gcc -O2" };

/** A library. One with an `order` knows no other, and is given the same values in that order. */
export const peer = (name, file, entry, order) => ({
  kind: "peer",
  name,
  module: `peers/${file}.js`,
  entry,
  order,
});

/** Every library that can do the work. */
export function peers(entry) {
  return [
    !["write", "encode"].includes(entry) && peer("binary-parser", "binary-parser", entry),
    peer("typed-struct", "typed-struct", entry),
    peer("@solana/buffer-layout", "buffer-layout", entry),
    entry !== "write" && peer("restructure", "restructure", entry),
    peer("structurae", "structurae", entry, "little"),
    peer("FlatBuffers", "flatbuffers/index", entry, "little"),
  ].filter(Boolean);
}

/** The libraries that can describe a format of variable size. */
export const formatPeers = (binaryParserFile, entry) => [
  peer("binary-parser", binaryParserFile, entry),
  peer("Kaitai Struct", "kaitai/index", entry),
];
