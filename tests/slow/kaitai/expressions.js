// Random Kaitai expressions, with no more parentheses than Kaitai's precedence needs. Each number carries its range,
// since Kaitai's JavaScript is right only within 31 bits, and shifts a negative number as if it had no sign.
const LEVELS = [
  "?:",
  "or",
  "and",
  "not",
  "== != < <= > >=",
  "|",
  "^",
  "&",
  "<< >>",
  "+ -",
  "* / %",
  "unary",
  "atom",
];
const levelOf = (operator) => LEVELS.findIndex((level) => level.split(" ").includes(operator));
const within = (level, term) => (term.level >= level ? term.text : `(${term.text})`);
const LARGEST = 2 ** 30;

export const atom = (text, min = 0, max = 255) => ({ text, min, max, level: levelOf("atom") });
const constant = (value) => atom(String(value), value, value);

function rangeOf(a, operator, b) {
  const corners = (apply) => [a.min, a.max].flatMap((x) => [b.min, b.max].map((y) => apply(x, y)));
  const bound = 2 ** Math.ceil(Math.log2(Math.max(-a.min, a.max + 1, -b.min, b.max + 1)));
  const ofBits = [a.min < 0 || b.min < 0 ? -bound : 0, bound - 1];
  const extremes = {
    "+": corners((x, y) => x + y),
    "-": corners((x, y) => x - y),
    "*": corners((x, y) => x * y),
    "/": corners((x, y) => Math.floor(x / y)),
    "%": [0, b.max - 1],
    "<<": corners((x, y) => x * 2 ** y),
    ">>": [0, a.max],
    "&": b.min >= 0 ? [0, b.max] : ofBits,
  };
  const values = extremes[operator] ?? ofBits;
  return { min: Math.min(...values), max: Math.max(...values) };
}

function binary(a, operator, b) {
  const level = levelOf(operator);
  return {
    text: `${within(level, a)} ${operator} ${within(level + 1, b)}`,
    level,
    ...rangeOf(a, operator, b),
  };
}

/** `names` has the `numbers` as atoms, and the `flags`, `enums`, `texts` and `bytes` as text. */
export function createExpressions({ int, chance, pick }, names) {
  const leaf = () => (names.numbers.length > 0 && chance(0.8) ? pick(names.numbers) : constant(int(0, 4)));

  function arithmetic(depth) {
    const operator = pick(["+", "+", "-", "-", "*", "/", "%", "&", "|", "^", "<<", ">>"]);
    const left = number(depth - 1);
    let right = number(depth - 1);
    if ("/%".includes(operator) && right.min < 1) right = constant(int(1, 5));
    if (operator.length === 2 && (right.min < 0 || right.max > 7)) right = constant(int(0, 2));
    const result = binary(left, operator, right);
    const isExact = result.min > -LARGEST && result.max < LARGEST && (operator !== ">>" || left.min >= 0);
    return isExact ? result : left;
  }

  function number(depth = int(0, 3)) {
    if (depth === 0 || chance(0.15)) return leaf();
    if (chance(0.75)) return arithmetic(depth);
    const [a, b] = [number(depth - 1), number(depth - 1)];
    const range = { min: Math.min(a.min, b.min), max: Math.max(a.max, b.max) };
    const [operand, level] = [within(levelOf("atom"), a), levelOf("unary")];
    return pick([
      () => ({ text: `-${operand}`, level, min: -a.max, max: -a.min }),
      () => ({ text: `~${operand}`, level, min: ~a.max, max: ~a.min }),
      () => ({ text: `${within(1, test(depth - 1))} ? ${within(1, a)} : ${b.text}`, level: 0, ...range }),
      () => atom(`(${test(depth - 1).text}).to_i`, 0, 1),
      () => atom(`[1, 3][${binary(leaf(), "&", constant(1)).text}]`, 1, 3),
    ])();
  }

  function test(depth = int(0, 2)) {
    if (depth > 0 && chance(0.2))
      return { text: `not ${within(levelOf("not"), test(depth - 1))}`, level: levelOf("not") };
    if (depth > 0 && chance(0.4)) return binary(test(depth - 1), pick(["and", "or"]), test(depth - 1));
    const equality = (list, others) => binary(atom(pick(list)), pick(["==", "!="]), atom(pick(others)));
    if (names.flags.length > 0 && chance(0.25)) return atom(pick(names.flags));
    if (names.enums.length > 0 && chance(0.2)) return equality(names.enums, ["kind::one", "kind::none"]);
    if (names.texts.length > 0 && chance(0.2))
      return equality(names.texts, ['"A"', '""', '"AB"', ...names.texts]);
    if (names.bytes.length > 0 && chance(0.2)) return equality(names.bytes, ["[1]", "[0, 0]", "[0, 1]"]);
    return binary(number(depth), pick(["==", "!=", "<", "<=", ">", ">="]), number(0));
  }

  /** Mostly small enough for the data, and never negative. */
  function length() {
    const term = number();
    if (term.min >= 0 && chance(0.6)) return term.text;
    return binary(
      term,
      ...pick([
        ["%", constant(5)],
        ["&", constant(3)],
        ["&", constant(7)],
      ]),
    ).text;
  }

  return { number, test: () => test().text, length };
}
