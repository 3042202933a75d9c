import { OptionType, type Ipv4 } from "./ip.js";

/**
 * Where a packet is bound. While a source route has hops left, the header names only the next of them.
 * Undefined if the capture cuts the options, so that there is no telling.
 */
export function finalDestination({ options, destination }: Ipv4): Uint8Array | undefined {
  if (!options) return undefined;
  for (const { type, length, data } of options) {
    if (type === OptionType.NoOperation) continue;
    // The end of the list, or a damaged option: what follows means nothing.
    if (!length || !data) break;
    if (data.case === "false") continue;
    const { pointer } = data.value;
    const hasHopsLeft = pointer > 0 && pointer % 4 === 0 && pointer <= length;
    return hasHopsLeft ? data.value.destination : destination;
  }
  return destination;
}
