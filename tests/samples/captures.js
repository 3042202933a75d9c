// What the tests of the pcap sample share.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import * as assert from "uvu/assert";
import { captureReader, openCapture } from "../../build/samples/pcap/packets.js";
import { tsvLine } from "../../build/samples/pcap/tsv.js";
import { data, hasCommand, hasData, needing } from "../support/paths.js";

/** The sample's lines for a capture. If it throws, `lines` keeps those that came first. */
export async function read(chunks, lineOf = tsvLine, lines = []) {
  for await (const packets of await openCapture(captureReader(chunks))) lines.push(...packets.map(lineOf));
  return lines;
}

export const chunksOf = (file, size) =>
  Array.from({ length: Math.ceil(file.length / size) }, (_, i) => file.subarray(i * size, (i + 1) * size));

/** Each one's path, and tshark's table for it. */
export function realCaptures() {
  const names = readdirSync(join(data, "pcap")).filter((name) => name.endsWith(".pcap"));
  assert.ok(names.length >= 10);
  return names
    .map((name) => join(data, "pcap", name))
    .map((file) => ({ file, table: readFileSync(file.replace(/pcap$/, "tsv"), "utf8") }));
}

export const asPcapng = (file) => execFileSync("editcap", ["-F", "pcapng", file, "-"]);

/** For tests that convert the real captures. */
export const needingEditcap = (test) =>
  hasData ? needing(test, "editcap", hasCommand("editcap")) : needing(test, "the test data", false);
