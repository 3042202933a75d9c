// The UDP example, whose bundle is weighed.
import { view, type NoCopy, type u16 } from "nocopy";

interface UdpHeader extends NoCopy<"big"> {
  sport: u16;
  dport: u16;
  len: u16;
  sum: u16;
}

export function clearDnsChecksum(dataView: DataView, at: number): void {
  const udp = view<UdpHeader>(dataView, at);
  if (udp.dport === 53) udp.sum = 0;
}

/** A view that escapes brings its class along. */
export function openUdp(packet: Uint8Array): UdpHeader {
  return view<UdpHeader>(packet);
}
