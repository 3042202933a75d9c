/**
 * - `"bounds"`: too few bytes, or a negative, fractional or `NaN` offset, count or index
 * - `"invalid"`: the stored bytes are no value of the type
 * - `"range"`: a written value does not fit
 * - `"untransformed"`: the program was built without the plugin
 */
export type ErrorCode = "bounds" | "invalid" | "range" | "untransformed";

/**
 * What nocopy throws at run time.
 *
 * @example
 * if (error instanceof NoCopyError && error.code === "bounds") waitForMoreBytes();
 */
export class NoCopyError extends Error {
  constructor(
    readonly code: ErrorCode,
    /** The layout's name and the way to the field, such as `Packet.options[2].kind`. */
    readonly path: string,
    message: string,
  ) {
    super(message);
    this.name = "NoCopyError";
  }

  /** @internal A precompiled library may throw from its own copy of the runtime. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return this === NoCopyError
      ? (value as Error | undefined)?.name === "NoCopyError"
      : Object.prototype.isPrototypeOf.call(this.prototype, value as object);
  }
}
