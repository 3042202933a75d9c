// Processes that run until a test stops them.
import { spawn } from "node:child_process";
import { once } from "node:events";

const hasGroups = process.platform !== "win32";
const running = new Set();

// The whole group, and by force: esbuild's service outlives a Node that is stopped during a build.
function kill(child) {
  if (!running.delete(child)) return;
  try {
    process.kill(hasGroups ? -child.pid : child.pid, "SIGKILL");
  } catch (error) {
    if (error.code !== "ESRCH") throw error;
  }
  child.stdout.destroy();
  child.stderr.destroy();
}

process.on("exit", () => running.forEach(kill));
// A group of its own does not get the terminal's signals.
for (const signal of ["SIGINT", "SIGHUP", "SIGTERM"]) process.on(signal, () => process.exit(1));

/** Starts Node. `output` grows as it prints, and `stop` ends it with all that it has started. */
export function startJob(args, options) {
  const child = spawn(process.execPath, args, { ...options, detached: hasGroups });
  running.add(child);
  const exited = once(child, "exit");
  const job = { output: "", stop: () => (kill(child), exited) };
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (data) => (job.output += data));
  return job;
}
