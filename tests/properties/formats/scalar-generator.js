// Random numbers and texts, as types.
const SIGNS = { leb128: [false, true], zigzag: [true], vlq: [false], sqlite: [false, true], quic: [false] };
export const VARINT_FORMS = Object.keys(SIGNS);

export function createScalars(random) {
  const turns = {};
  const whole = (bits, signed = false) => ({ kind: "number", bits, signed });
  const integer = () => whole(random.pick([8, 8, 8, 16, 16, 24, 32, 48, 64, 64, 128]), random.chance(0.4));

  function varint(widths) {
    const form = random.pick(VARINT_FORMS);
    return { ...whole(random.pick(widths), random.pick(SIGNS[form])), form };
  }

  /** Sometimes an `Enum`, a `Const` or an `Open`. */
  function restrict(type, values) {
    if (random.chance(0.45)) return type;
    // In turn, so that a few seeds give each of the three in each storage.
    const storage = type.form ? "varint" : type.kind;
    turns[storage] = (turns[storage] ?? random.int(0, 2)) + 1;
    return {
      ...type,
      ...[{ values }, { values: values.slice(-1) }, { offered: values }][turns[storage] % 3],
    };
  }

  const boolean = (type) => ({ ...type, isBoolean: true, values: [0n, 1n] });
  const bits = (width, signed) => ({ ...whole(width, signed), isBitField: true });

  function bitField(most = 64) {
    const width = random.int(1, Math.min(most, random.pick([1, 7, 33, 64, 64])));
    if (width === 1) return boolean(bits(1));
    const type = bits(width, random.chance(0.4));
    return width > 3 && width <= 32 ? restrict(type, [0n, 1n, 3n]) : type;
  }

  function number() {
    if (random.chance(0.08)) return boolean(whole(8));
    const type = random.chance(0.35) ? varint([8, 16, 28, 32, 32, 48, 53, 64, 64]) : integer();
    return type.bits > 32 ? type : restrict(type, [0n, 2n, type.bits > 8 ? 300n : 100n]);
  }

  const prefix = (role) => ({
    ...(random.chance(0.4) ? varint([16, 32, 64]) : whole(random.pick([8, 16, 16, 32, 64]))),
    role,
  });

  return {
    integer,
    number,
    bitField,
    prefix,
    pointer: () => ({ ...whole(random.pick([16, 32, 64])), role: "pointer" }),
    flag: () => boolean(random.chance(0.5) ? bits(1) : whole(8)),
    driver: (role) =>
      random.pick([
        prefix(role),
        prefix(role),
        { ...whole(16, true), role },
        { ...bits(random.pick([9, 12, 60])), role },
      ]),
    /** Bit fields that complete a run. */
    restOfRun(first) {
      const others = [];
      for (let left = (-first.bits & 7) + 8 * random.pick([0, 0, 1, 8]); left > 0; left -= others.at(-1).bits)
        others.push({ ...(others.length < 2 ? bitField(left) : bits(Math.min(left, 64))), isInRun: true });
      return others;
    },
    text(length, mayRestrict = true) {
      const type = { kind: "text", length, encoding: random.pick(["utf8", "utf8", "latin1"]) };
      const holdsAnyWord = length.fixed >= 2 || length.prefix || length.isTerminated;
      return mayRestrict && holdsAnyWord ? restrict(type, ["a", "é", "ab"]) : type;
    },
  };
}
