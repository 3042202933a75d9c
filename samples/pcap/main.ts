import { once } from "node:events";
import { createReadStream } from "node:fs";
import type { ChunkSource } from "nocopy/io";
import { causeOf, exitWhenOutputFails, readArguments, userPath } from "../command.js";
import type { Packet } from "./capture.js";
import { exampleCapture } from "./example.js";
import { captureReader, openCapture } from "./packets.js";
import { SUMMARY_HEADER, summaryLine } from "./summary.js";
import { TSV_HEADER, tsvLine } from "./tsv.js";

const USAGE = `Usage: npm start -- [--tsv] [FILE]

Lists the packets of a pcap or pcapng capture: FILE, standard input (-), or else a built-in example.
  --tsv   print tshark's tab-separated fields (run npm with --silent to get nothing else)`;

function open(file: string | undefined): ChunkSource {
  if (file === undefined) return [exampleCapture()];
  return file === "-" ? process.stdin : createReadStream(userPath(file, "start"));
}

/** Waits while the output is full, so that a slow reader holds back the input too. */
async function print(lines: string[]): Promise<void> {
  if (!process.stdout.write(`${lines.join("\n")}\n`)) await once(process.stdout, "drain");
}

async function list(
  file: string | undefined,
  heading: string,
  lineOf: (packet: Packet) => string,
): Promise<void> {
  const reader = captureReader(open(file));
  try {
    const batches = await openCapture(reader);
    await print([heading]);
    for await (const packets of batches) await print(packets.map(lineOf));
  } catch (error) {
    console.error(`pcap: ${file === "-" ? "standard input" : file}: ${causeOf(error)}`);
    process.exitCode = 1;
  } finally {
    await reader.close();
  }
}

exitWhenOutputFails("pcap");
const { file, hasOption: asTsv } = readArguments("pcap", "tsv", USAGE);
if (asTsv) await list(file, TSV_HEADER, tsvLine);
else await list(file, SUMMARY_HEADER, summaryLine);
