// The sample's declarations hold every byte of a capture.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { NoCopyError } from "nocopy";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { run } from "../support/compile.js";
import { hasData, needing, root } from "../support/paths.js";
import { big, little } from "./blocks.js";
import { asPcapng, needingEditcap, realCaptures } from "./captures.js";
import { bytes } from "./frames.js";
import { oddPackets } from "./odd-packets.js";

const DECLARATIONS = ["ethernet.ts", "ip.ts", "transport.ts", "pcap.ts", "pcapng.ts"];
const { ethernet, pcap, pcapng } = await run({
  ...Object.fromEntries(
    DECLARATIONS.map((name) => [name, readFileSync(join(root, "samples/pcap", name), "utf8")]),
  ),
  "main.ts": `
    import { layout } from "nocopy";
    import type { Ethernet } from "./ethernet.js";
    import type { PcapFile } from "./pcap.js";
    import type { PcapngFile } from "./pcapng.js";
    export const [ethernet, pcap, pcapng] = [layout<Ethernet>(), layout<PcapFile>(), layout<PcapngFile>()];`,
});

/** The lengths that `encode` can work out, each by a field that only its struct has beside it. */
const SOLVABLE = [
  ["capturedLength", "frame"],
  ["totalLength", "trailingLength"],
  ["length", "code"],
  ["length", "securityParametersIndex"],
];

/** Deletes those from a decoded value, and counts them. */
function dropLengths(value) {
  if (typeof value !== "object" || value instanceof Uint8Array) return 0;
  const names = SOLVABLE.filter((pair) => pair.every((name) => name in value)).map(([name]) => name);
  for (const name of names) delete value[name];
  return Object.values(value).reduce((count, part) => count + dropLengths(part), names.length);
}

function assertRoundTrip(layout, file, endian, name) {
  const value = layout.decode(file, 0, endian);
  const encoded = () => Buffer.from(layout.encode(value, endian)).toString("hex");
  assert.is(encoded(), file.toString("hex"), name);
  assert.ok(dropLengths(value) > 0, name);
  assert.is(encoded(), file.toString("hex"), `${name}, with lengths left out`);
}

needing(
  test,
  "the test data",
  hasData,
)("real pcap files", () => {
  for (const { file } of realCaptures()) {
    const contents = readFileSync(file);
    assertRoundTrip(pcap, contents, contents[0] === 0xa1 ? "big" : "little", file);
  }
});

needingEditcap(test)("real pcapng files", () => {
  for (const { file } of realCaptures()) {
    const contents = asPcapng(file);
    assertRoundTrip(pcapng, contents, contents[8] === 0x1a ? "big" : "little", file);
  }
});

test("every kind of pcapng block, in both byte orders", () => {
  for (const [endian, order] of Object.entries({ big, little })) {
    const file = bytes(
      order.section({ options: [order.option(1, [65])] }),
      order.device({ options: [order.resolution(0x8a), order.offset(-5), order.option(0, [])] }),
      order.enhanced(oddPackets["an authentication header"], { options: [order.option(1, [65])] }),
      order.block(77, "01020304"),
      order.section(),
      order.device(),
      order.obsolete(oddPackets["802.3 with LLC"]),
      order.simple(oddPackets["a loose source route"]),
    );
    assertRoundTrip(pcapng, file, endian, endian);
  }
});

test("an odd packet encodes back exactly, unless a header is cut or of the wrong version", () => {
  const refused = [];
  for (const [name, record] of Object.entries(oddPackets)) {
    const frame = record.frame ?? record;
    let value;
    try {
      value = ethernet.decode(frame);
    } catch (error) {
      assert.instance(error, NoCopyError, name);
      refused.push(name);
      continue;
    }
    assert.is(Buffer.from(ethernet.encode(value)).toString("hex"), frame.toString("hex"), name);
  }
  assert.equal(refused, [
    "802.3 that ends before UDP",
    "IPv4 version 5",
    "IPv4 as type IPv6",
    "padding is no UDP",
    "padding is no TCP",
    "padding is no UDP in IPv6",
    "IPv4 cut after its options",
    "an IPv6 extension that overruns",
    "IPv6 length 0",
    "no bytes",
    "13 bytes",
    "14 bytes",
  ]);
});

test.run();
