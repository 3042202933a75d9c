import type { Formula } from "../layout/formula/terms.js";
import type { Node } from "../layout/model.js";
import { applicationOf } from "./application.js";
import { analyzeInner, refuseArgument, resolved, soleLiteral, wholeNumber, type Context } from "./context.js";
import { formulaOf } from "./formulas.js";
import { isLengthType } from "./scalar-types.js";
import { isNullish, membersOf } from "./symbols.js";
import type { WrittenType } from "./written-type.js";

/** A number, a formula, the type of a prefix, or nothing for the rest. */
export function analyzeLength(length: WrittenType, context: Context): number | Formula | Node | undefined {
  const choices = membersOf(resolved(length, context));
  if (choices.every(isNullish)) return undefined;
  if (choices.some(isNullish)) refuseArgument(context, "length", "one length, or none for the rest");
  const given = soleLiteral(length, context);
  if (typeof given === "number") return wholeNumber(length, "length", context);
  if (typeof given === "string") return formulaOf(length, context);
  const prefix = applicationOf(context.reader.spellOut(length), context) && analyzeInner(length, context);
  if (prefix && isLengthType(prefix)) return prefix;
  return refuseArgument(
    context,
    "length",
    "a number literal, a formula such as an earlier field's name, or an integer type if the length is stored just before the data",
  );
}
