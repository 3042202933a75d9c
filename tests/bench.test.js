// The benchmark's verdicts and its page's table, on made-up times.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { rows } from "../bench/rows/index.js";
import { headlineTable } from "../bench/runner/headlines.js";
import { targetsOf } from "../bench/runner/ratios.js";

/** An engine on which everything takes 10 ns in both rounds, but for `times[row][contender]`. */
function engine(name, times = {}) {
  const measured = ({ id, contenders }) =>
    Object.fromEntries(contenders.map(({ name }) => [name, { times: times[id]?.[name] ?? [10, 10] }]));
  return { name, rows: Object.fromEntries(rows.map((row) => [row.id, measured(row)])) };
}

function cellsOf(label, times) {
  const lines = headlineTable(rows, { engines: [engine("Node 20.0.0", times)], costs: [] }).split("\n");
  return lines
    .find((line) => line.startsWith(`| ${label} |`))
    .split(" | ")
    .slice(1, -1);
}

test("a headline is against the best hand-written code, and marks a miss", () => {
  const times = { "message-encode": { "hand-written ASCII loop": [5, 5] } };
  assert.equal(cellsOf("`encodeInto` of messages", times), ["**2.00**", "1.2"]);
});

test("a target against slower code is judged in brackets", () => {
  const times = { pcap: { "hand-written, one flat function": [4, 4], "nocopy, declared whole": [6, 6] } };
  assert.equal(cellsOf("Capture, declared whole", times), ["1.50 (0.60)", "0.8 (twin)"]);
});

test("Bun has its own target for writes", () => {
  const times = { write: { "nocopy, Wrapping": [13, 13] } };
  const targets = targetsOf(rows, [engine("Node 20.0.0", times), engine("Bun 1.0.0", times)]);
  const { ratios } = targets.find(({ work }) => work === "Writes, Wrapping");
  assert.equal(
    ratios.map(({ isMet }) => isMet),
    [false, true],
  );
});

test("the fastest library is one that ran every round", () => {
  const times = { decode: { FlatBuffers: [5, 9], restructure: [6] } };
  const targets = targetsOf(rows, [engine("Node 20.0.0", times)]);
  const { ratios } = targets.findLast(({ work }) => work === "Decoding");
  assert.is(ratios[0].best, "FlatBuffers");
});

test.run();
