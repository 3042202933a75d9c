// The layouts of one seed, each with valid bytes.
import { read } from "./checks.js";
import { reads } from "./formula.js";
import { createLayouts } from "./layout-generator.js";
import { Reader } from "./reader.js";
import { sample } from "./sampler.js";
import { formulaOf, typesIn } from "./types.js";

const LAYOUTS = 4;
const EXAMPLES_PER_LAYOUT = 10;
export const MOST_EXAMPLES = LAYOUTS * EXAMPLES_PER_LAYOUT;

function examplesOf(random, type) {
  const all = Array.from({ length: EXAMPLES_PER_LAYOUT }, (_, i) => {
    const [little, offset] = [random.chance(0.5), random.int(1, 5)];
    const bytes = sample(random, type, offset, little, i % 2 === 0);
    return { type, bytes, offset, little, order: little ? "little" : "big" };
  });
  return all.filter((example) => example.bytes && read(example) instanceof Reader);
}

export function createExamples(random) {
  const { layout, structs } = createLayouts(random);
  const layouts = Array.from({ length: LAYOUTS }, (_, i) => {
    const type = layout({ withAt: i === 0 });
    const types = typesIn(type);
    const canEncode = !types.some(({ kind }) => kind === "at");
    const seesEnd = (each) => each.length?.isRest || (formulaOf(each) && reads(formulaOf(each), "$rest"));
    return { type, canEncode, canCut: canEncode && !types.some(seesEnd), examples: examplesOf(random, type) };
  });
  return { layouts, structs };
}
