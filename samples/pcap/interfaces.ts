// What a pcapng section says about each of its interfaces, and the times of their packets.
import type { Time } from "./capture.js";
import { OptionCode, type InterfaceDescription } from "./pcapng.js";

export interface Interface {
  readonly linkType: number;
  readonly snapLength: number;
  readonly ticksPerSecond: bigint;
  readonly offsetSeconds: bigint;
}

const OPTION_LENGTHS = new Map<number, number>([
  [OptionCode.TimeResolution, 1],
  [OptionCode.TimeOffset, 8],
]);

export function interfaceOf({ linkType, snapLength, options }: InterfaceDescription): Interface {
  let ticksPerSecond: bigint | undefined;
  let offsetSeconds: bigint | undefined;
  // As in Wireshark, an option of the wrong length is ignored, and of two with one code the first counts.
  for (const option of options ?? []) {
    if (option.length !== OPTION_LENGTHS.get(option.code)) continue;
    const { case: code, value } = option.value;
    if (code === OptionCode.TimeOffset) offsetSeconds ??= value;
    if (code === OptionCode.TimeResolution)
      ticksPerSecond ??= (value.isBinary ? 2n : 10n) ** BigInt(value.exponent);
  }
  return {
    linkType,
    snapLength: snapLength || Infinity,
    ticksPerSecond: ticksPerSecond ?? 1_000_000n,
    offsetSeconds: offsetSeconds ?? 0n,
  };
}

export function timeOn({ ticksPerSecond, offsetSeconds }: Interface, high: number, low: number): Time {
  const ticks = (BigInt(high) << 32n) | BigInt(low);
  return {
    seconds: Number(ticks / ticksPerSecond + offsetSeconds),
    nanoseconds: Number(((ticks % ticksPerSecond) * 1_000_000_000n) / ticksPerSecond),
  };
}
