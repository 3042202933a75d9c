import type { Endian, NoCopy, u8, u16, u32, Wrapping } from "nocopy";

export interface Flow<Order extends Endian = "big"> extends NoCopy<Order> {
  time: u32;
  sport: u16;
  dport: u16;
  protocol: u8;
  ttl: u8;
  length: u16;
  source: u32;
  target: u32;
}

export interface WrappingFlow extends NoCopy<"big"> {
  time: Wrapping<u32>;
  sport: Wrapping<u16>;
  dport: Wrapping<u16>;
  protocol: Wrapping<u8>;
  ttl: Wrapping<u8>;
  length: Wrapping<u16>;
  source: Wrapping<u32>;
  target: Wrapping<u32>;
}
