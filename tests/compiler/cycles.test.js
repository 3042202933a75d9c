// The model and the emitter on a layout that holds itself, made by hand.
import * as runtime from "nocopy";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { internals, printBlock, printExpression } from "./internals.js";

const { arrange, endianRule, holdsCycle, identityOf, integer, list, prefixed } = internals(
  ...["arrange", "graph", "identity", "nodes", "queries"].map((file) => `layout/${file}`),
);
const { createEmitter, Module } = internals("emit/emitter", "emit/module");
const { takeApart } = internals("hosts/cli/layout/take-apart");

/** `interface Tree extends NoCopy<"big"> { value: Value; children: List<Tree, u8> }` */
function treeOf(value) {
  const tree = {
    kind: "struct",
    name: "Tree",
    minSize: value.size + 1,
    align: 1,
    endian: "big",
    overlay: false,
  };
  const members = [
    { name: "value", type: value },
    { name: "children", type: prefixed(list(tree, undefined), integer(1)) },
  ];
  return Object.assign(tree, arrange("Tree", members, {}, assert.unreachable));
}

function compiled(node) {
  const module = new Module(() => false);
  const layout = printExpression(createEmitter(module).layout(node));
  const variables = module.variables.map(({ name }) => name);
  return new Function(
    module.runtimeName.name,
    ...variables,
    `${printBlock(module.declarations)}\nreturn ${layout};`,
  )(runtime);
}

test("a struct that holds itself has an identity, which goes by its content", () => {
  const tree = treeOf(integer(2));
  assert.equal([holdsCycle(tree), holdsCycle(tree.fields[0].type), endianRule(tree)], [true, false, "fixed"]);
  assert.is(identityOf(tree), identityOf(treeOf(integer(2))));
  assert.is.not(identityOf(tree), identityOf(treeOf(integer(2, true))));
  assert.is.not(identityOf(tree), identityOf(tree.fields[1].type));
});

test("its code is written once, and calls itself", () => {
  const Tree = compiled(treeOf(integer(2)));
  const leaf = (value) => ({ value, children: [] });
  const value = { value: 1, children: [{ value: 2, children: [leaf(3)] }, leaf(4)] };
  const bytes = Tree.encode(value);
  assert.equal([...bytes], [0, 1, 2, 0, 2, 1, 0, 3, 0, 0, 4, 0]);
  assert.equal(Tree.decode(bytes), value);
  assert.is(Tree.view(bytes).children[0].children[0].value, 3);
  assert.throws(
    () => Tree.view(bytes.subarray(0, 11)),
    ({ path }) => path === "Tree.children[1].children",
  );
  assert.throws(() => Tree.flip(bytes), /cannot be flipped/);
});

test("its shape holds itself too, and a diagram shows it closed", () => {
  const tree = treeOf(integer(1));
  const { fields } = compiled(tree);
  assert.is(fields[1].item.fields, fields);
  const [, children] = takeApart(tree, "big").sequence;
  assert.equal(
    children.sequence.map(({ size, sequence }) => [size, sequence]),
    [
      [1, undefined],
      [undefined, undefined],
    ],
  );
});

test.run();
