// The run-time `Layout` of a node.
import { identityOf } from "../layout/identity.js";
import type { Node } from "../layout/model.js";
import * as nodes from "../layout/nodes.js";
import { OPERATIONS, type Operation } from "../layout/operations.js";
import { endianRule, unordered } from "../layout/queries.js";
import { shapeOf, type Nest } from "../layout/shape.js";
import { entry } from "./entries.js";
import { REVISION } from "./module.js";
import { nameFor } from "./outline.js";
import type { Emitter } from "./site.js";
import { literal, quote } from "./text.js";

/** As JSON, but keeping `undefined`, and with each `fields` already code. */
function toCode(value: unknown): string {
  if (Array.isArray(value)) return `[\n${value.map(toCode).join(",\n")}\n]`;
  if (typeof value !== "object" || value === null)
    return value === undefined ? "undefined" : literal(value as string);
  const properties = Object.entries(value).map(
    ([name, part]) => `${name}: ${name === "fields" ? String(part) : toCode(part)}`,
  );
  return `{ ${properties.join(", ")} }`;
}

/** The items of a `Big<List<T>>` are big-endian too. */
function inOrderOf(list: Node, item: Node): Node {
  return list.kind === "ordered" && endianRule(item) !== "fixed" ? nodes.ordered(list.order, item) : item;
}

export function layoutValue(emit: Emitter, node: Node): string {
  const { module } = emit;
  const nest: Nest<string> = (owner, endian, describe) =>
    module.lazy(`fields ${identityOf(owner)} ${endian}`, `${nameFor("", owner)}Fields`, () =>
      toCode(describe()),
    );

  return module.lazy(`layout ${identityOf(node)}`, `${nameFor("", node)}Layout`, () => {
    const methods = (Object.keys(OPERATIONS) as Operation[]).map((name) => {
      // Validating is not worth a second copy of its code.
      return `${name}: ${entry(emit, name, node, name === "validate" ? "view" : "either")}`;
    });
    const facts = [
      `name: ${quote(node.name)}, minSize: ${node.minSize}, takesRest: ${node.takesRest}, endianRule: "${endianRule(node)}"`,
      `shape: ${toCode(shapeOf(node, "dynamic", nest))}`,
    ];
    const inner = unordered(node);
    const list = inner.kind === "counted" ? inner.content : inner;
    const item = list.kind === "list" ? `() => ${emit.layout(inOrderOf(node, list.item))}` : "undefined";
    return `${module.runtime("layout")}("${identityOf(node)}", {\n${[...facts, ...methods].join(",\n")}\n}, ${item}, ${REVISION})`;
  });
}
