// What follows from a type's description alone: its TypeScript text, its parts and its size.
// A length is `{ fixed }`, `{ formula, solves }`, `{ prefix }`, `{ until }`, `{ isRest }` or `{ isTerminated }`.
import { print, reads } from "./formula.js";

const quote = (formula) => JSON.stringify(print(formula));

function spellLength({ fixed, formula, prefix, until }) {
  if (formula) return quote(formula);
  if (until) return `Until<${quote(until)}>`;
  return prefix ? spell(prefix) : String(fixed);
}

function restricted({ values, offered, isBoolean }, storage) {
  if (isBoolean || !(values ?? offered)) return storage;
  const union = (values ?? offered).map((value) => (typeof value === "string" ? `"${value}"` : value));
  return `${offered ? "Open" : values.length === 1 ? "Const" : "Enum"}<${union.join(" | ")}, ${storage}>`;
}

function spellNumber({ bits, signed, isBitField, isBoolean, form }) {
  if (isBoolean) return isBitField ? "Flag" : "bool";
  const isWhole = !isBitField && bits % 8 === 0;
  const plain = isWhole ? `${signed ? "i" : "u"}${bits}` : `${signed ? "SignedBits" : "Bits"}<${bits}>`;
  return form ? `Varint<${plain}, "${form}">` : plain;
}

const SPELLINGS = {
  number: (type) => restricted(type, spellNumber(type)),
  text: ({ length, encoding, ...type }) =>
    restricted(
      type,
      length.isTerminated ? `CStr<"${encoding}">` : `Str<${spellLength(length)}, "${encoding}">`,
    ),
  octets: ({ length }) => `Bytes<${spellLength(length)}>`,
  pad: ({ length }) => `Pad<${spellLength(length)}>`,
  list: ({ inner, length }) => `List<${spell(inner)}, ${spellLength(length)}>`,
  sized: ({ inner, length }) => `Sized<${spell(inner)}, ${spellLength(length)}>`,
  if: ({ inner, formula }) => `If<${quote(formula)}, ${spell(inner)}>`,
  switch: ({ cases, formula }) =>
    `Switch<${quote(formula)}, { ${cases.map(([key, type]) => `${key}: ${spell(type)}`).join("; ")} }>`,
  at: ({ inner, formula, from }) => `At<${spell(inner)}, ${quote(formula)}, "${from}">`,
  option: ({ inner }) => `Option<${spell(inner)}>`,
  order: ({ inner, little }) => `${little ? "Little" : "Big"}<${spell(inner)}>`,
  tuple: ({ members }) => `[${members.map(spell).join(", ")}]`,
  union: ({ members }) => `(${members.map(spell).join(" | ")})`,
  struct: ({ name }) => name,
};

export const spell = (type) => SPELLINGS[type.kind](type);

export function declare({ name, endian, bitOrder, fields }) {
  const lines = fields.map(
    ({ key, type, isOptional }) => `  ${key}${isOptional ? "?" : ""}: ${spell(type)};\n`,
  );
  const options = bitOrder ? `, { bitOrder: "${bitOrder}" }` : "";
  return `interface ${name} extends NoCopy<"${endian}"${options}> {\n${lines.join("")}}`;
}

function partsOf({ inner, members, cases, fields }) {
  return (
    members ?? cases?.map(([, type]) => type) ?? fields?.map(({ type }) => type) ?? (inner ? [inner] : [])
  );
}

/** A type and those within it, each once. Types for which `isClosed` holds are not entered. */
export function typesIn(root, isClosed = () => false) {
  const found = new Set([root]);
  for (const type of found) if (!isClosed(type)) partsOf(type).forEach((part) => found.add(part));
  return [...found];
}

export const formulaOf = (type) => type.formula ?? type.length?.formula ?? type.length?.until;

/** Whether an item reads the `$index` of the list that holds it. */
export function readsIndex(item) {
  return typesIn(item, ({ kind }) => kind === "list").some(
    (type) => formulaOf(type) && !type.length?.until && reads(formulaOf(type), "$index"),
  );
}

/** `NaN` if the size varies. */
export function fixedSize(type) {
  const { kind, length, inner } = type;
  if (kind === "number") return type.form ? NaN : type.bits / 8;
  if (kind === "at") return 0;
  if (kind === "if" || kind === "switch") return NaN;
  if (length)
    return length.fixed === undefined ? NaN : length.fixed * (kind === "list" ? fixedSize(inner) : 1);
  const sizes = partsOf(type).map(fixedSize);
  if (kind === "union") return sizes.every((size) => size === sizes[0]) ? sizes[0] : NaN;
  return sizes.reduce((sum, size) => sum + size, kind === "option" ? 1 : 0);
}

export const isConst = (type) => type.values?.length === 1;
