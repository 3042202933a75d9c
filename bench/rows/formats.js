// Layered packets and whole files.
import { baseline, BEST_HAND, bothWays, HAND, ours, peer, SHIFTS } from "../contenders.js";

export const formatRows = [
  {
    id: "layers",
    title: "Three layers through restOf",
    workload: "layers",
    countsCollections: true,
    contenders: [
      baseline(SHIFTS, "baselines/layers", "peel"),
      ours("", "nocopy/layers", "peel", { [BEST_HAND]: 1.5 }),
    ],
  },
  {
    id: "pcap",
    title: "Capture of a million packets",
    workload: "capture",
    contenders: [
      baseline(HAND, "baselines/pcap", "parse"),
      ...bothWays(ours("", "nocopy/pcap", "parse", { [HAND]: 1.6 })),
      ours("declared whole", "nocopy/pcap-declared", "parse", { [HAND]: 0.8 }),
      peer("binary-parser", "binary-parser-pcap", "parse"),
    ],
  },
  {
    id: "words",
    title: "Word list, open and search",
    workload: "words",
    contenders: [
      baseline("JSON.parse", "baselines/json", "find"),
      ours("unchecked", "nocopy/words", "findUnchecked", { "JSON.parse": 1 }),
      // FlatBuffers has no verifier in JavaScript to set against this one.
      { ...ours("validated", "nocopy/words", "findValidated", { "JSON.parse": 1 }), hasNoPeer: true },
      peer("FlatBuffers", "flatbuffers/words", "find"),
    ],
  },
];
