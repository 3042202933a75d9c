// Apart from the field types that use it, since all that fields.ts exports is public.

/** The members of `T` that are neither null nor literals, as those of a `Const` or an `Enum` are. */
export type Marked<T> = T extends null | undefined
  ? never
  : T extends number | bigint | string
    ? "~field" extends keyof T
      ? T
      : never
    : T;

/** The bit fields that read as a bigint. Indexed by a type parameter, this is still a number. */
export type BitValues = { [Width in 54 | 55 | 56 | 57 | 58 | 59 | 60 | 61 | 62 | 63 | 64]: bigint } & {
  [width: number]: number;
};

/** `T` with a mark. A literal also stays in the union bare, which is how `Plain` gets it back. */
export type WithMark<T, Mark> = T extends null | undefined
  ? T
  : [Marked<T>] extends [never]
    ? T | (T & Mark)
    : T & Mark;
