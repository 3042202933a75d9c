import { restOf, sizeOf, tryView, view, type Bytes } from "nocopy";
import type { Ipv4, Ipv4Option, SourceRoute } from "./headers.js";

const END = 0;
const NO_OPERATION = 1;
const SOURCE_ROUTES = [0x83, 0x89];
const ADDRESS = sizeOf<Bytes<4>>();

/**
 * Where a packet is bound. While a source route has hops left, the header names only the next of them.
 * Undefined if the capture cuts the options, so that there is no telling.
 */
export function finalDestination(ip: Ipv4): Uint8Array | undefined {
  const size = ip.headerWords * 4 - sizeOf<Ipv4>();
  if (size <= 0) return ip.destination;
  const options = restOf(ip).subarray(0, size);
  if (options.length < size) return undefined;

  for (let at = 0; at < size && options[at] !== END;) {
    if (options[at] === NO_OPERATION) {
      at++;
      continue;
    }
    const option = tryView<Ipv4Option>(options, at);
    if (!option || option.length < sizeOf<Ipv4Option>() || at + option.length > size) break;
    if (SOURCE_ROUTES.includes(option.type) && option.length >= sizeOf<SourceRoute>() + ADDRESS) {
      const { pointer, length } = view<SourceRoute>(options, at);
      const hasHopsLeft = pointer >= ADDRESS && pointer % ADDRESS === 0 && pointer <= length;
      return hasHopsLeft ? view<Bytes<4>>(options, at + length - ADDRESS) : ip.destination;
    }
    at += option.length;
  }
  return ip.destination;
}
