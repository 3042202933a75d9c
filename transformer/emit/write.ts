// Whole writes, put together from a kind's checks and stores.
import type { Node } from "../layout/model.js";
import { isScalar } from "../layout/traits.js";
import { probe } from "./numbers.js";
import { writeScalar } from "./scalars.js";
import { enter, runtime, type Site } from "./site.js";
import { distance, lines } from "./text.js";

/** Statements that overwrite the value at `site` with `value`, keeping its size, or else change nothing. */
export function writeInPlace(type: Node, value: string, outer: Site): string {
  const [node, site] = enter(type, outer);
  if (isScalar(node)) return `${writeScalar(node, site, value)};`;
  const checks: string[] = [];
  const prepared = site.scope.emit.prepare(node, value, site, checks);
  const { size, count } = prepared;
  const stored = distance(site.at, site.end);
  const keepsCount = `${runtime(site, "range")}(${site.path}, ${value}, ${site.count} + " items, as its length field says")`;
  return lines(
    ...checks,
    node.size === undefined &&
      `if (${size} !== ${stored}) ${runtime(site, "resized")}(${site.path}, ${size}, ${stored});`,
    site.count && `if (${count} !== ${site.count}) ${keepsCount};`,
    node.size !== 0 && `${node.size === undefined ? `if (${size} > 0) ` : ""}${probe(site, size)};`,
    prepared.commit({ backing: site.backing, data: site.data, at: site.at, known: "present" }),
  );
}

/** Statements that check `value`, store it in new bytes and return them. */
export function writeNew(node: Node, value: string, site: Site, size?: number): string {
  const checks: string[] = [];
  const prepared = site.scope.emit.prepare(node, value, site, checks, "unrolled");
  return lines(
    ...checks,
    `const data = new Uint8Array(${size ?? prepared.size});`,
    prepared.commit({ backing: "bytes", data: "data", at: "0", known: "zero" }),
    "return data;",
  );
}
