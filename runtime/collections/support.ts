// What emitted code calls. Precompiled libraries depend on these names and signatures: add, but never change.
export { $ref } from "./ref.js";
export { $joinTails, $splitTails } from "./tails.js";
export { $encodeVarZeroVec, $varZeroVec } from "./var-zero-vec.js";
