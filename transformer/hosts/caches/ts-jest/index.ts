// Keeps ts-jest from running a file's old offsets.
import type { Stamper } from "./insides.js";
import { evictIfUnstamped, stampKeys } from "./keys.js";
import { refuseStaleWatch } from "./watch.js";

let hasJoined = false;

/** To be called as early as possible. It does nothing outside of ts-jest. */
export function joinJest(stamper: Stamper): void {
  if (hasJoined || !process.env.TS_JEST) return;
  hasJoined = true;
  stampKeys(stamper);
  refuseStaleWatch(stamper);
}

/** To be called for each file that is emitted. */
export function trackInJest(path: string): void {
  if (hasJoined) evictIfUnstamped(path);
}
