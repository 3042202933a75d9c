// Apart from the field types that use it, since all that fields.ts exports is public.

/** The members of `T` that are neither null nor literals, as those of a `Const` or an `Enum` are. */
export type Marked<T> = T extends null
  ? never
  : T extends number | bigint | string
    ? "~field" extends keyof T
      ? T
      : never
    : T;
