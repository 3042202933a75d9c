import { createHash } from "node:crypto";
import type { Node } from "./model.js";
import { contains } from "./queries.js";

// Change this when views or lists come to hold their state differently, so that older inlined code misses.
const REPRESENTATION = "1";

const shallowHashes = new WeakMap<Node, string>();
const identities = new WeakMap<Node, string>();

export function hash(text: string): string {
  return createHash("sha256").update(text).digest("base64url").slice(0, 12);
}

/** Covers everything in a node but the targets of its references. */
function shallowHash(node: Node): string {
  let result = shallowHashes.get(node);
  if (result === undefined) {
    const content = JSON.stringify(node, (_, value: unknown) => {
      if (typeof value === "bigint") return { bigint: String(value) };
      return value !== node && (value as Node | undefined)?.kind ? shallowHash(value as Node) : value;
    });
    shallowHashes.set(node, (result = hash(content)));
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
      contains(node, (inner) => {
        if (inner.kind === "ref") {
          reached.add(inner.target());
          parts.push(shallowHash(inner.target()));
        }
        return false;
      });
    }
    identities.set(root, (result = hash(parts.join())));
  }
  return result;
}
