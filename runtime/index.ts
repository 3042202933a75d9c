export type { CodePointInversionList } from "./collections/code-point-inversion-list.js";
export type { Ref } from "./collections/ref.js";
export type { VarZeroVec } from "./collections/var-zero-vec.js";
export type { Encodable, EndianRule, Input, Plain, Size, SomeFields } from "./derived.js";
export { NoCopyError, type ErrorCode } from "./error.js";
export * from "./fields.js";
export type {
  Assert,
  At,
  If,
  LittleIf,
  Open,
  Padded,
  Sized,
  Switch,
  Until,
  UpTo,
  UpToOptions,
  Varint,
  VarintKind,
} from "./formats.js";
export {
  alignOf,
  alloc,
  decode,
  encode,
  encodeInto,
  flip,
  layout,
  list,
  measure,
  offsetOf,
  sizeOf,
  tryView,
  validate,
  view,
  viewExact,
  viewSuffix,
} from "./functions.js";
export type { ByteOrder, FieldInfo, Layout, NewBytes, Shape, Source } from "./layout.js";
export type { List, SearchResult } from "./list.js";
export type { NoCopyRuntime } from "./functions.js";
export { assign, bytesOf, restOf, toPlain } from "./views.js";

/** @internal */
export * from "./support/index.js";
/** @internal */
export * from "./support/formats/index.js";
/** @internal */
export * from "./collections/support.js";
