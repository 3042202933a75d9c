// Times as text. A packet with no time gets none.
import type { Time } from "./capture.js";

/** The years 0 to 9999. */
const [FIRST_SECOND, LAST_SECOND] = [-62_167_219_200, 253_402_300_799];

const digits = (nanoseconds: number): string => String(nanoseconds).padStart(9, "0");

/** Seconds since 1970, to the nanosecond. */
export function epochTime(time: Time | undefined): string {
  if (!time) return "";
  const { seconds, nanoseconds } = time;
  if (seconds < 0 && nanoseconds > 0) return `-${-seconds - 1}.${digits(1e9 - nanoseconds)}`;
  return `${seconds}.${digits(nanoseconds)}`;
}

/** The date and time in UTC, to the microsecond; or the seconds, if the year would not have four digits. */
export function utcTime(time: Time | undefined): string {
  if (!time || time.seconds < FIRST_SECOND || time.seconds > LAST_SECOND) return epochTime(time);
  const date = new Date(time.seconds * 1000).toISOString().slice(0, 19).replace("T", " ");
  return `${date}.${digits(time.nanoseconds).slice(0, 6)}`;
}
