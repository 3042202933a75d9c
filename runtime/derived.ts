// What the editor can tell about a field type without the transformer.
import type { Field, Format, NoCopy } from "./fields.js";
import type { Unpadded } from "./formats.js";
import type { LinearIn } from "./linear.js";
import type { Marked } from "./marks.js";

type SpecOf<T> = "~field" extends keyof T ? (T extends Field<infer Spec> ? Spec : never) : "none";
type StructOf<T> = T extends NoCopy<infer E, infer Options> ? [E, Options] : "none";
type IsAny<T> = 0 extends 1 & T ? true : false;
type Sequence<Item> = ["List" | "VarZeroVec", Item, unknown];
type CodePoints = ["CodePointInversionList", unknown];
type Primitive = number | bigint | string | boolean | null | undefined;

type SwitchOn<Formula> = ["Switch", Formula, unknown, unknown];
type Case<Key, Value> = { readonly case: Key; readonly value: Value };
/** What `Sized`, `If` and `At` say of a value: see `Framed`. */
type NotesOf<T> = "~framed" extends keyof T ? keyof NonNullable<T["~framed" & keyof T]> : never;

type Widened<T> = T extends boolean
  ? T extends true
    ? true
    : false
  : "~field" extends keyof T
    ? T extends number
      ? number
      : T extends bigint
        ? bigint
        : string
    : "~framed" extends keyof T
      ? never
      : T;

/** The last member of an `Open`, in a form that leaves the others for the editor to offer. */
type Offered<T> = SpecOf<T> extends ["Open", ...unknown[]] ? Widened<T> & {} : Widened<T>;

type IsPad<T> = IsAny<T> extends true ? false : "~pad" extends keyof T ? true : false;
type DataKey<T, K extends keyof T> = K extends "~ordered" | "~framed"
  ? never
  : IsPad<T[K]> extends true
    ? never
    : K;
type Indices<T> = Extract<keyof T, `${number}`>;

// A modifier turns a tuple into an intersection, which a mapped type would flatten into an object.
type Members<T, Done extends unknown[] = []> = `${Done["length"]}` extends keyof T
  ? Members<T, [...Done, T[`${Done["length"]}`]]>
  : Done;
type PlainMembers<T> = { [K in keyof T]: Plain<T[K]> };
type InputMembers<T> = { readonly [K in keyof T]: Input<T[K]> };

type PlainRef<Target> =
  SpecOf<Target> extends ["List", unknown, undefined] | ["Str" | "Bytes", undefined, ...unknown[]]
    ? { offset: number; length: number }
    : { offset: number };

// eslint-disable-next-line @typescript-eslint/no-unsafe-function-type -- classes are kept too
type Kept = Date | RegExp | Function | ArrayBufferLike | (ArrayBufferView & { [Symbol.toStringTag]: string });
type AnyVector<Item> = { readonly format: Format; toArray(): Item[] };
// Any object with a name and a message extends Error.
type IsError<T> = T extends Error ? ("stack" extends keyof T ? true : false) : false;

/** Whether `toPlain` copies an object as a whole, and not field by field. */
type IsWhole<T> =
  StructOf<T> extends "none"
    ? T extends Kept | ReadonlyMap<unknown, unknown> | ReadonlySet<unknown> | AnyVector<unknown>
      ? true
      : IsError<T>
    : false;
type PlainWhole<T> =
  T extends ReadonlyMap<infer Key, infer Value>
    ? Map<Plain<Key>, Plain<Value>>
    : T extends ReadonlySet<infer Item>
      ? Set<Plain<Item>>
      : T extends AnyVector<infer Item>
        ? Plain<Item>[]
        : T;

/**
 * What `decode` and `toPlain` return: `T` in plain objects, arrays and `Uint8Array`s. Dates, regular expressions,
 * errors, buffers, typed arrays and functions keep their types, and a `Map` or a `Set` holds plain values.
 */
