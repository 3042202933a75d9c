import type { PadNode } from "../../layout/model.js";
import type { Kind } from "../site.js";

/** Padding has no value. Its struct zeroes it along with the gaps that alignment leaves. */
export const pad: Kind<PadNode> = { read: () => "undefined" };
