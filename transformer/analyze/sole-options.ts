import { refuseArgument, resolved, type Context } from "./context.js";
import { presentMembers } from "./symbols.js";
import type { WrittenType } from "./written-type.js";

/** Refuses a union of options, of which the checker would show only those that every member has. */
export function soleOptions(options: WrittenType, context: Context): WrittenType {
  const members = presentMembers(resolved(options, context));
  return members.length > 1 ? refuseArgument(context, "union of options", "one set of options") : options;
}
