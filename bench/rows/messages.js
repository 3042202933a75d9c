// Messages whose size varies.
import { baseline, BEST_HAND, formatPeers, HAND, ours } from "../contenders.js";

const ASCII = "hand-written ASCII loop";
const peers = (entry) => formatPeers("binary-parser-messages", entry);

function scan(id, title, workload, file, peersEntry) {
  const contenders = [
    baseline(HAND, `baselines/${file}`, "scan"),
    ours("for…of", `nocopy/${file}`, "scan", { [BEST_HAND]: 2.5 }),
    // A `Layout` value makes its views at run time, so this is no local scan.
    { ...ours("Cursor.read", `nocopy/${file}`, "scanWithCursor", { [BEST_HAND]: 4 }), mayAllocate: true },
    ...peers(peersEntry),
  ];
  return { id, title, workload, countsCollections: true, contenders };
}

export const messageRows = [
  scan("message-scan", "Scan of variable-size messages", "messageBytes", "messages", "scanMessages"),
  scan("union-scan", "Scan of a tagged union", "events", "events", "scanEvents"),
  {
    id: "message-decode",
    title: "Decoding messages with text and lists",
    workload: "messageDecoding",
    contenders: [
      baseline(HAND, "baselines/messages", "decode"),
      baseline(ASCII, "baselines/messages", "decodeAscii"),
      ours("", "nocopy/messages", "decodeAll", { [BEST_HAND]: 1 }),
      ...peers("decodeMessages"),
    ],
  },
  {
    id: "message-encode",
    title: "Encoding messages with text and lists",
    workload: "messageEncoding",
    contenders: [
      baseline(HAND, "baselines/messages", "encode"),
      baseline(ASCII, "baselines/messages", "encodeAscii"),
      ours("", "nocopy/messages", "encodeAll", { [BEST_HAND]: 1.2 }),
    ],
  },
];
