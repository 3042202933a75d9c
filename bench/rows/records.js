// Records of a fixed size.
import { endianness } from "node:os";
import { baseline, bothWays, experiment, gcc, HAND, ours, peers, SHIFTS } from "../contenders.js";

const NEW_VIEW = "new DataView per packet";
const BUFFER = "Buffer methods";
const GETTERS = "getter class";
const NATIVE = endianness() === "LE" ? "little" : "big";

const hand = (entry, name = HAND) => baseline(name, "baselines/data-view", entry);
const buffer = (entry) => baseline(BUFFER, "baselines/buffer", entry);
const getters = (entry) => baseline(GETTERS, "baselines/getters", entry);
const shifts = (entry) => baseline(SHIFTS, "baselines/shifts", entry);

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

function viewLoop(entry, title) {
  const contenders = [
    baseline(HAND, "baselines/view-loops", entry),
    ours("", "nocopy/view-loops", entry, { [HAND]: 1.4 }),
  ];
  return { id: `view-loop-${entry}`, title, workload: entry, countsCollections: true, contenders };
}

export const recordRows = [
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
  viewLoop("trades", "View at an offset, nested with floats"),
  viewLoop("segments", "View at an offset of a Buffer, bit fields"),
  perPacket("local", "Buffer per packet, view used locally", { [NEW_VIEW]: 0.2, [BUFFER]: 1 }),
  perPacket("passed", "Buffer per packet, view passed on", { [NEW_VIEW]: 0.33 }),
  {
    id: "wide",
    title: "Function reading 60 fields",
    workload: "wide",
    order: "little",
    contenders: [
      baseline(HAND, "build/wide-data-view", "wide"),
      ...bothWays(ours("", "build/wide", "wide", { [HAND]: 1.15 })),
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
        ours("Wrapping", "nocopy/writes", "wrapping", { [HAND]: { node: 1.1, bun: 1.5 } }),
        ours("range-checked", "nocopy/writes", "checked", { [HAND]: 1.5 }),
      ),
      ours("provably in range", "nocopy/writes", "masked", { [HAND]: { node: 1.1, bun: 1.5 } }),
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
  longScan("scale-1m", 1_000_000),
  longScan("scale-10m", 10_000_000),
];
