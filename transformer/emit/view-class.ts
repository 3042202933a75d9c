// The class behind a view that escapes: one getter and one setter for each field.
import { array, assign, call, get, name, names, object, op } from "../code/expressions.js";
import { constant, declare, method, returns, when } from "../code/statements.js";
import type { Block, Code, Expr, Member } from "../code/tree.js";
import { identityOf } from "../layout/identity.js";
import type { Field, StructNode } from "../layout/model.js";
import { dataFields, unordered } from "../layout/queries.js";
import { REVISION } from "./module.js";
import { functionBody, nameFor } from "./outline.js";
import { AT, DATA, END, LITTLE, runtime, viewPlace } from "./place.js";
import { readsAsBigint } from "./scalar-access.js";
import { findField } from "./segments.js";
import type { Backing, Emitter, Place, Scope } from "./types.js";
import { writeInPlace } from "./write.js";

const [THIS, V] = names("this", "v");

/** The place of a view object. Code in other packages reads these properties: they never change. */
export function placeOfView(node: StructNode, view: Expr, backing: Backing, scope: Scope): Place {
  const [data, at, end, little] = ["$data", "$offset", "$end", "$little"].map((key) => get(view, key));
  return viewPlace(node, { scope, backing, data, at, end, little, path: "" });
}

/** Changing a length would move every field after it. */
function keepLength(field: Field, place: Place): Code {
  const length = name("length");
  const expected = op(
    length,
    "+",
    ", since a write in place must keep the size: use encode for a new length",
  );
  return [
    constant(length, place.scope.emit.read(field.type, place)),
    when(op(V, "!==", length), runtime(place, "range", place.path, V, expected)),
  ];
}

function accessors(emit: Emitter, node: StructNode, field: Field, backing: Backing): Member[] {
  const body = (build: (place: Place) => Code): Block =>
    functionBody(
      emit,
      (scope) => {
        const [found, place] = findField(node, field, placeOfView(node, THIS, backing, scope));
        return [declare("const", found), build(place)];
      },
      { native: get(THIS, "$native"), sharesLoads: true },
    );
  const read = body((place) => returns(emit.read(field.type, place)));
  const write = body((place) =>
    field.isLength ? keepLength(field, place) : writeInPlace(field.type, V, place),
  );
  return [
    { kind: "getter", key: field.name, parameters: [], body: read },
    { kind: "setter", key: field.name, parameters: [V], body: write },
  ];
}

function constructorOf(node: StructNode): Member {
  const [isVariable, isDynamic] = [node.size === undefined, node.endian === "dynamic"];
  const parameters = [DATA, AT, END, LITTLE].slice(0, isDynamic ? 4 : isVariable ? 3 : 2);
  return method("constructor", parameters, [
    assign(get(THIS, "$data"), DATA),
    assign(get(THIS, "$offset"), AT),
    isVariable && assign(get(THIS, "$end"), END),
    isDynamic && assign(get(THIS, "$little"), LITTLE),
    // A deep equality that ignores classes would take two layouts over equal bytes for equal.
    assign(get(THIS, "~id"), identityOf(node)),
  ]);
}

/** The runtime's `ViewType`. */
function viewType(node: StructNode, backing: Backing): Expr {
  const fields = dataFields(node);
  const namesOf = (some: readonly Field[]): Expr => array(some.map((field) => field.name));
  const nested = fields.filter(({ type }) => unordered(type).kind === "struct");
  const bigints = fields.filter(({ type }) => readsAsBigint(type));
  return object({
    id: identityOf(node),
    revision: REVISION,
    name: node.name,
    bytes: backing === "bytes" || undefined,
    size: node.size,
    fields: namesOf(fields),
    nested: nested.length > 0 ? namesOf(nested) : undefined,
    bigints: bigints.length > 0 ? namesOf(bigints) : undefined,
    overlay: node.overlay || undefined,
  });
}

export function viewClass(emit: Emitter, node: StructNode, backing: Backing): Expr {
  const { module } = emit;
  return module.lazy(`class ${identityOf(node)} ${backing}`, `${nameFor("", node, backing)}View`, () => {
    const members = [
      constructorOf(node),
      ...dataFields(node).flatMap((field) => accessors(emit, node, field, backing)),
    ];
    if (node.fields.some(({ type }) => unordered(type).kind === "tuple")) {
      const key = name("name");
      members.push(method("~peek", [key], returns(call(module.runtime("peek"), THIS, key))));
    }
    return call(module.runtime("share"), { kind: "class", members }, viewType(node, backing));
  });
}
