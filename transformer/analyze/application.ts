// Tells which of nocopy's field types a type is. Most carry a mark that the checker can read, such as the
// `Field<["Str", 8, "utf8"]>` of `Str<8>`. A literal carries none, so there only the syntax can tell.
import type { TS } from "../compiler.js";
import { outermostModifier } from "./modifiers.js";
import { isResolved, ownName, specOf, typeArguments } from "./symbols.js";
import { isReference, TypeReader, type SpelledType, type WrittenType } from "./written-type.js";

/** One of nocopy's field types, and its arguments. */
export interface Application {
  readonly name: string;
  readonly args: readonly WrittenType[];
}

interface Tools {
  readonly checker: TS.TypeChecker;
  readonly reader: TypeReader;
}

/** What the syntax says, where it is a reference such as `Enum<Kind, u8>`. */
interface Spelling {
  readonly symbol: TS.Symbol | undefined;
  /** Present if the type that it names is one of nocopy's. */
  readonly ownName: string | undefined;
  readonly args: readonly TS.TypeNode[];
}

const MODIFIERS = new Set(["Big", "Little", "Wrapping", "NonZero", "Option", "Unalign"]);

function spellingOf({ node }: SpelledType, { checker, reader }: Tools): Spelling {
  const reference = node && isReference(node) ? node : undefined;
  const symbol = reference && reader.symbolOf(reference);
  return { symbol, ownName: ownName(checker, symbol), args: reference?.typeArguments ?? [] };
}

/** An `Open` is a union of its known values, which have no mark, and one member that has. */
function specOfOpen(checker: TS.TypeChecker, type: TS.Type): TS.Type | undefined {
  const others = type.isUnion() ? type.types.filter((member) => !member.isLiteral()) : [];
  const spec = others.length === 1 ? specOf(checker, others[0], "~field") : undefined;
  const name = spec && typeArguments(checker, spec).at(0);
  return name?.isStringLiteral() && name.value === "Open" ? spec : undefined;
}

/** The name and arguments in the mark of the outermost modifier, or else in that of the field type itself. */
function markOf(type: TS.Type, { checker }: Tools): { name: string; args: TS.Type[] } | undefined {
  const spec =
    outermostModifier(checker, type) ?? specOf(checker, type, "~field") ?? specOfOpen(checker, type);
  // A spec is a bare name, as in `Field<"u8">`, or a tuple that starts with one.
  const [name, ...args] = spec && !spec.isStringLiteral() ? typeArguments(checker, spec) : [spec];
  return name?.isStringLiteral() ? { name: name.value, args: args as TS.Type[] } : undefined;
}

/** `Const<1, u8>` or `Enum<Kind, u8>`, which the checker knows as just `1` or `Kind`. */
function literalApplication(
  { type, bindings }: SpelledType,
  spelling: Spelling,
  { reader }: Tools,
): Application | undefined {
  const { ownName: name, args } = spelling;
  if ((name !== "Const" && name !== "Enum") || args.length !== 2) return undefined;
  // In a generic declaration the syntax may name a type parameter, which the checker has already filled in.
  const value = isResolved(type) ? { type, bindings } : reader.of(args[0], bindings);
  return { name, args: [value, reader.of(args[1], bindings)] };
}

/** A modifier that is written but has left no mark, as none does on a literal: `Big<Const<1, u16>>`. */
function unmarkedModifier(
  { type, bindings }: SpelledType,
  spelling: Spelling,
  { reader }: Tools,
): Application | undefined {
  const { ownName: name, args } = spelling;
  if (name === undefined || !MODIFIERS.has(name) || args.length === 0) return undefined;
  const inner = reader.of(args[0], bindings);
  return { name, args: [isResolved(type) ? { ...inner, type } : inner] };
}

export function applicationOf(spelled: SpelledType, tools: Tools): Application | undefined {
  const spelling = spellingOf(spelled, tools);
  const literal = literalApplication(spelled, spelling, tools);
  if (literal) return literal;
  const mark = markOf(spelled.type, tools);
  const modifier = spelling.ownName === mark?.name ? undefined : unmarkedModifier(spelled, spelling, tools);
  if (modifier || !mark) return modifier;
  // The arguments in the syntax belong to the mark only if both name the same type.
  const isSpelledAsMarked = (spelling.ownName ?? spelling.symbol?.name) === mark.name;
  const args = tools.reader.argumentsOf(
    isSpelledAsMarked ? spelled : { ...spelled, node: undefined },
    mark.args,
  );
  return { name: mark.name, args };
}
