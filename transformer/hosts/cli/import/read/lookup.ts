// What the names of types, enums and encodings stand for.
import type { Encoding } from "../../../../layout/model.js";
import { refuse, within } from "../refusal.js";
import { parseTypeReference, type Expression } from "./expression.js";
import type { EnumDef, Field, Order, TypeDef, Use } from "./model.js";

/** A number has an `order` only if its name gives one. */
export type Base =
  | { readonly is: "bytes" }
  | { readonly is: "text"; readonly isTerminated: boolean }
  | { readonly is: "integer"; readonly bits: number; readonly isSigned: boolean; readonly order?: Order }
  | { readonly is: "float"; readonly bits: number; readonly order?: Order }
  | { readonly is: "bits"; readonly bits: number; readonly order: Order }
  | { readonly is: "struct"; readonly type: TypeDef; readonly args: readonly Expression[] };

const ORDERS = new Map<string | undefined, Order>([
  ["be", "big"],
  ["le", "little"],
]);

function enclosing(type: TypeDef): TypeDef[] {
  return [type, ...(type.outer ? enclosing(type.outer) : [])];
}

/** Looks in the type itself, then in those around it, then among the imports. */
export function findType(path: readonly string[], from: TypeDef): TypeDef | undefined {
  const [first, ...others] = path;
  const imported = new Set([from.description]);
  for (const description of imported) for (const each of description.imports) imported.add(each);
  const starts = [
    ...enclosing(from).map((each) => each.types.get(first)),
    ...[...imported].map(({ root }) => (root.name === first ? root : undefined)),
  ];
  return starts.map((start) => others.reduce((type, name) => type?.types.get(name), start)).find(Boolean);
}

export function findEnum(path: readonly string[], from: TypeDef): EnumDef {
  const owners = path.length > 1 ? [findType(path.slice(0, -1), from)] : enclosing(from);
  const found = owners.map((owner) => owner?.enums.get(path.at(-1)!)).find(Boolean);
  return found ?? refuse(`the enum '${path.join("::")}' is not declared`);
}

export function enumOf({ enum: name, owner }: Field): EnumDef | undefined {
  return name && within(name.at, undefined, () => findEnum(name.text.split("::"), owner));
}

export function builtInType(name: string, from: TypeDef): Base | undefined {
  if (name === "str" || name === "strz") return { is: "text", isTerminated: name === "strz" };
  const match = /^([us](?=[1248](?:[bl]e)?$)|f(?=[48](?:[bl]e)?$)|b)(\d+)([bl]e)?$/.exec(name);
  if (!match) return undefined;
  const [, letter, digits, suffix] = match;
  const [count, order] = [Number(digits), ORDERS.get(suffix)];
  if (letter === "f") return { is: "float", bits: count * 8, order };
  if (letter !== "b") return { is: "integer", bits: count * 8, isSigned: letter === "s", order };
  if (count < 1 || count > 64) refuse(`${name} is not from 1 to 64 bits wide`);
  return { is: "bits", bits: count, order: order ?? from.bitEndian };
}

function resolve(text: string, from: TypeDef): Base {
  const builtIn = builtInType(text.trim(), from);
  if (builtIn) return builtIn;
  const { path, args } = parseTypeReference(text);
  const name = path.join("::");
  const type = findType(path, from) ?? refuse(`the type '${name}' is opaque: no description declares it`);
  if (args.length !== type.params.length)
    refuse(`'${name}' has ${type.params.length} parameters, but is given ${args.length}`);
  return { is: "struct", type, args };
}

const bases = new WeakMap<Use, Base>();

export function baseOf(use: Use): Base {
  const { type, field } = use;
  if (!type) return { is: "bytes" };
  if (!bases.has(use))
    bases.set(
      use,
      within(type.at, undefined, () => resolve(type.text, field.owner)),
    );
  return bases.get(use)!;
}

/** The type that is used, if it is one of the description's. Faults are left to whatever translates its field. */
export function structOf({ type, field }: Use): TypeDef | undefined {
  const path = type?.text
    .split("(")[0]
    .split("::")
    .map((name) => name.trim());
  return path && !/^([usfb]\d+([bl]e)?|strz?)$/.test(path[0]) ? findType(path, field.owner) : undefined;
}

const ENCODINGS: readonly (readonly [RegExp, Encoding, Order?])[] = [
  [/^utf8$/, "utf8"],
  // Real files have other bytes in their ASCII fields, and Kaitai's JavaScript runtime reads those as Latin-1.
  [/^((us)?ascii|iso88591|latin1|l1)$/, "latin1"],
  [/^utf16le$/, "utf16", "little"],
  [/^utf16be$/, "utf16", "big"],
];

export function encodingNamed(name: string): [encoding: Encoding, order?: Order] {
  const plain = name.toLowerCase().replace(/[-_]/g, "");
  const [, ...found] =
    ENCODINGS.find(([pattern]) => pattern.test(plain)) ??
    refuse(`the encoding ${name} is none of ASCII, UTF-8, ISO-8859-1, UTF-16LE and UTF-16BE`);
  return found;
}

export function encodingOf(field: Field): [encoding: Encoding, order?: Order] {
  const { text, at } = field.encoding ?? field.owner.encoding ?? refuse("text has no encoding");
  return within(at, undefined, () => encodingNamed(text));
}
