// What emitted code calls. Precompiled libraries depend on these names and signatures: add, but never change.
export { $encodeInversionList, $inversionList } from "./code-point-inversion-list.js";
export { $ref } from "./ref.js";
export { $joinTails, $splitTails } from "./tails.js";
export { $encodeVarZeroVec, $varZeroVec } from "./var-zero-vec.js";
