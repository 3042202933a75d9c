// The behaviour tests are built twice, with inlining on and off, and run on every engine.
import { NoCopyError, type ErrorCode } from "nocopy";
import * as assert from "uvu/assert";

export function fromHex(text: string): Uint8Array {
  return Uint8Array.from(text.match(/[0-9a-f]{2}/gi) ?? [], (pair) => parseInt(pair, 16));
}

export function toHex(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join(" ");
}

export function dataViewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Hides a value from the compiler's checks of types and literals. */
export function opaque(value: unknown): any {
  return value;
}

export function fails(
  action: () => unknown,
  code: ErrorCode,
  path?: string,
  message?: string | RegExp,
): void {
  let thrown: unknown;
  try {
    action();
  } catch (error) {
    thrown = error;
  }
  if (thrown && !(thrown instanceof NoCopyError)) throw thrown as Error;
  assert.ok(thrown instanceof NoCopyError, `expected a "${code}" error from ${String(action)}`);
  assert.is(thrown.code, code, thrown.message);
  if (path !== undefined) assert.is(thrown.path, path);
  if (typeof message === "string") assert.is(thrown.message, message);
  else if (message) assert.match(thrown.message, message);
}
