import { view } from "nocopy";
import type { Flow } from "./flow.js";

interface Input {
  packets: Buffer[];
}

export function local({ packets }: Input): number {
  let sum = 0;
  for (let i = 0; i < packets.length; i++) {
    const flow = view<Flow>(packets[i]);
    sum = (sum + flow.sport - flow.dport + flow.ttl + flow.length + flow.source) | 0;
  }
  return sum;
}

function weigh(flow: Flow): number {
  return flow.sport - flow.dport + flow.ttl + flow.length + flow.source;
}

export function passed({ packets }: Input): number {
  let sum = 0;
  for (let i = 0; i < packets.length; i++) sum = (sum + weigh(view<Flow>(packets[i]))) | 0;
  return sum;
}
