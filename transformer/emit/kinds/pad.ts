import { UNDEFINED } from "../../code/expressions.js";
import type { PadNode } from "../../layout/model.js";
import { zero } from "../numbers.js";
import type { Kind } from "../types.js";
import { fixedOrRest } from "./sizing.js";

/** Padding has no value. Its struct zeroes it along with the gaps that alignment leaves. */
export const pad: Kind<PadNode> = {
  ...fixedOrRest,
  read: () => UNDEFINED,
  decode: () => UNDEFINED,
  prepare: ({ size }, _, place) => ({ size, commit: (address) => zero({ ...place, ...address }, size) }),
  walk: () => undefined,
};
