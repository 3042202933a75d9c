// Runs one case of a compiled program, and describes all that it did as plain data.
import { bytesOf, restOf } from "nocopy";
import { createRandom } from "../../support/random.js";

const DEEPEST = 2;

function attempt(action) {
  try {
    return action();
  } catch (error) {
    return error;
  }
}

function partsOf(object) {
  if (Symbol.iterator in object) return [object.length, object[0], object[1]];
  const names = [object, Object.getPrototypeOf(object)].flatMap(Object.getOwnPropertyNames);
  const fields = names.filter((name) => /^(f\d+|tag|case|value)$/.test(name));
  const spans = "$layout" in object ? [bytesOf, restOf] : [];
  return [
    ...fields.flatMap((name) => [name, attempt(() => object[name])]),
    ...spans.map((span) => attempt(() => span(object))),
  ];
}

function describe(value, depth = 0) {
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return value;
  // An engine words its own type errors after the code that it ran.
  if (value instanceof Error)
    return [value.name, value.code, value.path, value instanceof TypeError ? "" : value.message];
  if (value instanceof Uint8Array) return `${value.length} bytes at ${value.byteOffset}`;
  const parts = depth < DEEPEST ? [attempt(() => partsOf(value))].flat() : [];
  return [value.constructor.name, ...parts.map((part) => describe(part, depth + 1))];
}

/** What the program may do to its buffer, the same for equal seeds. */
function createHooks(buffer, seed) {
  const random = createRandom(seed);
  const bytes = new Uint8Array(buffer);
  return {
    scramble() {
      for (let left = 6; left > 0; left--) bytes[random.int(0, random.pick([5, 30]))] = random.int(0, 2);
      return random.int(0, 1);
    },
    resize() {
      if (!buffer.resizable || random.chance(0.15)) structuredClone(buffer, { transfer: [buffer] });
      else buffer.resize(Math.min(buffer.maxByteLength, random.pick([3, 5, 7, 10, 20, Infinity])));
      return 0;
    },
  };
}

export async function trace(program, index, { bytes, isResizable, offset, order, seed }) {
  const buffer = new ArrayBuffer(bytes.length, isResizable ? { maxByteLength: bytes.length + 8 } : {});
  const whole = new Uint8Array(buffer);
  whole.set(bytes);
  const hooks = createHooks(buffer, seed);
  const log = program.prepare(whole, new DataView(buffer), offset, order, hooks);
  try {
    const result = await program.cases[index](hooks.scramble);
    if (result?.next) while (!result.next().done) hooks.scramble();
  } catch (error) {
    log.push(error);
  }
  const identity = (value) => (typeof value === "object" ? log.indexOf(value) : undefined);
  const steps = log.map((value) => ({ value: describe(value), firstSeen: identity(value) }));
  return { steps, bytes: buffer.byteLength > 0 ? whole.join() : "" };
}
