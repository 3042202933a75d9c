import { contains } from "../../layout/graph.js";
import { identityOf } from "../../layout/identity.js";
import type { Node } from "../../layout/model.js";
import { endianRule } from "../../layout/queries.js";
import { isRepacked } from "../kinds/fields.js";
import { open, type Arguments } from "../open.js";
import { endOf, runtime, type Scope } from "../site.js";
import { lines } from "../text.js";

/** Whether flipping has to read the bytes, and so know their order. */
function flipReads(root: Node): boolean {
  return contains(root, (node) => {
    if (node.kind === "struct") return node.fields.some((field) => isRepacked(node, field));
    return node.kind === "tagged" || node.kind === "counted";
  });
}

/** Whether the size is read from bytes that flipping changes. */
export function isFlipRemembered(node: Node): boolean {
  return node.size === undefined && flipReads(node);
}

export function flip(node: Node, args: Arguments, scope: Scope): string {
  const reads = flipReads(node);
  const pass = endianRule(node) === "dynamic" ? "flip-dynamic" : "flip";
  const endian = endianRule(node) === "dynamic" && !reads ? 'endian ?? "native"' : args.endian;
  const { statements, site } = open("view", node, "bytes", { ...args, endian: "order" }, scope);
  const unknownOrder = `${runtime(site, "unsupported")}(${site.path}, "needs the byte order that its bytes are in now, as flip's third argument");`;
  const start = lines(
    pass === "flip-dynamic" && reads && `if (endian === undefined) ${unknownOrder}`,
    `const order = ${endian};`,
    statements,
  );
  if (!reads && node.size !== undefined) return lines(start, scope.emit.walk(node, site, pass));
  const copy = { ...site, data: "copy", at: "0", end: "copy.length" };
  const extent = `${site.data}, ${site.at}, ${endOf(node, site)}`;
  const edit = lines("(copy) => {", scope.emit.walk(node, copy, pass), "}");
  if (!isFlipRemembered(node)) return lines(start, `${runtime(site, "atomically")}(${extent}, ${edit});`);
  const measure = `(copy) => ${scope.emit.measure(node, copy)}`;
  const record = `"${identityOf(node)}", ${extent}, ${site.little}, ${site.path}`;
  return lines(start, `${runtime(site, "flipRecord")}(${record}, ${measure}, ${edit});`);
}
