import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { gzipSync } from "node:zlib";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { summaryLine } from "../../build/samples/pcap/summary.js";
import { hasData, needing } from "../support/paths.js";
import { createRandom } from "../support/random.js";
import { chunksOf, read, realCaptures } from "./captures.js";
import { bytes, capture, ethernet, ipv4, ipv6, tcp, udp, vlan } from "./frames.js";
import { oddPackets } from "./odd-packets.js";
import { mainOf, runSample, runScript } from "./run.js";

const frame = ethernet(0x0800, ipv4(17, udp()));
const tsvOf = (input) => runSample("pcap", ["--tsv", "-"], { input });
const linesOf = (output) => output.split("\n").slice(1, -1);

test("with no file it lists a capture of its own", () => {
  const { status, stdout } = runSample("pcap", []);
  assert.is(status, 0);
  assert.is(linesOf(stdout).length, 5);
  assert.match(stdout, /192\.0\.2\.10 +198\.51\.100\.7 +UDP +71 +50121 > 53\n/);
  assert.match(stdout, /2001:db8:0:1::7 +2001:db8::10 +TCP +74 +443 > 49152 \[SYN ACK\] seq 7000\n/);
});

needing(
  test,
  "the test data",
  hasData,
)("--tsv equals tshark's output on real captures", () => {
  for (const { file, table } of realCaptures()) {
    assert.equal(runSample("pcap", ["--tsv", file]), { status: 0, stdout: table, stderr: "" }, file);
  }
});

test("odd packets read as tshark reads them, in both byte orders and in chunks of any size", async () => {
  const expected = linesOf(readFileSync(new URL("odd-packets.tsv", import.meta.url), "utf8"));
  const byName = (lines) => Object.keys(oddPackets).map((name, i) => `${name}: ${lines[i]}`);
  assert.is(expected.length, Object.keys(oddPackets).length);
  for (const [big, size] of [
    [false, 1],
    [true, 97],
    [false, 65536],
  ]) {
    const file = capture(Object.values(oddPackets), { big });
    assert.equal(byName(await read(chunksOf(file, size))), byName(expected));
  }
});

test("a packet cut inside a header shows the layers that are whole", async () => {
  const whole = ethernet(0x8100, vlan(7, 0x86dd, ipv6(6, tcp())));
  const records = Array.from({ length: whole.length + 1 }, (_, size) => ({
    frame: whole.subarray(0, size),
    length: whole.length,
  }));
  const rows = (await read([capture(records)])).map((line) => line.split("\t").slice(4).filter(Boolean));
  rows.forEach((row, size) => {
    const columns = size < 14 ? 0 : size < 18 ? 3 : size < 58 ? 4 : size < 78 ? 9 : 16;
    assert.equal(row, rows.at(-1).slice(0, columns), `cut at ${size}`);
  });
  assert.match(
    (await read([capture([records[60]])], summaryLine))[0],
    /IPv6 +78 +VLAN 7, cut inside a header, 60 bytes captured$/,
  );
});

test("a fraction of a second or more carries over", async () => {
  const timeOf = async (fraction, magic) =>
    (await read([capture([{ frame, seconds: 10, fraction }], { magic })]))[0].split("\t")[1];
  assert.is(await timeOf(1_000_000), "11.000000000");
  assert.is(await timeOf(2 ** 32 - 1), "4304.967295000");
  assert.is(await timeOf(1_000_000_001, 0xa1b23c4d), "11.000000001");
});

test("no damage to a packet stops the listing", async () => {
  const random = createRandom(1);
  const frames = Object.values(oddPackets).filter((each) => Buffer.isBuffer(each) && each.length > 14);
  const damaged = Array.from({ length: 5000 }, () => {
    const copy = Buffer.from(random.pick(frames));
    for (let i = 0; i < 3; i++) copy[random.int(12, copy.length - 1)] = random.int(0, 255);
    return random.chance(0.3) ? copy.subarray(0, random.int(0, copy.length)) : copy;
  });
  const nested = ethernet(0x86dd, ipv6(60, Buffer.alloc(65528, bytes("3c00 000000000000"))));
  const tagged = ethernet(0x8100, Buffer.alloc(200_000, bytes("0001 8100")));
  const file = capture([...damaged, nested, tagged]);
  assert.is((await read([file])).filter((line) => line.split("\t").length === 33).length, 5002);
  assert.is((await read([file], summaryLine)).length, 5002);
});

