import { decode, encodeInto, flip, list } from "nocopy";
import type { f32, i16, i32, List, NoCopy, u32 } from "nocopy";

interface Body extends NoCopy<"native"> {
  position: List<f32, 2>;
  velocity: List<f32, 2>;
  angle: f32;
  spin: f32;
}

interface Input {
  bytes: Uint8Array;
  levels: Int32Array;
}

export function advance({ bytes }: Input): void {
  for (const body of list<Body>(bytes)) {
    body.position[0] += body.velocity[0] * 0.02;
    body.position[1] += body.velocity[1] * 0.02;
    body.angle += body.spin * 0.02;
  }
}

export function decodeSamples({ bytes }: Input): number[] {
  return decode<List<i16>>(bytes);
}

export function flipCounters({ bytes }: Input): void {
  flip<List<u32>>(bytes);
}

export function encodeLevels({ bytes, levels }: Input): Uint8Array {
  encodeInto<List<i32>>(levels, bytes);
  return bytes;
}

export function setLevels({ bytes, levels }: Input): Uint8Array {
  list<i32>(bytes).set(levels);
  return bytes;
}
