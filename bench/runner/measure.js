// Runs the rows on one engine: a fresh process for each contender in each round.
import { execFileSync } from "node:child_process";
import { pathToFileURL } from "node:url";
import { flowBytes } from "../workloads/flows.js";
import { pathOf } from "./paths.js";

export const COLLECTIONS_OVER = 10_000_000;
/** How many of a row's libraries run every round. With one, a disturbed first round could pick the wrong one. */
const RIVALS = 2;

function jobOf(row, { kind, module, entry, order = row.order }, milliseconds, round) {
  const counts = row.countsCollections && kind !== "peer" && milliseconds > 0 && round === 0;
  return {
    module: module && pathToFileURL(pathOf(module)).href,
    entry,
    workload: row.workload,
    options: { order, records: row.records },
    milliseconds,
    collectionsOver: counts ? COLLECTIONS_OVER : 0,
  };
}

function runWorker({ program, flags }, job) {
  const env = { ...process.env, BENCH_ORDER: job.options.order };
  return JSON.parse(execFileSync(program, [...flags, pathOf("worker.js"), JSON.stringify(job)], { env }));
}

function runC({ program }, { options: { order }, milliseconds }) {
  return JSON.parse(execFileSync(program, [order, String(milliseconds)], { input: flowBytes(order) }));
}

/** Whether no target can depend on the contender, to judge by the first round. */
function needsOneRound(row, { kind, name }, measured) {
  if (kind !== "peer") return kind === "not inlined";
  const firstTime = (name) => measured[name].times[0];
  const faster = row.contenders.filter(
    (other) => other.kind === "peer" && firstTime(other.name) < firstTime(name),
  );
  return faster.length >= RIVALS;
}

/** Gives `{ [row]: { [contender]: { times, collections } } }`, in nanoseconds a record for each round. */
export function measure(engine, rows, { rounds, milliseconds, c }) {
  const results = Object.fromEntries(rows.map(({ id }) => [id, {}]));
  for (let round = 0; round < rounds; round++) {
    console.error(`${engine.name}: round ${round + 1} of ${rounds}`);
    // Several rows ask the same of the libraries, which are slow enough to be worth running once.
    const peerRuns = new Map();
    for (const row of rows) {
      let first;
      for (const contender of round % 2 ? row.contenders.toReversed() : row.contenders) {
        if (round > 0 && needsOneRound(row, contender, results[row.id])) continue;
        const { kind, name } = contender;
        const job = jobOf(row, contender, milliseconds, round);
        const key = JSON.stringify(job);
        const run = peerRuns.get(key) ?? (kind === "native" ? runC(c, job) : runWorker(engine, job));
        if (kind === "peer") peerRuns.set(key, run);

        first ??= { name, answer: run.answer };
        if (typeof run.answer !== "number" || run.answer !== first.answer) {
          throw new Error(
            `${row.id}: ${name} answers ${run.answer}, but ${first.name} answers ${first.answer}`,
          );
        }
        (results[row.id][name] ??= { times: [], collections: run.collections }).times.push(run.time);
      }
    }
  }
  return results;
}