export type Plain<T> = unknown extends T
  ? T
  : [Marked<T> | AllNotes<T>] extends [never]
    ? T
    : T extends Primitive
      ? Widened<T>
      : T extends Uint8Array
        ? Uint8Array
        : T extends readonly unknown[]
          ? number extends T["length"]
            ? Plain<T[number]>[]
            : PlainMembers<Members<T>>
          : SpecOf<T> extends Sequence<infer Item>
            ? Plain<Item>[]
            : SpecOf<T> extends ["Ref", infer Target, unknown]
              ? PlainRef<Target>
              : SpecOf<T> extends CodePoints
                ? number[]
                : StructOf<T> extends [unknown, { union: true }]
                  ? Uint8Array
                  : IsWhole<T> extends true
                    ? PlainWhole<T>
                    : SpecOf<T> extends SwitchOn<unknown>
                      ? PlainCase<T>
                      : [Conditional<T>] extends [never]
                        ? PlainFields<T>
                        : Merged<PlainFields<T, Conditional<T>> & PlainOptions<T, Conditional<T>>>;

type PlainFields<T, Except = never> = {
  -readonly [K in keyof T as Exclude<DataKey<T, K>, Except>]: Plain<T[K]>;
};
type PlainOptions<T, Keys> = { -readonly [K in keyof T as Extract<K, Keys>]?: Plain<T[K]> };
type PlainCase<T> = T extends Case<infer Key, infer Value> ? { case: Key; value: Plain<Value> } : never;
type Merged<T> = { [K in keyof T]: T[K] };
type IsIf<T> = T extends unknown
  ? [Extract<NotesOf<T>, `if ${string}`>] extends [never]
    ? never
    : true
  : never;
/** The fields that are an `If`. */
type Conditional<T> =
  StructOf<T> extends "none"
    ? never
    : keyof { [K in keyof T as true extends IsIf<T[K]> ? K : never]: K } & keyof T;

type LengthOf<T> = T extends unknown
  ? SpecOf<T> extends ["List", unknown, infer L]
    ? L
    : SpecOf<T> extends ["Bytes" | "Str", infer L, ...unknown[]]
      ? Unpadded<L>
      : never
  : never;
type IsUnion<T, All = T> = T extends unknown ? ([All] extends [T] ? false : true) : never;
type IsConst<T> = [T] extends [Primitive] ? ("~field" extends keyof T ? false : Not<IsUnion<T>>) : false;
type Not<B> = [B] extends [false] ? true : false;
type Noted<Notes, Label extends string> = Notes extends `${Label} ${infer Formula}` ? Formula : never;
type Flags<T> = keyof { [K in keyof T as T[K] extends boolean ? K : never]: K };

/** The fields of `Owner` that `encode` can work out from a value of type `T`. */
type SolvedBy<T, Owner> = T extends unknown
  ? | LinearIn<Extract<LengthOf<T>, string> | Noted<NotesOf<T>, "length">>
    | Extract<Noted<NotesOf<T>, "if">, Flags<Owner>>
    | (SpecOf<T> extends SwitchOn<infer Formula> ? Formula | SolvedBy<T["value" & keyof T], Owner> : never)
  : never;

type FilledIn<T> =
  | { [K in keyof T]-?: IsConst<T[K]> extends true ? K : never }[keyof T]
  | Extract<{ [K in keyof T]-?: SolvedBy<T[K], T> }[keyof T], string>
  | Conditional<T>;

type StructInput<T> = { readonly [K in keyof T as Exclude<DataKey<T, K>, FilledIn<T>>]: Input<T[K]> } & {
  readonly [K in keyof T as Extract<K, FilledIn<T>>]?: Input<T[K]>;
};
type OneMember<T> = { [K in keyof T]-?: { readonly [Only in K]: Input<T[K]> } }[keyof T];

/** What `encode` takes: as {@link Plain}, but views will do, and the fields that it can fill in are optional. */
export type Input<T> = unknown extends T
  ? T
  : T extends Primitive
    ? Offered<T>
    : T extends Uint8Array
      ? Uint8Array | readonly number[]
      : T extends readonly unknown[]
        ? InputMembers<Members<T>>
        : SpecOf<T> extends Sequence<infer Item>
          ? ArrayLike<Input<Item>> | T
          : SpecOf<T> extends ["Ref", infer Target, unknown]
            ? PlainRef<Target> | T
            : SpecOf<T> extends CodePoints
              ? ArrayLike<number> | T
              : StructOf<T> extends [unknown, { union: true }]
                ? Uint8Array | OneMember<T> | T
                : SpecOf<T> extends SwitchOn<unknown>
                  ? InputCase<T>
                  : StructInput<T>;

