// Random layouts of the everyday kind, described as in ../formats/types.js. Their structs share parts, and any bytes
// from 0 to 2 are valid lengths, tags and cases, so a program can rewrite those and read on.
import { apply, path } from "../formats/formula.js";

const STRUCTS = 7;
const ENDIANS = ["big", "little", "dynamic"];

const whole = (bits, signed = false) => ({ kind: "number", bits, signed });
const BYTE = whole(8);
/** Types of two bytes. */
const PAIRS = [
  whole(16),
  { kind: "octets", length: { fixed: 2 } },
  { kind: "list", inner: BYTE, length: { fixed: 2 } },
];

/** Gives the structs to declare, and the types that a source can be opened as. */
export function createPlainLayouts({ pick, chance, int }) {
  const [structs, roots] = [[], []];
  const oneOf = (...makers) => pick(makers.filter(Boolean))();
  const number = () => pick([BYTE, BYTE, whole(16), whole(16, true), whole(32), { ...BYTE, values: [0, 1] }]);
  const lengthAfter = () => pick([{ fixed: 2 }, { prefix: BYTE }, { prefix: BYTE }, { formula: path("f0") }]);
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
      () => ({
        kind: "order",
        little: chance(0.5),
        inner: pick([whole(16), { kind: "octets", length: lengthAfter() }]),
      }),
    );
  }

  function format(owner) {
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
    const until = (inner) => {
      const test =
        inner.kind === "struct" ? apply("!=", path("$item", "f0"), 1) : apply(">=", path("$index"), 1);
      return { kind: "list", inner, length: { until: test } };
    };
    // Its sizes come from the struct around it, or from where it lies.
    const dependent = () => {
      const formula = pick([path("$parent", "f0"), path("$parent", "f0"), apply("&", path("$position"), 1)]);
      const own = () =>
        pick([
          { kind: "if", formula, inner: part() },
          { kind: "octets", length: { formula } },
        ]);
      return struct(pick(ENDIANS), own);
    };
    return oneOf(
      choice,
      choice,
      () => sized(choice()),
      () => sized(part()),
      () => sized({ kind: "list", inner: earlier(), length: { prefix: BYTE } }),
      () => ({ kind: "if", formula: path("f0"), inner: chance(0.2) ? choice() : part() }),
      () => ({ kind: "if", formula: path("f0"), inner: part() }),
      () => ({ kind: "at", formula: path("f0"), from: pick(["source", "struct"]), inner: part() }),
      () => until(earlier()),
      dependent,
      () => ({ kind: "list", inner: dependent(), length: lengthAfter() }),
      () => ({ kind: "order", little: chance(0.5), inner: chance(0.5) ? choice() : earlier() }),
      !owner.isMember && (() => ({ kind: "if", formula: apply("==", path("f0"), 1), inner: owner })),
    );
  }

  function struct(endian, field, tag, length = int(1, 3)) {
    const owner = { kind: "struct", name: `P${structs.length}`, endian, isMember: tag !== undefined };
    structs.push(owner);
    const types = [BYTE, ...Array.from({ length }, () => field(owner))];
    owner.fields = types.map((type, i) => ({ key: `f${i}`, type, isOptional: type.kind === "if" }));
    if (owner.isMember) owner.fields.unshift({ key: "tag", type: { ...BYTE, values: [tag] } });
    return owner;
  }

  for (let i = 0; i < STRUCTS; i++) {
    const endian = pick(ENDIANS);
    const list = () => ({ kind: "list", inner: earlier(), length: lengthAfter() });
    const makers = [
      number,
      leaf,
      i > 1 && earlier,
      i > 1 && list,
      i > 2 && format,
      i > 3 && format,
      i > 3 && format,
    ];
    const field = i === 0 ? number : (owner) => pick(makers.filter(Boolean))(owner);
    const shared = part();
    const memberField = (owner) => (chance(0.3) ? shared : field(owner));
    const isOfOneSize = i === 2 && chance(0.3);
    const member = (tag) =>
      isOfOneSize
        ? struct(endian, () => pick(PAIRS), tag, 2)
        : struct(endian, chance(0.2) ? number : memberField, tag);
    const members = () => [0, 1, 2].map(member);
    roots.push(i === 2 || i === 5 ? { kind: "union", members: members(), endian } : struct(endian, field));
  }
  return { structs, roots };
}
