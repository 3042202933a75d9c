// Which typed array holds a list's items.
import type { Node } from "../layout/model.js";
import { unordered } from "../layout/queries.js";

/** The narrowest array for a number that is stored like this, and the size of its elements. */
function arrayFor(node: Node): [name: string, size: number] | undefined {
  if (node.kind === "float") return node.size === 8 ? ["Float64Array", 8] : ["Float32Array", 4];
  if (node.kind === "enum" || node.kind === "const") {
    const array = arrayFor(node.storage);
    const isNumber = node.kind === "enum" || typeof node.value === "number";
    return isNumber && array?.[0].startsWith("Big") ? ["Float64Array", 8] : array;
  }
  if (node.kind !== "integer" || node.size > 8) return undefined;
  if (node.size === 6) return ["Float64Array", 8];
  const size = node.size === 3 ? 4 : node.size;
  return [`${size === 8 ? "Big" : ""}${node.signed ? "Int" : "Uint"}${size * 8}Array`, size];
}

function orderOf(type: Node): "big" | "little" | undefined {
  return type.kind === "ordered" ? (orderOf(type.content) ?? type.order) : undefined;
}

/** The `numbers` property of the runtime's `Items`, or nothing where they are no numbers. */
export function numbersOf(item: Node): string {
  const node = unordered(item);
  const [name, size] = arrayFor(node) ?? [];
  if (!name) return "";
  const isExact = size === node.size && (node.kind === "float" || (node.kind === "integer" && !node.nonZero));
  const order = orderOf(item);
  return ` numbers: { array: "${name}", isExact: ${isExact}${order ? `, little: ${order === "little"}` : ""} },`;
}
