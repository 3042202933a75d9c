// What emitted code calls. Precompiled libraries depend on these names and signatures: add, but never change.
export { $isLittle, $native, $refuseEndian } from "./endian.js";
export {
  $cut,
  $gone,
  $invalid,
  $range,
  $rangeTo,
  $rangeU32,
  $resized,
  $short,
  $surplus,
  $unsupported,
  $whole,
  $wrongMagic,
} from "./failures.js";
export { $flipRecord, $forgetFlip } from "./flip.js";
export { $count, $fromDecimal, $overlayInput, $takeBytes } from "./inputs.js";
export { $deriveLayout } from "./layout-methods.js";
export { $layout } from "./layout.js";
export { $index, $list, $listLength, $variableList } from "./list.js";
export {
  $atomically,
  $bytes,
  $concat,
  $copy,
  $dataView,
  $isZero,
  $keepSize,
  $openView,
  $put,
  $require,
  $rest,
  $span,
  $swap,
  $zero,
} from "./memory.js";
export { $resume } from "./notes.js";
export { $fromHalf, $load, $scratch, $store, $toHalf } from "./numbers.js";
export { $peek } from "./plain-tuples.js";
export { $encodeNulText, $encodeText, $findNul, $readText } from "./text.js";
export { $tuple } from "./tuple.js";
export { $share } from "./view.js";
