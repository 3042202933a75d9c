// The size of what the compiler writes, unminified and with the program's own code.
import { readdirSync, statSync } from "node:fs";
import { OUTPUT, pathOf } from "../runner/paths.js";

function weigh(title, files, limit, label) {
  const size = files.reduce((sum, file) => sum + statSync(file).size, 0) / 1000;
  const headline = label && [label, `${size.toFixed(0)} kB`, `${limit} kB`];
  return {
    title,
    headline,
    measured: `${size.toFixed(1)} kB`,
    target: `under ${limit} kB`,
    isMet: size < limit,
  };
}

export function measureOutput() {
  const [sizes, sample] = [`${OUTPUT}/inline/bench/nocopy/sizes`, pathOf("../build/samples/pcap")];
  const sampleFiles = readdirSync(sample).map((name) => `${sample}/${name}`);
  return [
    weigh("Output for `layout<Bytes<4>>()`", [`${sizes}/bytes.js`], 2),
    weigh("Output for the layout of five fields, with a string and a list", [`${sizes}/record.js`], 10),
    weigh("Output for the pcap sample", sampleFiles, 60, "The pcap sample, compiled"),
    // The same protocols twice. The first is part of the sample, so neither may take more than all of it.
    weigh("Output for its dissector, with the whole frame declared", [`${sample}/dissect.js`], 60),
    weigh(
      "Output for a dissector with only the headers declared",
      [`${sizes}/../visitor/dissect.js`],
      60,
      "A dissector of headers, compiled",
    ),
  ];
}
