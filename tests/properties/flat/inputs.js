// The bytes that a program runs on: valid ones, and the same cut or damaged.
const ROOM = 160;
/** Enough for a source to be read through a `DataView` that is kept. */
const LARGE = 2100;

const smallBytes = (random, length) => Array.from({ length }, () => random.pick([0, 1, 1, 2, 2]));

/** `examples` are valid bytes for a layout that needs them. Each is followed by bytes that suit any plain layout. */
export function createInputs(random, examples = []) {
  return Array.from({ length: 12 }, (_, i) => {
    const example = examples[i % examples.length];
    const { offset = random.int(0, 3), order = random.pick(["big", "little"]) } = example ?? {};
    const bytes = [...(example?.bytes ?? [])];
    const size = bytes.length || 24;
    if (!example || i % 2 === 0) bytes.push(...smallBytes(random, i === 0 ? LARGE : ROOM));
    if (i % 6 === 4) bytes.length = random.int(0, size);
    if (i % 6 === 5)
      for (let left = 3; left > 0; left--) bytes[random.int(0, size - 1)] = random.pick([0, 3, 9, 200]);
    return { bytes, isResizable: i > 1, offset, order, seed: random.int(0, 2 ** 30) };
  });
}
