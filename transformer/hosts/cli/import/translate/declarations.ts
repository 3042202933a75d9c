// The interfaces that are to be written, as a graph. Structs have no names yet.
import type { Term } from "../formulas/terms.js";
import type { EnumDef, EnumMember, Field, Order, TypeDef } from "../read/model.js";

export interface Case {
  /** As it is written, unless it is the member of an enum. */
  readonly key: string | EnumMember;
  readonly type: Type;
}

export type Type =
  /** One of nocopy's. */
  | { readonly is: "own"; name: string; args: Type[] }
  | { readonly is: "literal"; readonly text: string }
  | { readonly is: "formula"; readonly term: Term }
  | { readonly is: "cases"; readonly cases: readonly Case[] }
  | { readonly is: "enum"; readonly enumeration: EnumDef }
  | { readonly is: "struct"; readonly struct: Struct };

export interface Member {
  readonly name: string;
  readonly type: Type;
  /** Absent for an `Assert` and for bits that fill a byte. */
  readonly field?: Field;
}

/** A type of the description may become several, as its parameters and surroundings differ. */
export interface Struct {
  readonly type: TypeDef;
  readonly endian: Order | "dynamic";
  readonly bitOrder?: "msb" | "lsb";
  readonly members: Member[];
}

export const UNDEFINED = literal("undefined");

export function own(name: string, ...args: Type[]): Type {
  return { is: "own", name, args };
}

export function literal(text: string | number): Type {
  return { is: "literal", text: String(text) };
}

/** A string literal, with nothing in it that a reader could not see. */
export function quote(text: string): string {
  const escape = (unit: string): string => {
    const hex = unit.charCodeAt(0).toString(16);
    return hex.length > 2 ? `\\u${hex.padStart(4, "0")}` : `\\x${hex.padStart(2, "0")}`;
  };
  return `"${text.replace(/["\\]/g, "\\$&").replace(/[^ -~]/g, escape)}"`;
}

export function formula(term: Term): Type {
  return { is: "formula", term };
}

/** The types directly within a type. A struct has those of its members. */
export function partsOf(type: Type): readonly Type[] {
  if (type.is === "own") return type.args;
  if (type.is === "cases") return type.cases.map((each) => each.type);
  return type.is === "struct" ? type.struct.members.map((member) => member.type) : [];
}

/** The type and all within it, each struct once, without going into those that `enters` turns down. */
export function typesWithin(type: Type, enters: (type: Type) => boolean = () => true): Type[] {
  const found = [type];
  const entered = new Set<Struct>();
  for (const each of found) {
    if (!enters(each) || (each.is === "struct" && entered.has(each.struct))) continue;
    if (each.is === "struct") entered.add(each.struct);
    for (const part of partsOf(each)) found.push(part);
  }
  return found;
}

export function isOwn(type: Type, ...names: string[]): type is Type & { is: "own" } {
  return type.is === "own" && names.includes(type.name);
}
