import * as assert from "uvu/assert";
import { NoCopyError } from "nocopy";
import { IMPORTS, run } from "../support/compile.js";

export const layouts = await run(`${IMPORTS}
interface Point extends NoCopy<"big"> { x: u16; y: u8 }
interface Packet extends NoCopy<"dynamic"> { length: u32; data: Bytes<"length">; name: CStr }
interface Ping extends NoCopy<"big"> { tag: Const<1, u8> }
interface Say extends NoCopy<"big"> { tag: Const<2, u8>; text: Str<u8> }
interface Trailer extends NoCopy<"big"> { id: u16; text: Str }
export const point = layout<Point>(), packet = layout<Packet>(), message = layout<Ping | Say>();
export const trailer = layout<Trailer>(), word = layout<u16>(), line = layout<CStr>(), nothing = layout<Bytes<0>>();
export const maybe = layout<Option<u8>>();
`);

export async function rejection(action) {
  try {
    await (typeof action === "function" ? action() : action);
  } catch (error) {
    return error;
  }
  assert.unreachable("expected an error");
}

export async function fails(action, code, message) {
  const error = await rejection(action);
  if (!(error instanceof NoCopyError)) throw error;
  assert.is(error.code, code, error.message);
  if (message) assert.match(error.message, message);
}

export async function collect(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}

/** Lets everything run that is not waiting for the test. */
export const settle = () => new Promise((resolve) => setImmediate(resolve));

/** Has each test fail if the process runs out of work before it ends, so that a hang shows with no clock. */
export const failingOnHangs = (test) => (name, run) => test(name, () => settled(run()));

function settled(promise) {
  return new Promise((resolve, reject) => {
    // Node says so again only if the listener gives it more to do.
    const giveUp = () => setImmediate(() => reject(new Error("a call never settles")));
    process.once("beforeExit", giveUp);
    Promise.resolve(promise)
      .finally(() => process.off("beforeExit", giveUp))
      .then(resolve, reject);
  });
}

/** `expected` is the error itself, or the code of a NoCopyError. */
export async function rejectsWith(promise, expected) {
  if (typeof expected === "string") return fails(promise, expected);
  assert.is(await rejection(promise), expected);
}

export const never = () => new Promise(() => {});
