import { ts, type TS } from "../compiler.js";
import { fault } from "../diagnostics.js";
import type { Rules } from "../layout/arrange.js";
import type { Format, Literal, Node } from "../layout/model.js";
import { refuse } from "./problem.js";
import { isNullish, membersOf, partsOf, presentMembers, typeOfProperty } from "./symbols.js";
import type { WrittenType, TypeReader } from "./written-type.js";

/** Where a type is being analysed. */
export interface Context {
  readonly checker: TS.TypeChecker;
  readonly reader: TypeReader;
  /** The field or type argument, for diagnostics to point at, and its name in them. */
  readonly at: TS.Node;
  readonly path: string;
  /** The enclosing struct's C rules, which its tuples and options follow. */
  readonly c?: Rules["c"];
  readonly depth: number;
  /** How many of the types around this one may end a recursion. */
  readonly guards: number;
  /** The names of the struct's fields before this one. */
  readonly earlier?: ReadonlySet<string>;
  analyze(written: WrittenType, context: Context): Node;
  /** Runs a whole analysis, as often as it takes to get the sizes of structs that hold themselves right. */
  settle(analyze: () => Node): Node;
}

export function analyzeInner(written: WrittenType, context: Context): Node {
  return context.analyze(written, { ...context, depth: context.depth + 1 });
}

/** The context of what may be the struct itself. */
export function guarded(context: Context): Context {
  return { ...context, guards: context.guards + 1 };
}

export function refuseArgument(context: Context, what: string, expected: string): never {
  return refuse(context.at, fault("bad-argument", context.path, what, expected));
}

/** An argument's type, which must not depend on a type parameter. */
export function resolved(written: WrittenType, context: Context): TS.Type {
  const { type } = context.reader.substitute(written);
  const open = membersOf(type)
    .flatMap(partsOf)
    .find((part) => part.flags & ts.TypeFlags.InstantiableNonPrimitive);
  if (open) refuse(context.at, fault("unresolved-type", context.path, context.checker.typeToString(open)));
  return type;
}

export function literalOf(type: TS.Type, checker: TS.TypeChecker): Literal | undefined {
  // A modifier around an `Enum` leaves its members in intersections.
  const [part] = partsOf(type);
  if (part.isStringLiteral() || part.isNumberLiteral()) return part.value;
  if (part.flags & ts.TypeFlags.BooleanLiteral) return checker.typeToString(part) === "true";
  if (!(part.flags & ts.TypeFlags.BigIntLiteral)) return undefined;
  const { negative, base10Value } = (part as TS.BigIntLiteralType).value;
  return BigInt(base10Value) * (negative ? -1n : 1n);
}

/** Each member of a union of literals; `undefined` for a member that is none. */
export function literalsOf(written: WrittenType, context: Context): (Literal | undefined)[] {
  return presentMembers(resolved(written, context)).map((member) => literalOf(member, context.checker));
}

export function soleLiteral(written: WrittenType, context: Context): Literal | undefined {
  const values = literalsOf(written, context);
  return values.length === 1 ? values[0] : undefined;
}

export function wholeNumber(written: WrittenType, what: string, context: Context): number {
  const value = soleLiteral(written, context);
  const isWhole = typeof value === "number" && Number.isInteger(value) && value >= 0;
  return isWhole ? value : refuseArgument(context, what, "one whole number literal");
}

/** One property of an options type, which must be absent or one of `choices`. */
export function choice<T extends Literal>(
  options: WrittenType,
  name: string,
  choices: readonly T[],
  context: Context,
): T | undefined {
  const type = typeOfProperty(context.checker, resolved(options, context), name);
  if (!type || isNullish(type)) return undefined;
  const value = soleLiteral({ ...options, type }, context) as T;
  if (choices.includes(value)) return value;
  const expected = choices.map((each) => JSON.stringify(each)).join(", ");
  return refuse(context.at, fault("bad-option", context.path, name, `one of ${expected}`));
}

/** `indices010` lists the index widths that version 0.10 has for this kind of table; the first is its default. */
export function formatOf(
  options: WrittenType,
  indices010: readonly Format["index"][],
  context: Context,
): Format {
  const version = choice(options, "version", ["0.10", "0.11"] as const, context) ?? "0.11";
  const indices = version === "0.10" ? indices010 : ([16, 8, 32] as const);
  return { version, index: choice(options, "index", indices, context) ?? indices[0] };
}
