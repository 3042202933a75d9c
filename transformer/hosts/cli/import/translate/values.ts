// The type of one value: a number, bytes, text or a struct, within any size or terminator.
import { evaluateNumber } from "../formulas/evaluate.js";
import { plain, showInteger, type Term } from "../formulas/terms.js";
import { baseOf, encodingOf, enumOf, type Base } from "../read/lookup.js";
import type { Field, Order, Use } from "../read/model.js";
import { refuse } from "../refusal.js";
import { bitPlanOf, isWholeBytes } from "./bits.js";
import { endsStream, environmentAt, type Point } from "./context.js";
import { formula, literal, own, quote, UNDEFINED, type Struct, type Type } from "./declarations.js";

/** A point in a struct that is being built. */
export interface Place extends Point {
  readonly struct: Struct;
  /** The type of the struct that a use names. */
  readonly typeOfStruct: (place: Place, use: Use, base: Base & { is: "struct" }) => Type;
}

export type Whole = Base & { is: "integer" | "bits" };

/** A larger constant is written as a formula, since it could take a layout past its limit. */
const LARGEST_FIXED = 2n ** 24n;

export function lengthOf(term: Term): Type {
  if (typeof term.value !== "bigint" || term.value > LARGEST_FIXED) return formula(term);
  return term.value < 0n ? refuse(`its length is ${term.value}`) : literal(plain(term).text);
}

function inOrder(type: Type, order: Order | undefined, { struct }: Place): Type {
  const declared = struct.type.endian;
  const wanted = order ?? declared ?? refuse("it has no byte order: add le or be, or meta.endian");
  if (wanted !== "big" && wanted !== "little") return type;
  return wanted === struct.endian ? type : own(wanted === "big" ? "Big" : "Little", type);
}

export function rangeOf(base: Whole): [min: bigint, max: bigint] {
  const count = 2n ** BigInt(base.bits);
  return base.is === "integer" && base.isSigned ? [-count / 2n, count / 2n - 1n] : [0n, count - 1n];
}

export function storageOf(base: Whole, place: Place): Type {
  const { field } = place;
  if (bitPlanOf(field.owner).fields.has(field)) return own("Bits", literal(base.bits));
  if (!isWholeBytes(base.bits)) refuse("a bit field cannot be an instance or the case of a switch");
  const type = own(`${base.is === "integer" && base.isSigned ? "i" : "u"}${base.bits}`);
  return base.bits === 8 ? type : inOrder(type, base.order, place);
}

export function isSafe(value: bigint): boolean {
  return Number.isSafeInteger(Number(value));
}

/** Whether an `Open` can have the field's enum. If not, the field is a plain number. */
export function fitsEnum(field: Field, base: Whole): boolean {
  const [min, max] = rangeOf(base);
  const members = enumOf(field)?.members ?? [];
  return members.length > 0 && members.every(({ value }) => value >= min && value <= max && isSafe(value));
}

function wholeType(base: Whole, place: Place): Type {
  const { field } = place;
  const storage = storageOf(base, place);
  if (fitsEnum(field, base))
    return own(field.valid?.inEnum ? "Enum" : "Open", { is: "enum", enumeration: enumOf(field)! }, storage);
  return base.bits === 1 && !field.enum ? own("Flag") : storage;
}

export function textOf(length: Type | undefined, encoding: string): Type {
  if (encoding !== "utf8") return own("Str", length ?? UNDEFINED, literal(quote(encoding)));
  return length ? own("Str", length) : own("Str");
}

export function constantOf(bytes: readonly number[]): Type {
  if (bytes.length === 0) return own("Bytes", literal(0));
  const storage = textOf(literal(bytes.length), bytes.every((byte) => byte < 128) ? "utf8" : "latin1");
  return own("Const", literal(quote(Buffer.from(bytes).toString("latin1"))), storage);
}

function byteLiteral(byte: number): Type {
  return literal(showInteger(BigInt(byte), byte > 9));
}

