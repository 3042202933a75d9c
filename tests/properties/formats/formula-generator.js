// Random well-formed formulas.
import { attempt, Fault } from "./fault.js";
import { apply, BINARY, evaluate, isConstant, literal } from "./formula.js";

const PARTIAL = ["/", "%", "<<", ">>"];
const BOUNDARIES = [8, 16, 30, 31, 32, 52, 53, 63, 64].map((bits) => 2n ** BigInt(bits));

function randomLiteral(random, isWild) {
  if (random.chance(0.05)) return random.pick([literal(1, "true"), literal(0, "false")]);
  const value =
    isWild && random.chance(0.3)
      ? random.pick(BOUNDARIES) - BigInt(random.int(0, 1))
      : BigInt(random.int(0, random.pick([3, 9, 70])));
  return literal(
    value,
    random.pick([`${value}`, `${value}`, `0x${value.toString(16)}`, `0b${value.toString(2)}`]),
  );
}

/**
 * A formula that reads at least one `variable()`. A tame one divides and shifts by small literals only, and so
 * always has a value.
 */
export function randomFormula(random, variable, depth, isWild = false) {
  function binary(levels) {
    const op = random.pick(random.chance(0.5) ? BINARY : ["+", "-", "*", "&", ...PARTIAL]);
    if (!PARTIAL.includes(op)) return apply(op, term(levels), term(levels));
    const right = isWild && random.chance(0.6) ? term(levels) : literal(random.int(1, isWild ? 66 : 5));
    // A formula that can never have a value may be refused by the compiler.
    const isHopeless = isConstant(right) && attempt(() => evaluate(apply(op, 1, right))) instanceof Fault;
    return isHopeless ? binary(levels) : apply(op, term(levels), right);
  }

  function term(levels) {
    if (levels === 0 || random.chance(0.15))
      return random.chance(0.7) ? variable() : randomLiteral(random, isWild);
    const terms = (count) => Array.from({ length: count }, () => term(levels - 1));
    const kind = random.int(0, 11);
    if (kind <= 1) return apply(random.pick(["-", "-", "~", "!"]), ...terms(1));
    if (kind === 2) return apply("?:", ...terms(3));
    if (kind === 3) return apply(random.pick(["min", "max"]), ...terms(random.int(2, 3)));
    return binary(levels - 1);
  }

  for (;;) {
    const formula = term(depth);
    if (!isConstant(formula)) return formula;
  }
}
