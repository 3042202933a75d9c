// The other thread of memory.test.ts. It serves one task, on any engine's kind of worker.
import { assign, toPlain, view } from "nocopy";
import type { Bits, CStr, f64, List, NoCopy, Str, u8, u16, u32, u64 } from "nocopy";

export interface Mail extends NoCopy<"little"> {
  left: u32;
  right: u32;
  low: Bits<3>;
  high: Bits<13>;
  wide: u64;
  ratio: f64;
  items: List<u16, 3>;
  utf8: Str<96>;
  utf16: Str<32, "utf16">;
  latin1: Str<8, "latin1">;
  counted: Str<u8>;
  terminated: CStr;
}

export type Task =
  | { kind: "answer"; memory: SharedArrayBuffer }
  | { kind: "count"; memory: SharedArrayBuffer; field: "left" | "right"; times: number; gate: Int32Array };

function perform(task: Task): unknown {
  const mail = view<Mail>(task.memory, 1);
  if (task.kind === "answer") {
    const received = toPlain(mail);
    mail.high = 8191;
    mail.wide += 1n;
    mail.items[2] = 9;
    mail.utf8 = `Re: ${mail.utf8}`;
    mail.utf16 = "返事 😀";
    return received;
  }
  // Both threads start together.
  Atomics.add(task.gate, 0, 1);
  while (Atomics.load(task.gate, 0) < 2);
  for (let i = 0; i < task.times; i++) assign(mail, { [task.field]: mail[task.field] + 1 });
  return undefined;
}

if ("WorkerGlobalScope" in globalThis) {
  onmessage = ({ data }: MessageEvent<Task>) => postMessage(perform(data));
} else {
  const { parentPort } = await import("node:worker_threads");
  parentPort!.once("message", (task: Task) => parentPort!.postMessage(perform(task)));
}