function upTo(place: Place, terminator: number, unit: number): Type {
  const { size, include, consume, eosError } = place.field;
  // Within a size, a terminator may be missing, and what follows it is skipped anyway.
  const isLeft = !consume && !size;
  if (include && isLeft) refuse("a terminator cannot be both included and left for the next field");
  if (include && !size && unit === 1 && !endsStream(place))
    refuse(
      "Kaitai's JavaScript runtime skips a byte after an included terminator, so what follows has no agreed start",
    );
  const options = [
    ...(include || isLeft ? [`terminator: "${include ? "keep" : "leave"}"`] : []),
    ...(size || !eosError ? ["optional: true"] : []),
  ];
  const end = byteLiteral(terminator);
  return options.length > 0 ? own("UpTo", end, literal(`{ ${options.join("; ")} }`)) : own("UpTo", end);
}

/** The length that `size` gives. Undefined for the rest. */
export function sizeOf(place: Place): Type | undefined {
  const { size } = place.field;
  return typeof size === "object" ? lengthOf(evaluateNumber(size, environmentAt(place))) : undefined;
}

/** The lengths that cut a value's bytes, from outside in. Undefined is the rest. */
export function cutsOf(place: Place, terminator = place.field.terminator, unit = 1): (Type | undefined)[] {
  const { field } = place;
  const inner = terminator === undefined ? [] : [upTo(place, terminator, unit)];
  if (!field.size) return inner;
  const size = sizeOf(place);
  // Where the value ends at the first of these bytes, it makes no difference that the last are stripped.
  const isPadded = field.padRight !== undefined && (field.padRight !== field.terminator || field.include);
  if (!isPadded) return [size, ...inner];
  return [own("Padded", size ?? UNDEFINED, byteLiteral(field.padRight)), ...inner];
}

export function sized(content: Type, cuts: readonly (Type | undefined)[]): Type {
  return cuts.reduceRight<Type>((inner, cut) => own("Sized", inner, cut ?? UNDEFINED), content);
}

export function bytesOf(cuts: readonly (Type | undefined)[]): Type {
  if (cuts.length === 0) refuse("it has no type, size or terminator");
  const last = cuts.at(-1);
  return sized(last ? own("Bytes", last) : own("Bytes"), cuts.slice(0, -1));
}

function textType(isTerminated: boolean, place: Place): Type {
  const { field } = place;
  const [encoding, order] = encodingOf(field);
  const unit = encoding === "utf16" ? 2 : 1;
  const ordered = (type: Type): Type => (order ? inOrder(type, order, place) : type);
  const terminator = field.terminator ?? (isTerminated ? 0 : undefined);
  const cuts = cutsOf(place, terminator, field.terminator === undefined ? unit : 1);
  if (cuts.length === 0) refuse("its text has no size or terminator");
  const [first, last] = [cuts[0], cuts.at(-1)];

  // In UTF-16 a terminator that is given, and any padding, are single bytes.
  const endsAtUnit = terminator !== undefined && (unit === 1 || field.terminator === undefined);
  if (endsAtUnit && terminator === 0 && !field.include) {
    if (!field.size && field.consume && field.eosError)
      return ordered(encoding === "utf8" ? own("CStr") : own("CStr", literal(quote(encoding))));
    const size = unit === 1 && field.padRight === 0 ? sizeOf(place) : first;
    if (size?.is === "literal" && Number(size.text) % unit === 0) return ordered(textOf(size, encoding));
  }
  if (unit === 2 && !endsAtUnit && last?.is === "own")
    return sized(ordered(textOf(undefined, encoding)), cuts);
  // With a number for its length, text would end at its first NUL.
  const length = last?.is === "literal" ? literal(quote(last.text)) : last;
  return sized(ordered(textOf(length, encoding)), cuts.slice(0, -1));
}

export function valueType(use: Use, place: Place): Type {
  const base = baseOf(use);
  switch (base.is) {
    case "integer":
    case "bits":
      return wholeType(base, place);
    case "float":
      return inOrder(own(`f${base.bits}`), base.order, place);
    case "bytes":
      return bytesOf(cutsOf(place));
    case "text":
      return textType(base.isTerminated, place);
    case "struct":
      return sized(place.typeOfStruct(place, use, base), cutsOf(place));
  }
}