type InputCase<T> =
  T extends Case<infer Key, infer Value> ? { readonly case: Key; readonly value: Input<Value> } : never;

/** What `encode` accepts, spelled so that generic code can pass on what it has viewed or decoded. */
export type Encodable<T> = Input<T> | Plain<T> | T;

/** What `assign` takes: any of a struct's fields, and any of a nested struct's. */
export type SomeFields<T> = {
  readonly [K in keyof T as DataKey<T, K>]?: Input<T[K]> | SomeOf<Exclude<T[K], undefined>>;
};
type SomeOf<T> = [SpecOf<T>] extends [SwitchOn<unknown>]
  ? SomeOfCase<T>
  : IsUnion<T> extends false
    ? StructOf<T> extends "none"
      ? never
      : SomeFields<T>
    : never;
type SomeOfCase<T> =
  T extends Case<infer Key, infer Value> ? Case<Key, SomeOf<Exclude<Value, undefined>>> : never;

type OrderNeeds<T> = T extends null | undefined
  ? never
  : "~ordered" extends keyof T
    ? "fixed"
    : T extends Primitive | Uint8Array
      ? "any"
      : T extends readonly unknown[]
        ? OrderNeeds<T[Indices<T>]>
        : SpecOf<T> extends ["List", infer Item, infer L]
          ? OrderNeeds<Item> | ("~field" extends keyof L ? OrderNeeds<L> : never)
          : StructOf<T> extends [infer E, unknown]
            ? E extends "dynamic"
              ? "dynamic"
              : "fixed"
            : [SpecOf<T>, T] extends [SwitchOn<unknown>, Case<unknown, infer Value>]
              ? OrderNeeds<Value>
              : "any";

/** Whether functions on `T` require a byte order (`"dynamic"`), allow one (`"any"`) or refuse it (`"fixed"`). */
export type EndianRule<T> = unknown extends T
  ? "any"
  : "dynamic" extends OrderNeeds<T>
    ? "dynamic"
    : "any" extends OrderNeeds<T>
      ? "any"
      : "fixed";

type AllNotes<T> = T extends unknown
  ? NotesOf<T> | (SpecOf<T> extends SwitchOn<unknown> ? "switch" : never)
  : never;
// What a `Sized` or an `At` holds makes no difference, and is not looked at: it may be the struct itself.
type Sizing<T> = [Extract<AllNotes<T>, "fixed" | "elsewhere">] extends [never]
  ? [Extract<AllNotes<T>, "variable" | "switch">] extends [never]
    ? SizingOfBare<T>
    : "variable"
  : // The notes do not say which of them is the outermost.
    "variable" extends AllNotes<T>
    ? "depends"
    : never;
type SizingOfBare<T> =
  true extends IsUnion<Exclude<T, Primitive>> ? "depends" : T extends null ? never : SizingOf<T, SpecOf<T>>;
type SizingOf<T, Spec> = Spec extends
  ["CStr" | "VarZeroVec" | "CodePointInversionList" | "Varint", ...unknown[]] | ["Pad" | "Assert", string]
  ? "variable"
  : Spec extends ["Open", unknown, infer Storage]
    ? Sizing<Storage>
    : [LengthOf<T>] extends [never]
      ? Spec extends "none"
        ? T extends Primitive
          ? never
          : T extends readonly unknown[]
            ? { [K in Indices<T>]: Sizing<T[K]> }[Indices<T>]
            : { [K in keyof T]-?: Sizing<T[K]> }[keyof T]
        : never
      : IsNumberLiteral<LengthOf<T>> extends true
        ? Spec extends ["List", infer Item, unknown]
          ? Sizing<Item>
          : never
        : "variable";
type IsNumberLiteral<L> = [L] extends [number] ? ("~field" extends keyof L ? false : true) : false;

/** The type of `Layout<T>.size`: a number, or `undefined` for a variable-size `T`. */
export type Size<T> = unknown extends T
  ? number | undefined
  : "variable" extends Sizing<T>
    ? undefined
    : "depends" extends Sizing<T>
      ? number | undefined
      : number;
