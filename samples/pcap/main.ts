import { readFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { causeOf, exitWhenOutputFails, userPath } from "../command.js";
import { exampleCapture } from "./example.js";
import { packetsIn } from "./packets.js";
import { SUMMARY_HEADER, summaryLine } from "./summary.js";
import { TSV_HEADER, tsvLine } from "./tsv.js";

const USAGE = `Usage: npm start -- [--tsv] [FILE]

Lists the packets of a classic pcap capture: FILE, standard input (-), or else a built-in example.
  --tsv   print tshark's tab-separated fields (run npm with --silent to get nothing else)`;

function readArguments(): { file?: string; tsv?: boolean; help?: boolean } {
  const options = { tsv: { type: "boolean" }, help: { type: "boolean", short: "h" } } as const;
  try {
    const { values, positionals } = parseArgs({ options, allowPositionals: true });
    if (positionals.length > 1) throw new Error(`expected one file, but got ${positionals.length}`);
    return { file: positionals.at(0), ...values };
  } catch (error) {
    console.error(`pcap: ${causeOf(error).split(". ")[0]}; see --help`);
    process.exit(2);
  }
}

exitWhenOutputFails("pcap");
const { file, tsv, help } = readArguments();
try {
  if (help) console.log(USAGE);
  else {
    const packets = packetsIn(
      file === undefined ? exampleCapture() : readFileSync(file === "-" ? 0 : userPath(file, "start")),
    );
    console.log(tsv ? TSV_HEADER : SUMMARY_HEADER);
    for (const packet of packets) console.log(tsv ? tsvLine(packet) : summaryLine(packet));
  }
} catch (error) {
  console.error(`pcap: ${file}: ${causeOf(error)}`);
  process.exitCode = 1;
}
