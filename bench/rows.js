// What is measured against what, and the targets. `workload` names a function of workloads/index.js.
import { endianness } from "node:os";
import { baseline, experiment, gcc, notInlined, ours, peer, peers } from "./contenders.js";

const HAND = "hand-written DataView";
const NEW_VIEW = "new DataView per packet";
const BUFFER = "Buffer methods";
const GETTERS = "getter class";
const SHIFTS = "hand-written shifts";
const NATIVE = endianness() === "LE" ? "little" : "big";

const hand = (entry, name = HAND) => baseline(name, "baselines/data-view", entry);
const buffer = (entry) => baseline(BUFFER, "baselines/buffer", entry);
const getters = (entry) => baseline(GETTERS, "baselines/getters", entry);
const shifts = (entry) => baseline(SHIFTS, "baselines/shifts", entry);
const bothWays = (...subjects) => [...subjects, ...subjects.map(notInlined)];

function scan(id, title, order, twin, others = []) {
  const loops = bothWays(
    ours("for…of", "nocopy/scan", `${id}ForOf`, { [HAND]: 1.1 }),
    ours("by index", "nocopy/scan", `${id}ByIndex`, { [HAND]: 1.1 }),
  );
  const contenders = [hand(twin), ...loops, ...others, ...peers("scan")];
  return { id: `scan-${id}`, title, workload: "buffer", order, countsCollections: true, contenders };
}

function longScan(id, records) {
  const contenders = [hand("big"), ours("for…of", "nocopy/scan", "bigForOf", { [HAND]: 1.1 })];
  return {
    id,
    title: `Scan of ${records.toLocaleString("en")} records`,
    workload: "longBuffer",
    order: "big",
    records,
    contenders,
  };
}

function perPacket(entry, title, limits) {
  const contenders = [
    hand(entry, NEW_VIEW),
    ...bothWays(ours("", "nocopy/packets", entry, limits)),
    buffer(entry),
    shifts(entry),
    ...peers("perPacket"),
  ];
  return { id: `packet-${entry}`, title, workload: "packets", order: "big", contenders };
}

export const rows = [
  scan("big", "Scan, big-endian", "big", "big", [
    buffer("big"),
    getters("big"),
    experiment("one load for neighbours", "bigMerged", HAND),
    experiment("furthest field first", "bigLastFirst", HAND),
    experiment("32-bit offsets", "bigWrappedOffsets", HAND),
    gcc,
  ]),
  scan("little", "Scan, little-endian", "little", "little", [
    buffer("little"),
    getters("little"),
    experiment("one load for neighbours", "littleMerged", HAND),
    ...(NATIVE === "little" ? [experiment("Int32Array loads", "littleWords", HAND)] : []),
    gcc,
  ]),
  scan("native", "Scan, native order", NATIVE, "native"),
  scan("dynamic", "Scan, dynamic order", "little", "dynamic"),
  scan("passed", "Scan of a list passed in", "big", "big"),
  {
    id: "view-loop",
    title: "View at an offset, in a loop",
    workload: "buffer",
    order: "big",
    countsCollections: true,
    contenders: [
      hand("givenView"),
      ...bothWays(ours("", "nocopy/scan", "viewInLoop", { [HAND]: 1.4 })),
      ...peers("scan"),
    ],
  },
  perPacket("local", "Buffer per packet, view used locally", { [NEW_VIEW]: 0.2, [BUFFER]: 1 }),
  perPacket("passed", "Buffer per packet, view passed on", { [NEW_VIEW]: 0.33 }),
  {
    id: "wide",
    title: "Function reading 60 fields",
    workload: "wide",
    order: "little",
    contenders: [
      baseline(HAND, "build/wide-data-view", "wide"),
      ...bothWays(ours("", "build/wide", "wide", { [HAND]: 1.15, [GETTERS]: 0.5 })),
      baseline(GETTERS, "build/wide-getters", "wide"),
      ...peers("wide"),
    ],
  },
  {
    id: "write",
    title: "Writes",
    workload: "writes",
    order: "big",
    contenders: [
      hand("write"),
      ...bothWays(
        ours("Wrapping", "nocopy/writes", "wrapping", { [HAND]: 1.1 }),
        ours("range-checked", "nocopy/writes", "checked", { [HAND]: 1.5 }),
      ),
      ours("provably in range", "nocopy/writes", "masked", { [HAND]: 1.1 }),
      buffer("write"),
      getters("write"),
      ...peers("write"),
    ],
  },
  {
    id: "decode",
    title: "Decoding",
    workload: "decoding",
    order: "big",
    contenders: [
      hand("decode"),
      ...bothWays(ours("", "nocopy/codec", "decodeAll", { [HAND]: 1.15 })),
      buffer("decode"),
      ...peers("decode"),
    ],
  },
  {
    id: "decode-packet",
    title: "Decoding a Buffer per packet",
    workload: "decodingPackets",
    order: "big",
    contenders: [
      shifts("decodePackets"),
      ours("", "nocopy/codec", "decodePackets", { [SHIFTS]: 1.15 }),
      ...peers("decodePackets"),
    ],
  },
  {
    id: "encode",
    title: "Encoding in place",
    workload: "encoding",
    order: "big",
    contenders: [
      hand("encode"),
      ...bothWays(ours("", "nocopy/codec", "encodeAll", { [HAND]: 1.5 })),
      buffer("encode"),
      ...peers("encode"),
    ],
  },
  {
    id: "pcap",
    title: "Capture of a million packets",
    workload: "capture",
    contenders: [
      baseline(HAND, "baselines/pcap", "parse"),
      ...bothWays(ours("", "nocopy/pcap", "parse", { [HAND]: 1.15 })),
      ours("declared whole", "nocopy/pcap-declared", "parse", { [HAND]: 1.15 }),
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
  longScan("scale-1m", 1_000_000),
  longScan("scale-10m", 10_000_000),
];