test("a foreign file gets one line that names the cause", () => {
  const cases = [
    [bytes(), "the file is empty"],
    [bytes("d4c3"), "the file is cut short, inside its 24-byte header"],
    [capture([]).subarray(0, 23), "the file is cut short, inside its 24-byte header"],
    [gzipSync(capture([frame])), "the file is compressed with gzip; unpack it first"],
    [Buffer.from("hello"), "the file is not a pcap capture: it starts with 0x68656c6c"],
    [capture([frame], { version: 3 }), "the file is pcap version 3.4, not 2"],
    [
      capture([frame], { link: 113 }),
      "the link type is 113 (Linux cooked capture), and only Ethernet is supported",
    ],
  ];
  for (const [input, cause] of cases) {
    assert.equal(tsvOf(input), { status: 1, stdout: "", stderr: `pcap: standard input: ${cause}\n` });
  }
});

test("a cut or damaged file lists its whole packets first", () => {
  const three = capture([frame, frame, frame]);
  const cases = [
    [three.subarray(0, -1), "cut short, inside packet 3 at byte 148, which claims 46 bytes"],
    [three.subarray(0, 150), "cut short, inside the header of packet 3 at byte 148"],
    [
      capture([frame, frame, { frame, captured: 2 ** 32 - 1 }, frame]),
      "damaged in packet 3 at byte 148, which claims 4294967295 bytes; the limit is 262144",
    ],
    [
      capture([frame, frame, Buffer.alloc(262145), frame]),
      "damaged in packet 3 at byte 148, which claims 262145 bytes; the limit is 262144",
    ],
  ];
  for (const [input, cause] of cases) {
    const { status, stdout, stderr } = tsvOf(input);
    assert.equal(
      [status, linesOf(stdout).length, stderr],
      [1, 2, `pcap: standard input: the file is ${cause}\n`],
    );
  }
});

test("no packets, the largest packet, a short snap length and checksum bits in the link type are all fine", async () => {
  assert.equal(await read([capture([])]), []);
  assert.is((await read([capture([Buffer.alloc(262144), frame], { snap: 20, link: 0x24000001 })])).length, 2);
});

test("a missing file and bad arguments get one line each", () => {
  assert.equal(runSample("pcap", ["absent.pcap"]), {
    status: 1,
    stdout: "",
    stderr: "pcap: absent.pcap: no such file or directory\n",
  });
  assert.equal(runSample("pcap", ["--csv"]), {
    status: 2,
    stdout: "",
    stderr: "pcap: Unknown option '--csv'; see --help\n",
  });
  assert.is(runSample("pcap", ["a", "b"]).status, 2);
});

test("under npm, a path counts from where the user stands", () => {
  const folder = mkdtempSync(join(tmpdir(), "nocopy-pcap-"));
  try {
    writeFileSync(join(folder, "here.pcap"), capture([frame]));
    const { status, stdout } = runScript("start", ["--tsv", "here.pcap"], folder);
    assert.equal([status, stdout], [0, tsvOf(capture([frame])).stdout]);
  } finally {
    rmSync(folder, { recursive: true });
  }
});

test("packets are listed as they come, and a closed pipe ends the program quietly", async () => {
  const child = spawn(process.execPath, [mainOf("pcap"), "--tsv", "-"]);
  const [stderr, closed] = [text(child.stderr), once(child, "close")];
  child.stdin.on("error", () => {}).write(capture([frame]));
  let output = "";
  for await (const chunk of child.stdout) if ((output += chunk).includes("50121")) break;
  child.stdin.end(capture(Array(50_000).fill(frame)).subarray(24));
  assert.equal([await closed, await stderr], [[0, null], ""]);
});

test.run();
