import { NoCopyError } from "../error.js";
import { show } from "./failures.js";

/** Whether the host is little-endian. */
export const $native: boolean = /* @__PURE__ */ (() => new Uint8Array(Uint16Array.of(1).buffer)[0] === 1)();

export function $isLittle(endian: unknown, name: string): boolean {
  if (endian === "little") return true;
  if (endian === "big") return false;
  if (endian === "native") return $native;
  if (endian === "swapped") return !$native;
  const choices = '"big", "little", "native" or "swapped"';
  throw new NoCopyError("range", name, `${name} needs a byte order (${choices}), not ${show(endian)}`);
}

export function $refuseEndian(name: string): never {
  throw new NoCopyError("range", name, `${name} has its own byte order, so it takes no endian argument`);
}
