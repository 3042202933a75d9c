// Test runners compare own enumerable properties, and Jest and Vitest see nothing in a DataView.

interface HasContents {
  $contentBytes(): Uint8Array;
}

// One getter for all, so that instances keep sharing a hidden class.
const CONTENTS: PropertyDescriptor = {
  enumerable: true,
  get(this: HasContents): Uint8Array {
    return this.$contentBytes();
  },
};

/** Makes deep comparisons see the bytes that an object holds at that moment. */
export function exposeContents(owner: HasContents): void {
  Object.defineProperty(owner, "$contents", CONTENTS);
}
