// The class behind a view that escapes: one getter and one setter for each field.
import { identityOf } from "../layout/identity.js";
import type { Field, StructNode } from "../layout/model.js";
import { dataFields, unordered } from "../layout/queries.js";
import { REVISION } from "./module.js";
import { nameFor } from "./outline.js";
import { readsAsBigint } from "./scalars.js";
import { findField } from "./segments.js";
import {
  functionBody,
  runtime,
  viewSite,
  type Backing,
  type Emitter,
  type Scope,
  type Site,
} from "./site.js";
import { key, lines, quoteJson } from "./text.js";
import { writeInPlace } from "./write.js";

/** The site of the view that `object` gives. Code in other packages reads these properties: they never change. */
export function siteOfView(node: StructNode, object: string, backing: Backing, scope: Scope): Site {
  const [data, at, end, little] = ["data", "offset", "end", "little"].map((name) => `${object}.$${name}`);
  return viewSite(node, { scope, backing, data, at, end, little, path: "" });
}

/** Changing a length would move every field after it. */
function keepLength(field: Field, site: Site): string {
  const expected = 'length + ", since a write in place must keep the size: use encode for a new length"';
  return lines(
    `const length = ${site.scope.emit.read(field.type, site)};`,
    `if (value !== length) ${runtime(site, "range")}(${site.path}, value, ${expected});`,
  );
}

function accessors(emit: Emitter, node: StructNode, field: Field, backing: Backing): string {
  const body = (build: (site: Site) => string): string =>
    functionBody(
      emit,
      (scope) => {
        const [setup, site] = findField(node, field, siteOfView(node, "this", backing, scope));
        return lines(...setup.map((step) => `${step};`), build(site));
      },
      "this.$native",
    );
  // Only a computed key may be an accessor called "constructor".
  const name = field.name === "constructor" ? '["constructor"]' : key(field.name);
  return lines(
    `get ${name}() {`,
    body((site) => `return ${emit.read(field.type, site)};`),
    `}\nset ${name}(value) {`,
    body((site) => (field.isLength ? keepLength(field, site) : writeInPlace(field.type, "value", site))),
    "}",
  );
}

function describe(node: StructNode, backing: Backing): string {
  const fields = dataFields(node);
  const nested = fields.filter(({ type }) => unordered(type).kind === "struct");
  const bigints = fields.filter(({ type }) => readsAsBigint(type));
  return quoteJson({
    id: identityOf(node),
    revision: REVISION,
    name: node.name,
    bytes: backing === "bytes" || undefined,
    size: node.size,
    fields: fields.map(({ name }) => name),
    nested: nested.length > 0 ? nested.map(({ name }) => name) : undefined,
    bigints: bigints.length > 0 ? bigints.map(({ name }) => name) : undefined,
    overlay: node.overlay || undefined,
  });
}

export function viewClass(emit: Emitter, node: StructNode, backing: Backing): string {
  return emit.module.lazy(`class ${identityOf(node)} ${backing}`, `${nameFor("", node, backing)}View`, () =>
    lines(
      `${emit.module.runtime("share")}(class {`,
      "constructor(data, offset, end, little) {",
      "this.$data = data;\nthis.$offset = offset;",
      node.size === undefined && "this.$end = end;",
      node.endian === "dynamic" && "this.$little = little;",
      // A deep equality that ignores classes would take two layouts over equal bytes for equal.
      `this["~id"] = "${identityOf(node)}";`,
      "}",
      ...dataFields(node).map((field) => accessors(emit, node, field, backing)),
      node.fields.some(({ type }) => unordered(type).kind === "tuple") &&
        `"~peek"(name) {\nreturn ${emit.module.runtime("peek")}(this, name);\n}`,
      `}, ${describe(node, backing)})`,
    ),
  );
}
