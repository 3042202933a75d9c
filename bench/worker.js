// Times one contender, alone in this process, and prints the result as JSON. Runs on Node and Bun.
import v8 from "node:v8";
import * as workloads from "./workloads/index.js";

const { module, entry, workload, options, milliseconds, collectionsOver } = JSON.parse(process.argv[2]);
const contender = await import(module);
const work = contender[entry];
const { input, count, answer = (result) => result } = workloads[workload](options, contender);

let result;
function timePasses(passes) {
  const start = performance.now();
  for (let pass = 0; pass < passes; pass++) result = work(input);
  return (performance.now() - start) / passes;
}

/** The time of one pass, in the fastest of the batches of about 10 ms that fit in the time given. */
function fastestPass(estimate) {
  let fastest = Infinity;
  const end = performance.now() + milliseconds;
  do {
    estimate = timePasses(Math.ceil(10 / Math.max(estimate, 1e-4)));
    fastest = Math.min(fastest, estimate);
  } while (performance.now() < end);
  return fastest;
}

function countCollections() {
  globalThis.gc();
  const profiler = new v8.GCProfiler();
  profiler.start();
  timePasses(Math.ceil(collectionsOver / count));
  return profiler.stop().statistics.length;
}

let pass = timePasses(1);
const firstAnswer = answer(result);
if (milliseconds > 0) {
  // A pass that is far longer than the warm-up has warmed itself.
  if (pass < milliseconds) {
    timePasses(2);
    pass = fastestPass(pass);
  }
  pass = fastestPass(pass);
}
if (answer(result) !== firstAnswer)
  throw new Error(`The answer changed from ${firstAnswer} to ${answer(result)}`);

const collections = collectionsOver && !process.versions.bun ? countCollections() : undefined;
console.log(JSON.stringify({ answer: firstAnswer, time: (pass * 1e6) / count, collections }));
