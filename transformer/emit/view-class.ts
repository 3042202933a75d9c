// The class behind a view that escapes: one getter and one setter for each field.
import { array, assign, call, get, name, names, object, op } from "../code/expressions.js";
import { constant, declare, method, returns, when } from "../code/statements.js";
import type { Block, Code, Expr, Member } from "../code/tree.js";
import { identityOf } from "../layout/identity.js";
import type { Field, Node, StructNode } from "../layout/model.js";
import { hasFormulas, isFormat, needsContext } from "../layout/needs.js";
import { dataFields, mayBeStruct, unordered } from "../layout/queries.js";
import { CONTEXT, contextIn, VIEW_CONTEXT } from "./context.js";
import { readGuarded, writeGuarded, type Guarded } from "./formats/guards.js";
import { tourFields } from "./kinds/fields-format.js";
import { REVISION } from "./module.js";
import { functionBody, nameFor } from "./outline.js";
import { AT, DATA, END, endOf, LITTLE, runtime, viewPlace } from "./place.js";
import { readsAsBigint } from "./scalar-access.js";
import { findField } from "./segments.js";
import type { Backing, Emitter, Place, Scope } from "./types.js";

export const [THIS, V] = names("this", "v");

/** The place of a view object. Code in other packages reads these properties: they never change. */
export function placeOfView(node: StructNode, view: Expr, backing: Backing, scope: Scope): Place {
  const [data, at, end, little] = ["$data", "$offset", "$end", "$little"].map((key) => get(view, key));
  const context = needsContext(node) ? contextIn(get(view, VIEW_CONTEXT)) : undefined;
  return viewPlace(node, { scope, backing, data, at, end, little, path: "", context });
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
  const body = (build: (guarded: Guarded) => Code): Block =>
    functionBody(
      emit,
      (scope) => {
        const owner = placeOfView(node, THIS, backing, scope);
        const [found, place] = findField(node, field, owner);
        const tourStruct = (): Expr => tourFields(node, { ...owner, end: endOf(node, owner) }, "guard");
        return [declare("const", found), build({ struct: node, field, place, tourStruct })];
      },
      { native: get(THIS, "$native"), sharesLoads: true },
    );
  const read = body((guarded) => returns(readGuarded(guarded)));
  const write = body((guarded) =>
    field.isLength ? keepLength(field, guarded.place) : writeGuarded(guarded, V),
  );
  return [
    { kind: "getter", key: field.name, parameters: [], body: read },
    { kind: "setter", key: field.name, parameters: [V], body: write },
  ];
}

export function viewConstructor(
  node: Node,
  { isVariable, isDynamic, hasContext }: Record<"isVariable" | "isDynamic" | "hasContext", boolean>,
): Member {
  const parameters = [DATA, AT, END, LITTLE, CONTEXT].slice(
    0,
    hasContext ? 5 : isDynamic ? 4 : isVariable ? 3 : 2,
  );
  return method("constructor", parameters, [
    assign(get(THIS, "$data"), DATA),
    assign(get(THIS, "$offset"), AT),
    isVariable && assign(get(THIS, "$end"), END),
    isDynamic && assign(get(THIS, "$little"), LITTLE),
    hasContext && assign(get(THIS, VIEW_CONTEXT), CONTEXT),
    // A deep equality that ignores classes would take two layouts over equal bytes for equal.
    assign(get(THIS, "~id"), identityOf(node)),
  ]);
}

/** Whether a field of this type always reads as a struct's view. */
function isStruct(type: Node): boolean {
  const node = unordered(type);
  const isHolder = node.kind === "sized" || node.kind === "at" || node.kind === "littleIf";
  return isHolder ? isStruct(node.content) : node.kind === "struct";
}

/** The runtime's `ViewType`. */
function viewType(node: StructNode, backing: Backing): Expr {
  const fields = dataFields(node);
  const namesOf = (some: readonly Field[]): Expr => array(some.map((field) => field.name));
  const nested = fields.filter(({ type }) => isStruct(type));
  const framed = fields.filter(({ type }) => hasFormulas(type) && !isStruct(type) && mayBeStruct(type));
  const bigints = fields.filter(({ type }) => readsAsBigint(type));
  return object({
    id: identityOf(node),
    revision: REVISION,
    name: node.name,
    bytes: backing === "bytes" || undefined,
    size: node.size,
    fields: namesOf(fields),
    nested: nested.length > 0 ? namesOf(nested) : undefined,
    framed: framed.length > 0 ? namesOf(framed) : undefined,
    bigints: bigints.length > 0 ? namesOf(bigints) : undefined,
    overlay: node.overlay || undefined,
  });
}

export function viewClass(emit: Emitter, node: StructNode, backing: Backing): Expr {
  const { module } = emit;
  return module.lazy(`class ${identityOf(node)} ${backing}`, `${nameFor("", node, backing)}View`, () => {
    const members = [
      viewConstructor(node, {
        isVariable: node.size === undefined,
        isDynamic: node.endian === "dynamic",
        hasContext: needsContext(node),
      }),
      ...dataFields(node).flatMap((field) => accessors(emit, node, field, backing)),
    ];
    if (node.fields.some(({ type }) => unordered(type).kind === "tuple")) {
      const key = name("name");
      members.push(method("~peek", [key], returns(call(module.runtime("peek"), THIS, key))));
    }
    return call(
      module.runtime(isFormat(node) ? "shareFormat" : "share"),
      { kind: "class", members },
      viewType(node, backing),
    );
  });
}
