import { toPlain } from "nocopy";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ExternKind, SectionId, ValueType, wasm } from "../../../build/samples/formats/wasm.js";
import {
  encodesBack,
  file,
  filesEndingIn,
  hasFields,
  readBothWays,
  survivesDamage,
  utf8,
} from "./support.js";

// The values are those of makers/module.wat, with the indices and modes that `wasm-objdump -x -d` prints.

const { I32, I64, F32, F64, FuncRef } = ValueType;
const section = ({ sections }, name) => sections.find(({ id }) => id === SectionId[name]).contents.value;
const constant = (expression) => expression?.[0].operand.value;

function solvableIn(struct) {
  if ("sections" in struct) return ["magic", "version"];
  return "module" in struct ? ["kind"] : ["id", "opcode", "hasMax"];
}

for (const name of filesEndingIn(".wasm")) {
  test(`${name} has its types, imports and exports`, () => {
    readBothWays(wasm, file(name), (module) => {
      assert.is(
        module.sections.map(({ id }) => SectionId[id]).join(" "),
        "Type Import Function Table Global Export Start Element DataCount Code Data Custom",
      );
      hasFields(section(module, "Type")[0], { parameters: [I32, I64], results: [F64] });
      const [log, memory, base, table] = section(module, "Import");
      hasFields(log, { module: "env", name: "log", type: { case: ExternKind.Function, value: 1 } });
      hasFields(memory.type.value, { min: 1, max: 300 });
      hasFields(base.type.value, { type: I32, isMutable: false });
      hasFields(table.type.value.limits, { min: 2, max: undefined });
      assert.equal(toPlain(section(module, "Export")), [
        { name: "mélange", kind: ExternKind.Function, index: 1 },
        { name: "count", kind: ExternKind.Global, index: 1 },
      ]);
      assert.equal([section(module, "Start"), section(module, "Custom").name], [2, "name"]);
    });
  });

  test(`${name} has its globals, segments and code`, () => {
    readBothWays(wasm, file(name), (module) => {
      assert.equal(
        section(module, "Global").map(({ initial }) => constant(initial)),
        [-129, -(2n ** 63n), 1.5],
      );
      const [active, passive, expressions] = section(module, "Element");
      assert.equal([constant(active.offset), [...active.items.value]], [1, [1]]);
      assert.equal([passive.offset, [...passive.items.value]], [undefined, [0, 2]]);
      assert.equal([expressions.table, expressions.items.value.map(constant)], [1, [FuncRef, 1]]);
      assert.equal(
        section(module, "Data").map(({ offset, bytes }) => [constant(offset), bytes]),
        [
          [0, utf8("hello")],
          [undefined, utf8("spare")],
        ],
      );
      hasFields(section(module, "Code")[0], {
        locals: [
          [2, I32],
          [1, F32],
        ],
        instructions: Uint8Array.of(0x44, 0, 0, 0, 0, 0, 0, 0, 0x40, 0x0b),
      });
    });
  });

  test(`${name} survives damage`, () => survivesDamage(wasm, file(name)));
}

test("module.wasm encodes back", () => encodesBack(wasm, file("module.wasm"), solvableIn));

// Linkers too write sizes as five-byte varints. `encode` writes the shortest, so such a file cannot come back as it was.
test("padded.wasm encodes to the same module without its padding", () => {
  const shortened = wasm.encode(wasm.decode(file("padded.wasm")));
  assert.ok(shortened.length < file("padded.wasm").length);
  const imports = (bytes) => WebAssembly.Module.imports(new WebAssembly.Module(bytes));
  assert.equal(imports(shortened), imports(file("padded.wasm")));
});

test("the engine sees an export that is renamed in place", () => {
  const bytes = file("module.wasm");
  section(wasm.view(bytes), "Export")[1].name = "total";
  assert.equal(
    WebAssembly.Module.exports(new WebAssembly.Module(bytes)).map(({ name }) => name),
    ["mélange", "total"],
  );
});

test.run();
