// A Kaitai Struct description, as it is written. Expressions and type names stay text until something needs them,
// so that a fault in an instance costs only that instance.
import type { Position } from "../refusal.js";
import type { Scalar } from "./yaml.js";

export type Order = "big" | "little";

export interface Description {
  readonly path: string;
  readonly root: TypeDef;
  readonly title: string | undefined;
  readonly license: string | undefined;
  readonly importNames: readonly Scalar[];
  readonly imports: Description[];
}

export interface Named {
  readonly name: string;
  readonly at: Position;
  /** With its `doc-ref`s. */
  readonly doc: string;
}

/** A `switch-on` and its cases. */
export interface Choice<T> {
  readonly on: Scalar;
  readonly cases: readonly { readonly key: Scalar; readonly value: T }[];
  readonly otherwise: T | undefined;
}

export interface TypeDef extends Named {
  readonly description: Description;
  /** The type that it is declared in. */
  readonly outer: TypeDef | undefined;
  /** `"inherited"` is the order that a type around it has chosen. */
  readonly endian: Order | Choice<Order> | "inherited" | undefined;
  readonly bitEndian: Order;
  readonly encoding: Scalar | undefined;
  readonly params: readonly string[];
  readonly seq: Field[];
  readonly instances: Field[];
  /** Both of these, by name. */
  readonly members: Map<string, Field>;
  readonly types: Map<string, TypeDef>;
  readonly enums: Map<string, EnumDef>;
}

export interface EnumDef extends Named {
  readonly outer: TypeDef;
  readonly members: EnumMember[];
}

export interface EnumMember extends Named {
  readonly enumeration: EnumDef;
  readonly value: bigint;
  readonly isHex: boolean;
}

/** One mention of a type, as in `block(_index)`. With no `type`, the field is bytes. */
export interface Use {
  readonly field: Field;
  readonly type: Scalar | undefined;
}

export type Repeat =
  { readonly how: "eos" } | { readonly how: "expr" | "until"; readonly expression: Scalar };

export interface Validation {
  readonly eq?: Scalar;
  readonly min?: Scalar;
  readonly max?: Scalar;
  readonly anyOf?: readonly Scalar[];
  readonly expr?: Scalar;
  readonly inEnum?: boolean;
}

export interface Field extends Named {
  readonly owner: TypeDef;
  readonly isInstance: boolean;
  readonly isUnnamed: boolean;
  type: Use | Choice<Use>;
  readonly contents: readonly number[] | undefined;
  readonly size: Scalar | "eos" | undefined;
  readonly terminator: number | undefined;
  readonly padRight: number | undefined;
  readonly include: boolean;
  readonly consume: boolean;
  readonly eosError: boolean;
  readonly encoding: Scalar | undefined;
  readonly enum: Scalar | undefined;
  readonly if: Scalar | undefined;
  readonly repeat: Repeat | undefined;
  readonly valid: Validation | undefined;
  readonly process: Scalar | undefined;
  readonly parent: Scalar | undefined;
  readonly pos: Scalar | undefined;
  readonly io: Scalar | undefined;
  readonly value: Scalar | undefined;
}

export function outcomesOf<T>({ cases, otherwise }: Choice<T>): T[] {
  return [...cases.map(({ value }) => value), ...(otherwise === undefined ? [] : [otherwise])];
}

export function usesOf({ type }: Field): Use[] {
  return "on" in type ? outcomesOf(type) : [type];
}

/** Whether a struct in this field reads from a stream of its own. */
export function hasOwnStream({ size, terminator }: Field): boolean {
  return size !== undefined || terminator !== undefined;
}

/** The type and all that are declared within it. */
export function typesIn(type: TypeDef): TypeDef[] {
  return [type, ...[...type.types.values()].flatMap(typesIn)];
}

export function subjectOf({ owner, name }: Field): string {
  return `${owner.name}.${name}`;
}

/** Every word of a field's expressions, with any dot before it. */
export function wordsOf(field: Field): string[] {
  const { size, repeat, valid = {}, type } = field;
  const sources = [
    ...[field.if, field.parent, field.pos, field.io, field.value, size === "eos" ? undefined : size],
    ...[valid.eq, valid.min, valid.max, valid.expr, ...(valid.anyOf ?? [])],
    ...("on" in type ? [type.on, ...type.cases.map(({ key }) => key)] : []),
    ...usesOf(field).map((use) => use.type),
    repeat?.how === "eos" ? undefined : repeat?.expression,
  ];
  return sources.flatMap((source) => source?.text.replace(/\.\s+/g, ".").match(/\.?\w+/g) ?? []);
}
