// The peak memory of the capture sample while 1 GB is piped through it.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { figure } from "../runner/format.js";
import { pathOf } from "../runner/paths.js";
import { BLOCK_PACKETS, captureBlock, FILE_HEADER } from "../workloads/capture.js";

const LIMIT = 150e6;

async function countLines(stream) {
  let lines = 0;
  for await (const chunk of stream) for (let at = 0; (at = chunk.indexOf(10, at) + 1);) lines++;
  return lines;
}

export async function measureStream() {
  const probe = new URL("peak-memory.js", import.meta.url).href;
  const args = ["--import", probe, pathOf("../build/samples/pcap/main.js"), "--tsv", "-"];
  const sample = spawn(process.execPath, args, { stdio: ["pipe", "pipe", "inherit", "pipe"] });
  const block = captureBlock(700);
  const blocks = Array(Math.ceil(1e9 / block.length)).fill(block);

  const start = performance.now();
  const [[status], lines, peak] = await Promise.all([
    once(sample, "close"),
    countLines(sample.stdout),
    text(sample.stdio[3]).then(Number),
    pipeline([FILE_HEADER, ...blocks], sample.stdin),
  ]);
  const seconds = (performance.now() - start) / 1000;
  const packets = blocks.length * BLOCK_PACKETS;
  if (status !== 0 || lines !== packets + 1 || !peak) {
    throw new Error(`The sample exited with ${status} after ${lines} lines, for ${packets} packets`);
  }
  return [
    {
      title: `Peak memory, 1 GB capture (${packets.toLocaleString("en")} packets) to TSV`,
      measured: `${figure(peak / 1e6)} MB, in ${figure(seconds)} s`,
      target: `under ${LIMIT / 1e6} MB`,
      headline: ["Peak memory, streaming 1 GB", `${figure(peak / 1e6)} MB`, `${LIMIT / 1e6} MB`],
      isMet: peak < LIMIT,
    },
  ];
}
