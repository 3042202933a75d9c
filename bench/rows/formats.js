// Layered packets and whole files.
import { baseline, BEST_HAND, bothWays, formatPeers, HAND, ours, peer, SHIFTS } from "../contenders.js";

const TWIN = "hand-written twin";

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
      baseline(TWIN, "baselines/pcap", "parse"),
      baseline("hand-written, one flat function", "baselines/pcap-flat", "parse"),
      ...bothWays(ours("", "nocopy/pcap", "parse", { [TWIN]: 1.6 })),
      ours("declared whole", "nocopy/pcap-declared", "parse", { [TWIN]: 0.8 }),
      ours("declared whole, to a visitor", "nocopy/pcap-sample", "parse"),
      ...formatPeers("binary-parser-pcap", "parseCapture"),
    ],
  },
  {
    id: "mp4",
    title: "Every box of an MP4",
    workload: "movie",
    contenders: [
      baseline(HAND, "baselines/mp4", "walk"),
      ours("views", "nocopy/mp4", "walk"),
      ours("decode", "nocopy/mp4", "decodeAndWalk"),
      ...formatPeers("binary-parser-mp4", "walkMovie"),
    ],
  },
  {
    // The same word is sought each time, so the bytes that the search touches are in the cache.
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
