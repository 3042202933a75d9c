// Each loop is written out: one shared through a callback would measure the callback.
import { list, sizeOf, view, type ByteOrder, type List } from "nocopy";
import type { Flow } from "./flow.js";

interface Input {
  bytes: Uint8Array;
  data: DataView;
  order: ByteOrder;
}

export function bigForOf({ bytes }: Input): number {
  let sum = 0;
  for (const flow of list<Flow<"big">>(bytes)) {
    sum = (sum + flow.sport - flow.dport + flow.ttl + flow.length + flow.source) | 0;
  }
  return sum;
}

export function bigByIndex({ bytes }: Input): number {
  const flows = list<Flow<"big">>(bytes);
  let sum = 0;
  for (let i = 0; i < flows.length; i++) {
    const flow = flows[i];
    sum = (sum + flow.sport - flow.dport + flow.ttl + flow.length + flow.source) | 0;
  }
  return sum;
}

export function littleForOf({ bytes }: Input): number {
  let sum = 0;
  for (const flow of list<Flow<"little">>(bytes)) {
    sum = (sum + flow.sport - flow.dport + flow.ttl + flow.length + flow.source) | 0;
  }
  return sum;
}

export function littleByIndex({ bytes }: Input): number {
  const flows = list<Flow<"little">>(bytes);
  let sum = 0;
  for (let i = 0; i < flows.length; i++) {
    const flow = flows[i];
    sum = (sum + flow.sport - flow.dport + flow.ttl + flow.length + flow.source) | 0;
  }
  return sum;
}

export function nativeForOf({ bytes }: Input): number {
  let sum = 0;
  for (const flow of list<Flow<"native">>(bytes)) {
    sum = (sum + flow.sport - flow.dport + flow.ttl + flow.length + flow.source) | 0;
  }
  return sum;
}

export function nativeByIndex({ bytes }: Input): number {
  const flows = list<Flow<"native">>(bytes);
  let sum = 0;
  for (let i = 0; i < flows.length; i++) {
    const flow = flows[i];
    sum = (sum + flow.sport - flow.dport + flow.ttl + flow.length + flow.source) | 0;
  }
  return sum;
}

export function dynamicForOf({ bytes, order }: Input): number {
  let sum = 0;
  for (const flow of list<Flow<"dynamic">>(bytes, 0, undefined, order)) {
    sum = (sum + flow.sport - flow.dport + flow.ttl + flow.length + flow.source) | 0;
  }
  return sum;
}

export function dynamicByIndex({ bytes, order }: Input): number {
  const flows = list<Flow<"dynamic">>(bytes, 0, undefined, order);
  let sum = 0;
  for (let i = 0; i < flows.length; i++) {
    const flow = flows[i];
    sum = (sum + flow.sport - flow.dport + flow.ttl + flow.length + flow.source) | 0;
  }
  return sum;
}

function sumForOf(flows: List<Flow>): number {
  let sum = 0;
  for (const flow of flows) {
    sum = (sum + flow.sport - flow.dport + flow.ttl + flow.length + flow.source) | 0;
  }
  return sum;
}

function sumByIndex(flows: List<Flow>): number {
  let sum = 0;
  for (let i = 0; i < flows.length; i++) {
    const flow = flows[i];
    sum = (sum + flow.sport - flow.dport + flow.ttl + flow.length + flow.source) | 0;
  }
  return sum;
}

export function passedForOf({ bytes }: Input): number {
  return sumForOf(list<Flow>(bytes));
}

export function passedByIndex({ bytes }: Input): number {
  return sumByIndex(list<Flow>(bytes));
}

export function viewInLoop({ data }: Input): number {
  let sum = 0;
  for (let at = 0, end = data.byteLength; at < end; at += sizeOf<Flow>()) {
    const flow = view<Flow>(data, at);
    sum = (sum + flow.sport - flow.dport + flow.ttl + flow.length + flow.source) | 0;
  }
  return sum;
}
