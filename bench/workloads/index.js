// A workload gives `input` for the contender, the `count` of records in it, and optionally `answer`, which
// turns the contender's result, or its function, into a value to compare. A long one gives a `shortInput` to
// warm up on: an engine finishes optimising a function only after many calls.
export { bodies, counters, levels, samples } from "./arrays.js";
export { capture } from "./capture.js";
export { events } from "./events.js";
export { buffer, decoding, decodingPackets, encoding, longBuffer, packets, writes } from "./flows.js";
export { layers } from "./layers.js";
export { messageBytes, messageDecoding, messageEncoding } from "./messages.js";
export { movie } from "./movie.js";
export { segments, trades } from "./view-loops.js";
export { wide } from "./wide.js";
export { words } from "./words.js";
