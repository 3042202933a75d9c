// Lists of numbers, in the machine's byte order.
import { checksum, randomIntegers } from "./numbers.js";

const COUNT = 10_000;

function randomArray(Type, length, valueOf) {
  const next = randomIntegers();
  return Type.from({ length }, () => valueOf(next));
}

/** For work that changes its input, and so is judged by one pass over a fresh one. */
function inPlace(makeArray) {
  const makeInput = () => ({ bytes: Buffer.from(makeArray().buffer) });
  const answer = (_result, work) => {
    const input = makeInput();
    work(input);
    return checksum(input.bytes);
  };
  return { count: COUNT, input: makeInput(), answer };
}

/** Records of six `f32`s. */
export const bodies = () =>
  inPlace(() => randomArray(Float32Array, COUNT * 6, (next) => next(16) / 256 - 128));

export const counters = () => inPlace(() => randomArray(Uint32Array, COUNT, (next) => next(32)));

export function samples() {
  const bytes = Buffer.from(randomArray(Int16Array, COUNT, (next) => next(16)).buffer);
  return { count: COUNT, input: { bytes }, answer: (values) => Array.isArray(values) && checksum(values) };
}

export function levels() {
  const levels = randomArray(Int32Array, COUNT, (next) => next(32));
  return { count: COUNT, input: { levels, bytes: Buffer.alloc(levels.byteLength) }, answer: checksum };
}
