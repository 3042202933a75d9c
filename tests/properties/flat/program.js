// A random program for one seed: its layouts, its cases, and the bytes to run each on.
import { IMPORTS } from "../../support/compile.js";
import { createExamples } from "../formats/examples.js";
import { declare, typesIn } from "../formats/types.js";
import { createInputs } from "./inputs.js";
import { createPlainLayouts } from "./layouts.js";
import { createStatements } from "./statements.js";

const CASES = 20;

// The programs misuse types on purpose. `note`, `spend` and `claims` are seen to change no byte.
const PRELUDE = `// @ts-nocheck
${IMPORTS}import { Cursor } from "nocopy/io";
enum Key { K0, K1, K2 }
interface Hooks { scramble(): number; resize(): number }
let bytes: Uint8Array, data: DataView, at: number, order: "big" | "little", hooks: Hooks, callback: () => number;
let log: unknown[], later: (() => void)[], fuel: number, i: number, cursor: Cursor;
export function prepare(...given: [Uint8Array, DataView, number, "big" | "little", Hooks]) {
  [bytes, data, at, order, hooks] = given;
  [log, later, fuel, i, callback] = [[], [], 60, 0, hooks.scramble];
  cursor = new Cursor(at & 1 ? bytes : data);
  return log;
}
function note<T>(value: T): T { log.push(value); return value; }
function spend() { if (fuel-- < 0) throw new Error("out of fuel"); }
function claims<T, P extends string, const K>(value: T, name: P, key: K): value is Extract<T, Record<P, K>> { return true; }
function poke(offset: number) { return (bytes[at + offset] = (bytes[at + offset] + 1) % 3) & 1; }
const lie = (value: unknown): any => value;
`;

const FORMS = [
  { head: "function ()" },
  { head: "function (callback: () => number)" },
  { head: "function (callback: () => number)" },
  { head: "async function ()", pause: "(await Promise.resolve().then(callback))" },
  { head: "function* ()", pause: "((yield) ?? 0)" },
];

/** The source of a program that has these cases. */
export function sourceOf(declarations, cases) {
  const functions = cases.map(({ functions }) => functions.join("\n")).join("\n");
  const bodies = cases.map(({ lines }) => lines.join("\n")).join(",\n");
  return `${PRELUDE}${declarations}\n${functions}\nexport const cases = [${bodies}];`;
}

export function createProgram(random) {
  const plain = createPlainLayouts(random);
  const formats = random.pick(createExamples(random).layouts.filter(({ examples }) => examples.length > 0));
  const functions = [];
  const body = createStatements(random, plain.roots, functions);
  const cases = Array.from({ length: CASES }, () => {
    const { type: root, examples } = random.chance(0.3)
      ? formats
      : { type: random.pick([...plain.roots.slice(1), ...plain.roots.slice(4)]) };
    const { head, pause } = random.pick(FORMS);
    const unrest = random.pick([0, 0, 0.1, 0.25]);
    const [mayResize, mayNest] = [random.chance(0.4), random.chance(0.4)];
    const statements = body({ root, values: [], labels: [], depth: 4, unrest, mayResize, mayNest, pause });
    const opening = `${head} {${random.chance(0.7) ? " let i = 0;" : ""}`;
    const lines = [
      opening,
      ...statements,
      "for (const each of later) each();",
      "log.push(cursor.position);",
      "}",
    ];
    return { lines, functions: functions.splice(0), inputs: createInputs(random, examples) };
  });
  const structs = [...plain.structs, ...typesIn(formats.type).filter(({ kind }) => kind === "struct")];
  return { declarations: structs.map(declare).join("\n"), cases };
}
