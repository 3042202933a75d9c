// The benchmark's command. docs/performance.md describes the method.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { arch, cpus, type } from "node:os";
import { engineOf } from "./runner/engines.js";
import { generateKaitaiParsers } from "./runner/kaitai.js";
import { measure } from "./runner/measure.js";
import { readOptions, USAGE } from "./runner/options.js";
import { OUTPUT, pathOf } from "./runner/paths.js";
import { compileContenders, compileScanInC, install } from "./runner/prepare.js";
import { publish } from "./runner/publish.js";
import { sectionsOf } from "./runner/tables.js";

function setupOf(rounds, c) {
  const machine = `${cpus()[0]?.model.trim()}, ${cpus().length} cores, ${type()} ${arch()}`;
  const compiler = c ? `gcc ${c.version}` : "gcc was not found, so the scan in C was skipped";
  const date = new Date().toISOString().slice(0, 10);
  return `Measured on ${date}: ${machine}; rounds: ${rounds}; other costs on Node ${process.versions.node}; ${compiler}.`;
}

async function measureAll(options) {
  const { rounds, milliseconds, withPeers } = options;
  if (withPeers) {
    install(".");
    await generateKaitaiParsers();
  }
  compileContenders();
  const c = compileScanInC();
  const runs = ({ kind }) => (kind === "native" ? c : kind !== "peer" || withPeers);
  const rows = options.rows.map((row) => ({ ...row, contenders: row.contenders.filter(runs) }));

  const results = { setup: setupOf(rounds, c), engines: [], costs: [] };
  for (const engine of options.engines.map(engineOf)) {
    results.engines.push({
      name: engine.name,
      rows: rows.length > 0 ? measure(engine, rows, { rounds, milliseconds, c }) : {},
    });
  }
  if (options.check) {
    console.log(
      `The contenders agree in all ${rows.length} rows.${c ? "" : " Skipped: the scan in C, for want of gcc."}`,
    );
  }
  for (const cost of options.costs) {
    console.error(`Measuring ${cost.id}`);
    results.costs.push(...(await cost.measure(rounds)));
  }
  return results;
}

function save(results, { publish }) {
  mkdirSync(OUTPUT, { recursive: true });
  writeFileSync(`${OUTPUT}/results.json`, JSON.stringify(results));
  // The next run overwrites that file, and a rebuild of the package clears its folder.
  if (publish) writeFileSync(pathOf("build/published.json"), JSON.stringify(results));
}

async function report(results, options) {
  const measured = results.engines[0].rows;
  const rows = options.rows
    .filter(({ id }) => measured[id])
    .map((row) => ({ ...row, contenders: row.contenders.filter(({ name }) => measured[row.id][name]) }));
  console.log(Object.values(sectionsOf(rows, results)).filter(Boolean).join("\n\n"));
  if (options.publish) await publish(rows, results);
}

const options = readOptions();
if (options.help) console.log(USAGE);
else if (options.from) await report(JSON.parse(readFileSync(options.from, "utf8")), options);
else if (options.check) await measureAll(options);
else {
  const results = await measureAll(options);
  save(results, options);
  await report(results, options);
}
