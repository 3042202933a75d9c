// What is decided for a function, before any code is written.
import ts from "typescript";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile, IMPORTS } from "../support/compile.js";
import { internals } from "./internals.js";

const { Analyzer, planFile, SyntaxTable } = internals("analyze/index", "plan/index", "plan/planner");

/** The plan of a function, and a way to list any plan by the text of its sites. */
function planOf(declaration) {
  const { program, folder, diagnostics } = compile(`${IMPORTS}
    interface Row extends NoCopy<"big"> { id: u32; ports: List<u16, 2> }
    declare function keep(value: unknown): void;
    export function run${declaration}`);
  assert.equal(diagnostics, []);
  const file = program.getSourceFile(`${folder}/main.ts`.replaceAll("\\", "/"));
  const [analyzer, syntax] = [new Analyzer(program), new SyntaxTable()];
  const input = {
    facts: analyzer.facts(file),
    variables: analyzer.variables(file),
    steadiness: analyzer.steadiness(file),
    syntax,
    language: ts.ScriptTarget.ES2022,
  };
  const [{ plan, guards }] = planFile(file, input).values();
  const sites = (each) =>
    Object.fromEntries([...each].map(([id, decision]) => [syntax.node(id).getText(), decision]));
  return { plan, guards, sites };
}

const kindsOf = ({ chain }) => chain.steps.map(({ kind }) => kind);

test("it says which views need no object, and which indices no check", () => {
  const { plan, sites } = planOf(`(data: DataView, n: number) {
    const local = view<Row>(data), passed = view<Row>(data, 8);
    keep(passed);
    return [local.ports[1], local.ports[n], passed.id];
  }`);
  const decided = sites(plan);
  assert.is(decided["local = view<Row>(data)"].receiver.escapes, false);
  assert.is(decided["passed = view<Row>(data, 8)"].receiver.escapes, true);
  assert.equal(kindsOf(decided["local.ports[1]"]), ["field", "constant"]);
  assert.equal(kindsOf(decided["local.ports[n]"]), ["field", "index"]);
  assert.is(decided["passed.id"].chain.root.view, decided["passed = view<Row>(data, 8)"].receiver.view);
});

test("each copy of a loop has a plan of its own, and neither leaks into the function's", () => {
  const { plan, sites } = planOf(`(rows: List<Row>) {
    for (let i = 0; i < rows.length; i++) keep(rows[i].id);
  }`);
  const [{ kind, quick, general }, ...others] = plan.values();
  assert.equal([kind, others], ["two-way", []]);
  assert.equal(kindsOf(sites(quick)["rows[i].id"]), ["counter", "field"]);
  assert.equal(kindsOf(sites(general)["rows[i].id"]), ["index", "field"]);
  assert.is([...quick.values()].find((each) => each.kind === "for-index").isCounterRead, false);
});

test("it is plain data, with no node of the compiler in it", () => {
  const { plan, guards } = planOf(`(data: DataView, row: Row, rows: List<Row>) {
    const { id } = view<Row>(data, row.id);
    for (const each of rows) each.id += row.ports[id]++;
    for (const each of list<Row>(data)) keep(() => each.ports[0] + each.ports[1]);
  }`);
  assert.is(guards.length, 1);
  assert.equal([...plan.values()].map(({ kind }) => kind).sort(), [
    "for-of",
    "function",
    "read",
    "two-way",
    "variable",
  ]);
  // A node of the compiler would lose its prototype, or be refused.
  assert.equal(structuredClone({ plan, guards }), { plan, guards });
});

test.run();
