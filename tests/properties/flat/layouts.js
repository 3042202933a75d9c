// Random layouts of the everyday kind, described as in ../formats/types.js. Their structs share parts, and any bytes
// from 0 to 2 are valid lengths, tags and cases, so a program can rewrite those and read on.
import { apply, path } from "../formats/formula.js";

const STRUCTS = 7;

const whole = (bits, signed = false) => ({ kind: "number", bits, signed });
const BYTE = whole(8);

/** Gives the structs to declare, and the types that a source can be opened as. */
export function createPlainLayouts({ pick, chance, int }) {
  const [structs, roots] = [[], []];
  const oneOf = (...makers) => pick(makers.filter(Boolean))();
  const number = () => pick([BYTE, BYTE, whole(16), whole(16, true), whole(32), { ...BYTE, values: [0, 1] }]);
  const lengthAfter = () =>
    pick([{ fixed: 2 }, { prefix: BYTE }, { prefix: BYTE }, { formula: path("f0") }]);
  const earlier = () => (roots.length > 0 ? pick(roots) : number());
  const part = () => (chance(0.75) ? earlier() : leaf());

  function leaf() {
    return oneOf(
      number,
      () => ({ kind: "text", encoding: "utf8", length: lengthAfter() }),
      () => ({ kind: "octets", length: lengthAfter() }),
      () => ({ kind: "octets", length: { formula: apply("+", path("f0"), 9) } }),
      () => ({ kind: "list", inner: number(), length: lengthAfter() }),
      () => ({ kind: "tuple", members: [number(), number()] }),
    );
  }

  function format() {
    const sized = (inner) => ({
      kind: "sized",
      inner,
      length: { formula: apply("+", apply("*", path("f0"), 9), 8) },
    });
    const choice = () => {
      const keys = pick([
        [0, 1, 2],
        [1, "default"],
        [2, 1, "default"],
        [0, 1, 2, 3, 4, "default"],
      ]);
      const types = [part(), part(), part()];
      return { kind: "switch", formula: path("f0"), cases: keys.map((key) => [key, pick(types)]) };
    };
    const until = { until: apply(">=", path("$index"), path("f0")) };
    return oneOf(
      choice,
      choice,
      () => sized(choice()),
      () => sized(part()),
      () => sized({ kind: "list", inner: earlier(), length: { prefix: BYTE } }),
      () => ({ kind: "if", formula: path("f0"), inner: chance(0.2) ? choice() : part() }),
      () => ({ kind: "if", formula: path("f0"), inner: part() }),
      () => ({ kind: "at", formula: path("f0"), from: pick(["source", "struct"]), inner: part() }),
      () => ({ kind: "list", inner: earlier(), length: until }),
    );
  }

  function struct(endian, field, tag) {
    const types = [BYTE, ...Array.from({ length: int(1, 3) }, field)];
    const fields = types.map((type, i) => ({ key: `f${i}`, type, isOptional: type.kind === "if" }));
    if (tag !== undefined) fields.unshift({ key: "tag", type: { ...BYTE, values: [tag] } });
    return structs[structs.push({ kind: "struct", name: `P${structs.length}`, endian, fields }) - 1];
  }

  for (let i = 0; i < STRUCTS; i++) {
    const endian = pick(["big", "little", "dynamic"]);
    const list = () => ({ kind: "list", inner: earlier(), length: lengthAfter() });
    const makers = [number, leaf, i > 1 && earlier, i > 1 && list, i > 2 && format, i > 3 && format];
    const field = i === 0 ? number : () => oneOf(...makers);
    const members = () => [0, 1, 2].map((tag) => struct(endian, chance(0.4) ? number : field, tag));
    roots.push(i === 2 || i === 5 ? { kind: "union", members: members(), endian } : struct(endian, field));
  }
  return { structs, roots };
}
