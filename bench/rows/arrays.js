// Numbers in bulk, where hand-written code has typed arrays.
import { baseline, BEST_HAND, HAND, ours } from "../contenders.js";

const hand = (name, entry) => baseline(name, "baselines/arrays", entry);
const subject = (name, entry, limit) => ours(name, "nocopy/arrays", entry, { [BEST_HAND]: limit });

export const arrayRows = [
  {
    id: "floats",
    title: "Updating f32 records",
    workload: "bodies",
    countsCollections: true,
    contenders: [hand("Float32Array", "advance"), subject("", "advance", 1.5)],
  },
  {
    id: "numbers-decode",
    title: "Decoding a list of numbers",
    workload: "samples",
    contenders: [
      hand("Int16Array loop", "decodeSamples"),
      hand(HAND, "decodeSamplesByDataView"),
      subject("", "decodeSamples", 1.3),
    ],
  },
  {
    id: "numbers-flip",
    title: "Flipping a list of numbers",
    workload: "counters",
    contenders: [hand("swap32", "flipCounters"), subject("", "flipCounters", 1.2)],
  },
  {
    id: "numbers-copy",
    title: "Storing a typed array",
    workload: "levels",
    contenders: [
      hand("TypedArray.set", "setLevels"),
      subject("encodeInto", "encodeLevels", 2),
      subject("List.set", "setLevels", 2),
    ],
  },
];
