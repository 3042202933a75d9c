// TypeScript 7's client reads and writes its compiler's pipes by their file descriptors, which do not work that way
// under Bun and Deno. There the compiler is started on named pipes, whose descriptors are put where the client looks.
import childProcess, { type ChildProcess, type SpawnOptions } from "node:child_process";
import { closeSync, mkdtempSync, openSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

type Spawn = (command: string, args: readonly string[], options: SpawnOptions) => ChildProcess;

function openPipe(): { reading: number; writing: number } {
  const folder = mkdtempSync(join(tmpdir(), "nocopy-pipe-"));
  try {
    const path = join(folder, "pipe");
    childProcess.execFileSync("mkfifo", [path]);
    // Opening one end waits for the other, unless both are open already.
    const both = openSync(path, "r+");
    const ends = { reading: openSync(path, "r"), writing: openSync(path, "w") };
    closeSync(both);
    return ends;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** What the client uses of a stream. */
function streamOf(fd: number): object {
  return { _handle: { fd }, pause() {}, unref() {}, destroy: () => closeSync(fd) };
}

function spawnOnPipes(spawn: Spawn, ...[command, args, options]: Parameters<Spawn>): ChildProcess {
  const [input, output] = [openPipe(), openPipe()];
  const child = spawn(command, args, { ...options, stdio: [input.reading, output.writing, "inherit"] });
  // With each end in one process only, either sees the other go.
  closeSync(input.reading);
  closeSync(output.writing);
  return Object.defineProperties(child, {
    stdin: { value: streamOf(input.writing) },
    stdout: { value: streamOf(output.reading) },
  });
}

/** Does synchronous work that may start the compiler. On Windows the client opens a named pipe by itself. */
export function withBlockingPipes<T>(work: () => T): T {
  if (!(process.versions.bun || process.versions.deno) || process.platform === "win32") return work();
  const module = childProcess as { spawn: Spawn };
  const { spawn } = module;
  module.spawn = (...given) => spawnOnPipes(spawn, ...given);
  try {
    return work();
  } finally {
    module.spawn = spawn;
  }
}
