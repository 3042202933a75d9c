export { Buf, type BufOptions } from "./buf.js";
export { CodePointInversionList, type CodePointRange } from "./code-point-inversion-list.js";
export type { CodePointFormat } from "./code-point-format.js";
export { OwnedBuf, type OwnedBufOptions } from "./owned-buf.js";
export { Ref, type RefOptions } from "./ref.js";
export { VarZeroVecOwned } from "./var-zero-vec-owned.js";
export { VarZeroVec } from "./var-zero-vec.js";
