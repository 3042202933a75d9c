import { list } from "nocopy";
import type { Flow, WrappingFlow } from "./flow.js";

interface Input {
  bytes: Uint8Array;
  ports: number[];
  ttls: number[];
}

export function wrapping({ bytes, ports, ttls }: Input): Uint8Array {
  const flows = list<WrappingFlow>(bytes);
  for (let i = 0; i < flows.length; i++) {
    const flow = flows[i];
    const port = ports[i];
    flow.sport = port;
    flow.dport = port + 1;
    flow.ttl = ttls[i];
    flow.length = port + 2;
    flow.source = port * 3;
  }
  return bytes;
}

export function checked({ bytes, ports, ttls }: Input): Uint8Array {
  const flows = list<Flow>(bytes);
  for (let i = 0; i < flows.length; i++) {
    const flow = flows[i];
    const port = ports[i];
    flow.sport = port;
    flow.dport = port + 1;
    flow.ttl = ttls[i];
    flow.length = port + 2;
    flow.source = port * 3;
  }
  return bytes;
}

/** The fields are range-checked, but each value provably fits. */
export function masked({ bytes, ports, ttls }: Input): Uint8Array {
  const flows = list<Flow>(bytes);
  for (let i = 0; i < flows.length; i++) {
    const flow = flows[i];
    const port = ports[i];
    flow.sport = port & 0xffff;
    flow.dport = (port + 1) & 0xffff;
    flow.ttl = ttls[i] & 0xff;
    flow.length = (port + 2) & 0xffff;
    flow.source = (port * 3) >>> 0;
  }
  return bytes;
}
