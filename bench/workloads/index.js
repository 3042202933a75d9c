// A workload gives `input` for the contender, the `count` of records in it, and optionally `answer`, which
// turns the contender's result into a value to compare. A long one gives a `shortInput` to warm up on:
// an engine finishes optimising a function only after many calls.
export { capture } from "./capture.js";
export { buffer, decoding, decodingPackets, encoding, longBuffer, packets, writes } from "./flows.js";
export { wide } from "./wide.js";
export { words } from "./words.js";
