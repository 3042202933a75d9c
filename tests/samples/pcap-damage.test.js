// Wherever a capture is cut or corrupted, the sample lists packets or says what is wrong with the file.
import { readFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { CaptureError } from "../../build/samples/pcap/capture.js";
import { summaryLine } from "../../build/samples/pcap/summary.js";
import { tsvLine } from "../../build/samples/pcap/tsv.js";
import { hasData, needing } from "../support/paths.js";
import { big, little } from "./blocks.js";
import { asPcapng, needingEditcap, read, realCaptures } from "./captures.js";
import { bytes } from "./frames.js";
import { oddPackets } from "./odd-packets.js";

async function linesOf(file, damage) {
  const lines = [];
  try {
    await read([file], (packet) => tsvLine(packet) + summaryLine(packet), lines);
  } catch (error) {
    assert.instance(error, CaptureError, `${damage}: ${error.stack}`);
  }
  return lines;
}

/** Each of `masks` is a set of bits to flip. */
async function damageEachByte(name, file, masks) {
  const whole = await linesOf(file, name);
  assert.ok(whole.length > 0, name);
  for (let at = 0; at < file.length; at++) {
    const cut = `${name}, cut at ${at}`;
    const lines = await linesOf(file.subarray(0, at), cut);
    assert.equal(lines, whole.slice(0, Math.min(lines.length, whole.length - 1)), cut);
    for (const mask of masks) {
      const copy = Buffer.from(file);
      copy[at] ^= mask;
      await linesOf(copy, `${name}, byte ${at} ^ ${mask}`);
    }
  }
}

needing(
  test,
  "the test data",
  hasData,
)("real pcap files", async () => {
  for (const { file } of realCaptures()) await damageEachByte(file, readFileSync(file), [0xff]);
});

needingEditcap(test)("real pcapng files", async () => {
  for (const { file } of realCaptures()) await damageEachByte(file, asPcapng(file), [0xff]);
});

test("a pcapng file with every kind of block, in both byte orders", async () => {
  const sections = [little, big].flatMap((order) => [
    order.section({ options: [order.option(1, [65])] }),
    order.device({ snap: 100, options: [order.resolution(0x8a), order.offset(-5), order.option(0, [])] }),
    order.block(77, "01"),
    order.enhanced(oddPackets["a loose source route"], { options: [order.option(1, [65])] }),
    order.obsolete(oddPackets["ICMP that quotes TCP"]),
    order.simple(oddPackets["802.3 in a VLAN"]),
  ]);
  await damageEachByte("every block", bytes(...sections), [1, 2, 4, 8, 16, 32, 64, 128, 255]);
});

test.run();
