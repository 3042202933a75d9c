// The lengths `UpTo` and `Padded`.
import { fault } from "../diagnostics.js";
import type { Formula } from "../layout/formula/terms.js";
import type { Delimiter, Node, SizedNode, Terminator } from "../layout/model.js";
import * as nodes from "../layout/nodes.js";
import { applicationOf } from "./application.js";
import { choice, refuseArgument, resolved, soleLiteral, type Context } from "./context.js";
import { analyzeLength } from "./lengths.js";
import { refuse } from "./problem.js";
import { soleOptions } from "./sole-options.js";
import type { WrittenType } from "./written-type.js";

type Unit = Delimiter["unit"];

function highest(unit: Unit): number {
  return 256 ** unit - 1;
}

function isUnit(value: unknown, unit: Unit): value is number {
  return Number.isInteger(value) && (value as number) >= 0 && (value as number) <= highest(unit);
}

function terminatorOf([end, given]: readonly WrittenType[], unit: Unit, context: Context): Terminator {
  const value = soleLiteral(end, context);
  const units = typeof value === "string" ? value.split("").map((each) => each.charCodeAt(0)) : [value];
  if (units.length === 0 || !units.every((each) => isUnit(each, unit))) {
    const expected = `one number from 0 to ${highest(unit)}, or one string of such characters that is not empty`;
    return refuseArgument(context, "terminator", expected);
  }
  const options = soleOptions(given, context);
  for (const { name } of resolved(options, context).getProperties())
    if (name !== "terminator" && name !== "optional")
      refuse(context.at, fault("bad-option", context.path, name, "only `terminator` and `optional`"));
  return {
    units,
    unit,
    use: choice(options, "terminator", ["skip", "keep", "leave"] as const, context) ?? "skip",
    isOptional: choice(options, "optional", [true, false], context) ?? false,
  };
}

function paddingOf(written: WrittenType, unit: Unit, context: Context): Delimiter {
  const value = soleLiteral(written, context);
  return isUnit(value, unit)
    ? { units: [value], unit }
    : refuseArgument(context, "padding", `one number from 0 to ${highest(unit)}`);
}

/** Refuses a fixed length that the content cannot fit. */
export function requireRoom(
  content: Node,
  length: number | Formula | Node | undefined,
  context: Context,
): void {
  if (typeof length === "number" && length < content.minSize)
    refuseArgument(context, "size", `at least the ${content.minSize} bytes that ${content.name} takes`);
}

/** `content` within this length, if that is an `UpTo` or a `Padded`. */
export function analyzeDelimited(
  content: Node,
  written: WrittenType,
  unit: Unit,
  nameOf: nodes.Naming,
  context: Context,
): SizedNode | undefined {
  const { name, args = [] } = applicationOf(context.reader.spellOut(written), context) ?? {};
  if (name === "UpTo") return nodes.terminated(content, terminatorOf(args, unit, context), nameOf);
  if (name !== "Padded") return undefined;
  const length = analyzeLength(args[0], context);
  requireRoom(content, length, context);
  if (typeof length === "number" && length % unit !== 0)
    refuseArgument(context, "length", "an even number of bytes for UTF-16");
  return nodes.padded(content, length, paddingOf(args[1], unit, context), nameOf);
}
