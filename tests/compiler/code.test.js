// The tree that generated code is built from: printing and folding must never change what it means.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { createRandom, seeds } from "../support/random.js";
import { internals, printBlock, printExpression } from "./internals.js";

const code = internals(...["bitwise", "expressions", "offsets", "statements"].map((file) => `code/${file}`));
const { and, bounded, call, choose, compare, concat, minus, name, not, op, or, plus, times } = code;
const { block, returns, when } = code;

const VARIABLES = ["a", "b", "c"];
const evaluate = (text, values) => new Function(...VARIABLES, `return ${text};`)(...values);
const [at, end] = [name("at"), name("end")];

/** Each maker gives a tree, and the same expression as text with every parenthesis. */
function makers(random) {
  const leaf = () => {
    const value = random.chance(0.6) ? random.pick(VARIABLES) : random.int(-3, 9);
    // The test gives variables values from 0 to 9.
    return [typeof value === "string" ? bounded(name(value), 0, 9) : value, `(${value})`];
  };
  const offset = (depth) => {
    if (depth === 0) return leaf();
    const [[left, a], [right, b], size] = [
      offset(depth - 1),
      offset(random.int(0, depth - 1)),
      random.int(1, 4),
    ];
    return random.pick([
      [plus(left, right), `(${a} + ${b})`],
      [minus(left, right), `(${a} - ${b})`],
      [times(left, size), `(${a} * ${size})`],
      [code.lowBits(left, size), `(${a} & ${2 ** size - 1})`],
      [op(left, "|", right), `(${a} | ${b})`],
    ]);
  };
  const condition = (depth) => {
    if (depth === 0) {
      const [[left, a], [right, b]] = [offset(random.int(0, 2)), offset(random.int(0, 2))];
      const operator = random.pick(["<", "<=", ">", ">=", "===", "!=="]);
      return [compare(left, operator, right), `(${a} ${operator} ${b})`];
    }
    const [[left, a], [right, b]] = [condition(depth - 1), condition(depth - 1)];
    return random.pick([
      [and(left, right), `(${a} && ${b})`],
      [or(left, right), `(${a} || ${b})`],
      [not(left), `(!${a})`],
    ]);
  };
  const any = (depth) => {
    if (depth === 0) return random.pick([offset, condition])(random.int(0, 2));
    const [[left, a], [right, b], [test, t]] = [any(depth - 1), any(depth - 1), condition(1)];
    const operator = random.pick("+ - * / % ** & | ^ << >> >>> < === && || ?? ,".split(" "));
    return random.chance(0.8)
      ? [op(left, operator, right), `(${a} ${operator} ${b})`]
      : [choose(test, left, right), `(${t} ? ${a} : ${b})`];
  };
  return any;
}

for (const seed of seeds(2)) {
  test(`a random tree prints as code that means the same, seed ${seed}`, () => {
    const random = createRandom(seed);
    const make = makers(random);
    for (let round = 0; round < 400; round++) {
      const [tree, meaning] = make(random.int(0, 3));
      const values = VARIABLES.map(() => random.int(0, 9));
      const text = printExpression(tree);
      assert.is(
        String(evaluate(text, values)),
        String(evaluate(meaning, values)),
        `${text} for ${meaning} at ${values}`,
      );
    }
  });
}

test("offsets gather their constants, and like terms cancel", () => {
  assert.is(printExpression(plus(plus(at, 4), times(name("i"), 8), 2)), "at + i * 8 + 6");
  assert.is(printExpression(minus(end, plus(at, 4))), "end - at - 4");
  assert.is(minus(plus(at, 12), plus(at, 4)), 8);
});

test("a term that runs code is neither cancelled nor left out", () => {
  const load = bounded(call(name("load")), 0, 255);
  assert.is(printExpression(minus(load, load)), "load() - load()");
  assert.is(printExpression(compare(load, "<", 256)), "load() < 256");
});

test("a check that bounds settle is dropped, along with what cannot run", () => {
  const length = bounded(name("length"), 0);
  const fail = call(name("fail"));
  assert.equal(when(compare(0, ">", length), fail), []);
  assert.is(printBlock(when(compare(at, "<", plus(at, 1)), fail)), "fail();");
  assert.is(printBlock(when(compare(4, ">", length), fail)), "if (4 > length) fail();");
  assert.is(printBlock(block(returns(1), fail)), "return 1;");
});

test("text stays text, as a value, a key or part of a path", () => {
  for (const text of ['"); fail(); ("', "a + 1", "\u2028\n\\", "#0", "class"]) {
    const tree = code.get(code.object({ [text]: concat(name("a"), text, 1) }), text);
    assert.is(evaluate(printExpression(tree), ["x"]), `x${text}1`);
    assert.not.match(printExpression(tree), "\u2028");
  }
});

test.run();
