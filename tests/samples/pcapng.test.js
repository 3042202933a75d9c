import { readFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { summaryLine } from "../../build/samples/pcap/summary.js";
import { big, little } from "./blocks.js";
import { asPcapng, chunksOf, needingEditcap, read, realCaptures } from "./captures.js";
import { bytes, ethernet, ipv4, udp } from "./frames.js";
import { oddPackets } from "./odd-packets.js";
import { runSample } from "./run.js";

const { block, device, enhanced, offset, option, resolution, section, simple, u32 } = little;
const frame = ethernet(0x0800, ipv4(17, udp()));
const tsvOf = (input) => runSample("pcap", ["--tsv", "-"], { input });
const frameColumns = (line) => line.split("\t").slice(0, 4).join(" ");

async function timeOf(ticks, ...options) {
  const [line] = await read([section(), device({ options }), enhanced(frame, { ticks })]);
  return line.split("\t")[1];
}

needingEditcap(test)("--tsv equals tshark's output on real captures that editcap has converted", () => {
  for (const { file, table } of realCaptures()) {
    const converted = asPcapng(file);
    assert.is(converted.toString("hex", 0, 4), "0a0d0d0a");
    assert.equal(tsvOf(converted), { status: 0, stdout: table, stderr: "" }, file);
  }
});

test("odd packets read as they do in classic pcap", async () => {
  const expected = readFileSync(new URL("odd-packets.tsv", import.meta.url), "utf8")
    .split("\n")
    .slice(1, -1);
  const blocks = Object.values(oddPackets).map((record) => {
    const {
      frame = record,
      seconds = 1700000000,
      fraction = 5,
      length,
    } = Buffer.isBuffer(record) ? {} : record;
    return big.enhanced(frame, { ticks: BigInt(seconds) * 1_000_000n + BigInt(fraction), length });
  });
  assert.equal(await read([bytes(big.section(), big.device(), ...blocks)]), expected);
});

test("each section has its own byte order and interfaces, in chunks of any size", async () => {
  // This header's length, 65,536, is 256 in the order of the section before it.
  const long = big.section({ options: [big.option(1, Buffer.alloc(65_504))] });
  const file = bytes(
    section({ options: [option(4, Buffer.from("a tool"))] }),
    device(),
    device({ options: [option(2, Buffer.from("eth1")), resolution(3)] }),
    enhanced(frame, { id: 1, ticks: 1001n, options: [option(1, Buffer.from("a comment")), option(0, [])] }),
    block(77, "010203"),
    little.obsolete(frame.subarray(0, 41), { ticks: 2n, length: 46 }),
    long,
    big.device({ snap: 37, options: [big.resolution(9)] }),
    big.enhanced(frame, { ticks: 3n }),
    big.simple(frame.subarray(0, 37), 46),
    section(),
    section(),
    device(),
    simple(frame),
  );
  assert.is(long.length, 65_536);
  for (const size of [1, 7, 100, file.length]) {
    assert.equal((await read(chunksOf(file, size))).map(frameColumns), [
      "1 1.001000000 46 46",
      "2 0.000002000 41 46",
      "3 0.000000003 46 46",
      "4  37 46",
      "5  46 46",
    ]);
  }
});

test("a clock ticks in powers of ten or of two, from an offset", async () => {
  assert.is(await timeOf(1700000000n, resolution(0)), "1700000000.000000000");
  assert.is(await timeOf(1700000000123456789n, resolution(9)), "1700000000.123456789");
  assert.is(await timeOf(1700000123456789012n, resolution(12)), "1700000.123456789");
  assert.is(await timeOf(1700000000n * 1024n + 1023n, resolution(0x80 | 10)), "1700000000.999023437");
  assert.is(await timeOf(2n ** 63n, resolution(0x80 | 64)), "0.500000000");
  assert.is(await timeOf(5n, offset(1700000000)), "1700000000.000005000");
  assert.is(await timeOf(250n, offset(-2), resolution(3)), "-1.750000000");
});

test("an option is ignored if it is a repeat, has the wrong length or follows the last", async () => {
  assert.is(await timeOf(1n, resolution(9), resolution(3)), "0.000000001");
  assert.is(await timeOf(1n, option(9, []), option(9, [3, 0]), option(14, [1, 0, 0, 0])), "0.000001000");
  assert.is(await timeOf(1n, option(0, []), resolution(3), bytes("ffffffff")), "0.000001000");
});

test("the summary shows a time that is no date as seconds, and none for a simple packet", async () => {
  const file = [
    section(),
    device({ options: [resolution(0)] }),
    enhanced(frame, { ticks: 2n ** 50n }),
    simple(frame),
  ];
  const lines = await read(file, summaryLine);
  assert.match(lines[0], /^ +1 +1125899906842624\.0{9} +192\.0\.2\.10 /);
  assert.match(lines[1], /^ +2 +192\.0\.2\.10 /);
});

test("a huge unknown block, an idle interface of another kind, the largest packet and no packets are all fine", async () => {
  const file = bytes(
    section(),
    device({ link: 113 }),
    device(),
    block(77, Buffer.alloc(3_000_000)),
    enhanced(Buffer.alloc(262144), { id: 1 }),
  );
  assert.equal((await read(chunksOf(file, 65536))).map(frameColumns), [
    "1 1700000000.000005000 262144 262144",
  ]);
  assert.equal(await read([section()]), []);
});

test("a bad section header gets one line that names the cause", () => {
  const cases = [
    [section().subarray(0, 8), "cut short, inside the block at byte 0"],
    [section().subarray(0, -1), "cut short, inside the block at byte 0, which claims 28 bytes"],
    [
      section({ magic: 1 }),
      "damaged in the block at byte 0: it is a section header with no byte-order magic",
    ],
    [
      block(0x0a0d0d0a, u32(0x1a2b3c4d)),
      "damaged in the block at byte 0: its contents do not fit its length",
    ],
    [big.section({ version: 2 }), "pcapng version 2.0, not 1"],
  ];
  for (const [input, cause] of cases) {
    assert.equal(tsvOf(input), {
      status: 1,
      stdout: "",
      stderr: `pcap: standard input: the file is ${cause}\n`,
    });
  }
});

test("a cut or damaged file lists its whole packets first", async () => {
  const start = bytes(section(), device(), device({ link: 105 }), enhanced(frame));
  const damaged = (cause, at = 148) => `the file is damaged in the block at byte ${at}: ${cause}`;
  const huge = block(77, Buffer.alloc(2 ** 20));
  const cases = [
    [enhanced(frame).subarray(0, 5), "the file is cut short, inside the block at byte 148"],
    [
      enhanced(frame).subarray(0, -1),
      "the file is cut short, inside the block at byte 148, which claims 80 bytes",
    ],
    [huge.subarray(0, -4), "the file is cut short, inside the block at byte 148, which claims 1048588 bytes"],
    [bytes(u32(6), u32(8), u32(8)), damaged("it claims 8 bytes, but needs a multiple of 4 from 12 up")],
    [
      bytes(u32(77), u32(13), "00", u32(13)),
      damaged("it claims 13 bytes, but needs a multiple of 4 from 12 up"),
    ],
    [bytes(u32(6), u32(2 ** 31), u32(0)), damaged("it claims 2147483648 bytes; the limit is 1048576")],
    [bytes(u32(77), u32(12), u32(16)), damaged("its length is 12 at its start, but 16 at its end")],
    [bytes(huge.subarray(0, -4), u32(0)), damaged("its length is 1048588 at its start, but 0 at its end")],
    [enhanced(frame, { captured: 60 }), damaged("its contents do not fit its length")],
    [simple(frame, 60), damaged("its contents do not fit its length")],
    [device({ options: [bytes("0200 ff00")] }), damaged("its contents do not fit its length")],
    [enhanced(Buffer.alloc(262145)), damaged("its packet has 262145 bytes; the limit is 262144")],
    [
      bytes(section(), enhanced(frame)),
      damaged("its packet is from interface 0, which the section has not described", 176),
    ],
    [
      enhanced(frame, { id: 1 }),
      "packet 2 is from interface 1, whose link type is 105 (IEEE 802.11), and only Ethernet is supported",
    ],
    [Buffer.alloc(20 * 65_535, device()), "the file has more than 65536 interfaces in one section"],
  ];
  for (const [rest, message] of cases) {
    const lines = [];
    const error = await read([bytes(start, rest)], undefined, lines).catch((thrown) => thrown);
    assert.equal([lines.length, error.message], [1, message]);
  }
});

test("a packet is listed before the next block is asked for", async () => {
  const lines = [];
  const seen = [];
  function* chunks() {
    yield bytes(section(), device());
    for (let i = 0; i < 3; i++) {
      yield enhanced(frame);
      seen.push(lines.length);
    }
  }
  await read(chunks(), undefined, lines);
  assert.equal(seen, [1, 2, 3]);
});

test.run();
