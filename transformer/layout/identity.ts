import { createHash } from "node:crypto";
import { soleField, type Formula } from "./formula/terms.js";
import { holdsCycle, targetsIn } from "./graph.js";
import type { Node } from "./model.js";

// Change this when views or lists come to hold their state differently, so that older inlined code misses.
const REPRESENTATION = "1";

const shallowHashes = new WeakMap<Node, string>();
const identities = new WeakMap<Node, string>();

export function hash(text: string): string {
  return createHash("sha256").update(text).digest("base64url").slice(0, 12);
}

/** A formula that is one field is hashed as `field: name`, which is what compiled libraries hold. */
function hashedForm(node: Node): object {
  const { formula, ...others } = node as { formula?: Formula };
  const field = formula && soleField(formula);
  return field === undefined ? node : { ...others, field };
}

/** Covers everything in a node but the targets of its references. */
function shallowHash(root: Node): string {
  let result = shallowHashes.get(root);
  if (result === undefined) {
    // A child is replaced by its hash. One that holds a cycle has no hash yet. Every cycle has a struct, so those are
    // listed and their indices are used. The others are spelled out, as each use of a type makes nodes of its own.
    const numbers = new Map([[root, 0]]);
    const standIn = (key: string, value: unknown): unknown => {
      if (typeof value === "bigint") return { bigint: String(value) };
      const child = value as Node | undefined;
      if (key === "" || !child?.kind) return value;
      if (!holdsCycle(child)) return shallowHash(child);
      if (child.kind !== "struct") return hashedForm(child);
      return numbers.get(child) ?? numbers.set(child, numbers.size).get(child);
    };
    const parts: string[] = [];
    for (const [node] of numbers) parts.push(JSON.stringify(hashedForm(node), standIn));
    shallowHashes.set(root, (result = hash(parts.join())));
  }
  return result;
}

/** Follows no reference, so it may be asked while their targets are still being analysed. */
export function isStoredAlike(a: Node, b: Node): boolean {
  return a === b || shallowHash(a) === shallowHash(b);
}

/** A hash of a layout's whole content, names included. Views with equal identities behave alike. */
export function identityOf(root: Node): string {
  let result = identities.get(root);
  if (result === undefined) {
    const reached = new Set([root]);
    const parts = [REPRESENTATION, shallowHash(root)];
    for (const node of reached) {
      for (const target of targetsIn(node)) {
        reached.add(target());
        parts.push(shallowHash(target()));
      }
    }
    identities.set(root, (result = hash(parts.join())));
  }
  return result;
}
