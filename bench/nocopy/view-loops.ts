// `view` at an offset on layouts unlike the flow record, in loops that are worded otherwise.
import { sizeOf, view } from "nocopy";
import type { Bits, f32, f64, Flag, i32, NoCopy, u16, u32 } from "nocopy";

interface Fill extends NoCopy<"little"> {
  price: f64;
  quantity: i32;
}

interface Trade extends NoCopy<"little"> {
  id: u32;
  venue: u16;
  account: u16;
  fill: Fill;
  fee: f32;
}

interface Segment extends NoCopy<"big"> {
  isLast: Flag;
  priority: Bits<3>;
  channel: Bits<12>;
  length: u16;
  position: u32;
  checksum: u32;
}

export function trades({ data }: { data: DataView }): number {
  const count = data.byteLength / sizeOf<Trade>();
  let total = 0;
  for (let i = 0; i < count; i++) {
    const trade = view<Trade>(data, i * sizeOf<Trade>());
    total += trade.fill.price * trade.fill.quantity - trade.fee;
  }
  return total;
}

export function segments({ bytes }: { bytes: Uint8Array }): number {
  let sum = 0;
  let at = 0;
  while (at < bytes.length) {
    const { priority, channel, length, position } = view<Segment>(bytes, at);
    sum = (sum + priority + channel + length + position) | 0;
    at += sizeOf<Segment>();
  }
  return sum;
}
