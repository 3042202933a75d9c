// What a typed array really is. These getters hold for arrays of other realms, and a subclass cannot override them.

function getterOf<T>(key: PropertyKey): (this: unknown) => T {
  const shared = Object.getPrototypeOf(Uint8Array.prototype) as object;
  // eslint-disable-next-line @typescript-eslint/unbound-method -- it is called on each array
  return Object.getOwnPropertyDescriptor(shared, key)!.get as () => T;
}

export const kindOf = /* @__PURE__ */ (() => getterOf<string | undefined>(Symbol.toStringTag))();
export const bufferOf = /* @__PURE__ */ getterOf<ArrayBufferLike>("buffer");
export const offsetOf = /* @__PURE__ */ getterOf<number>("byteOffset");
export const lengthOf = /* @__PURE__ */ getterOf<number>("length");
