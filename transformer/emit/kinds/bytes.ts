import { and, chain, choose, get, isInstance, op, sequence } from "../../code/expressions.js";
import { constant, declare } from "../../code/statements.js";
import type { BytesNode } from "../../layout/model.js";
import type { ExactItems } from "../exact-items.js";
import { probe, storeInteger } from "../numbers.js";
import { endOf, runtime, shift } from "../place.js";
import { staged } from "../staging.js";
import { borrowedOrStashed, NEVER_BORROWED } from "../stashing.js";
import type { Kind } from "../types.js";
import { fixedOrRest } from "./sizing.js";

// Addresses and hashes are held in variables between check and store, which saves a copy.
const HELD_IN_VARIABLES = 16;
const BYTES: ExactItems = { array: "Uint8Array", unit: 1, little: false };

export const bytes: Kind<BytesNode> = {
  ...fixedOrRest,

  read(node, place) {
    const span = runtime(place, "span", place.data, place.at, endOf(node, place));
    // On a buffer that is gone, this fails just as the inlined read of a single byte does.
    return node.size && place.backing === "view" && !place.known
      ? sequence([probe(place, node.size)], span)
      : span;
  },

  decode: (node, place) => runtime(place, "copy", place.data, place.at, endOf(node, place)),

  prepare({ size }, value, place, checks) {
    if (size === undefined || size > NEVER_BORROWED) {
      const stash = runtime(place, "stashBytes", value, size, place.path);
      return borrowedOrStashed(value, BYTES, stash, size, place, checks);
    }
    const take = runtime(place, "takeBytes", value, size, place.path);
    if (!size || size > HELD_IN_VARIABLES) return staged(take, size, place, checks);
    const given = place.scope.name("bytes");
    const held = Array.from({ length: size }, () => place.scope.name("b"));
    const isReady = and(isInstance(value, "Uint8Array"), op(get(value, "length"), "===", size));
    checks.push(
      constant(given, choose(isReady, value, take)),
      declare(
        "const",
        held.map((byte, i) => [byte, get(given, i)]),
      ),
    );
    return {
      size,
      commit: (address) =>
        chain(
          ",",
          held.map((byte, i) => storeInteger(shift({ ...place, ...address }, i), 1, byte)),
        ),
    };
  },

  walk: () => undefined,
};
