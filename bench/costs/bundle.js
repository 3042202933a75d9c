// The size of the UDP example with the runtime that it needs.
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { OUTPUT } from "../runner/paths.js";

const LIMIT = 2000;

function weigh(title, entry, label) {
  const stdin = {
    contents: `export { ${entry} } from "./udp.js";`,
    resolveDir: `${OUTPUT}/inline/bench/nocopy`,
  };
  const [{ contents }] = buildSync({
    stdin,
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
  }).outputFiles;
  const size = gzipSync(contents, { level: 9 }).length;
  const headline = label && [label, `${size} B`, `${LIMIT} B`];
  return {
    title,
    headline,
    measured: `${size} bytes`,
    target: `at most ${LIMIT} bytes`,
    isMet: size <= LIMIT,
  };
}

export function measureBundle() {
  return [
    weigh("UDP example, minified and gzipped", "clearDnsChecksum", "Bundle for one header, gzipped"),
    weigh("The same header as a view that escapes", "openUdp"),
  ];
}
