// Times one contender, alone in this process, and prints the result as JSON. Runs on Node and Bun, which
// has no counter of collections.
import v8 from "node:v8";
import * as workloads from "./workloads/index.js";

const { module, entry, workload, options, milliseconds, collectionsOver } = JSON.parse(process.argv[2]);
const contender = await import(module);
const work = contender[entry];
const { input, shortInput, count, answer = (result) => result } = workloads[workload](options, contender);

const collect = () => (process.versions.bun ? globalThis.Bun.gc(true) : globalThis.gc());

let result;
function timePasses(input, passes) {
  const start = performance.now();
  for (let pass = 0; pass < passes; pass++) result = work(input);
  return (performance.now() - start) / passes;
}

/** The time of one pass, in the fastest of the batches of about 10 ms that fit in the time given. */
function fastestPass(input) {
  const end = performance.now() + milliseconds;
  let latest = timePasses(input, 1);
  let fastest = Infinity;
  while (performance.now() < end) {
    latest = timePasses(input, Math.ceil(10 / Math.max(latest, 1e-4)));
    fastest = Math.min(fastest, latest);
  }
  return fastest === Infinity ? latest : fastest;
}

/** Repeats until a spell is no longer clearly faster than those before it: the engine has done optimising. */
function settledPass(input) {
  let fastest = fastestPass(input);
  for (let isImproving = milliseconds > 0; isImproving;) {
    const pass = fastestPass(input);
    isImproving = pass < fastest * 0.95;
    fastest = Math.min(fastest, pass);
  }
  return fastest;
}

function countCollections() {
  collect();
  const profiler = new v8.GCProfiler();
  profiler.start();
  timePasses(input, Math.ceil(collectionsOver / count));
  return profiler.stop().statistics.length;
}

// The garbage of making the input is not the contender's to pay for.
collect();
if (shortInput) settledPass(shortInput);
const time = (settledPass(input) * 1e6) / count;
let collections;
if (collectionsOver && !process.versions.bun) {
  collections = countCollections();
  // A late deoptimisation allocates for a moment. Code that really allocates does so again.
  if (collections > 0 && collections < 10) collections = countCollections();
}
// The answer comes last, since finding it may run the contender on another input.
console.log(JSON.stringify({ time, collections, answer: answer(result, work) }));
