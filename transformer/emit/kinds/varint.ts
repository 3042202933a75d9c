import { and, assign, call, choose, name, op, sequence } from "../../code/expressions.js";
import { when } from "../../code/statements.js";
import type { Expr } from "../../code/tree.js";
import type { VarintNode, WholeNode } from "../../layout/model.js";
import { isBigint, rangeOf, widthOf } from "../../layout/numbers.js";
import { expectation } from "../../layout/traits.js";
import { literal } from "../formulas/arithmetic.js";
import { refuseStored } from "../magic.js";
import { runtime } from "../place.js";
import { checkScalar } from "../scalar-access.js";
import { stashed } from "../stashing.js";
import type { Kind, Place } from "../types.js";
import { overwrite } from "../write.js";
import { loadVarint, measureVarint } from "./short-varint.js";
import { fixedOrRest } from "./sizing.js";

const QUIC_BITS = 62;

/** The type of the values that it can store. */
function storable({ type, encoding }: VarintNode): WholeNode {
  return encoding === "quic" && widthOf(type) > QUIC_BITS
    ? { ...type, kind: "bits", width: QUIC_BITS }
    : type;
}

function read(node: VarintNode, place: Place): Expr {
  const { type } = node;
  const value = place.scope.temp();
  const [min, max] = rangeOf(type).map((bound) => literal(bound).code);
  const isValid = and(
    !type.signed || op(value, ">=", min),
    op(value, "<=", max),
    !type.nonZero || op(value, "!==", 0),
  );
  const stored = loadVarint(node, place);
  const converted = isBigint(type) ? call(name("BigInt"), value) : value;
  return choose(
    sequence([assign(value, stored)], isValid),
    converted,
    refuseStored(place, value, 0, expectation(type)),
  );
}

export const varint: Kind<VarintNode> = {
  ...fixedOrRest,

  read,

  decode: read,

  prepare(node, value, place, checks) {
    checks.push(checkScalar(storable(node), place, value));
    return stashed(
      runtime(place, "stashVarint", value, node.encoding, node.type.signed),
      undefined,
      place,
      checks,
    );
  },

  // What is stored may be longer than its shortest form, and can still be given its own value.
  write(node, value, place) {
    const isSame = op(runtime(place, "narrow", value), "===", loadVarint(node, place));
    return [
      checkScalar(storable(node), place, value),
      when(isSame, undefined, overwrite(node, value, place)),
    ];
  },

  measure: measureVarint,

  walk: (node, place, pass) => pass === "validate" && read(node, place),
};
