// What emitted code calls. Precompiled libraries depend on these names and signatures: add, but never change.
export { $isLittle, $native, $refuseEndian } from "./endian.js";
export {
  $cut,
  $endless,
  $gone,
  $invalid,
  $moved,
  $range,
  $rangeTo,
  $rangeU32,
  $resized,
  $short,
  $surplus,
  $unfit,
  $unsupported,
  $whole,
  $wrongMagic,
} from "./failures.js";
export { $flipBytes, $flipRecord, $forgetFlip } from "./flip.js";
export { $count, $fromDecimal, $overlayInput, $stashBytes, $takeBytes } from "./inputs.js";
export { $inItem } from "./item-errors.js";
export { $deriveLayout } from "./layout-methods.js";
export { $layout } from "./layout.js";
export { findStarts as $findStarts } from "./list-starts.js";
export { $asNumbers, $setNumbers } from "./list-typed-arrays.js";
export { $index, $list, $listLength, $variableList } from "./list.js";
export { $borrow } from "./loan.js";
export {
  $atomically,
  $bytes,
  $concat,
  $copy,
  $dataView,
  $isZero,
  $keepSize,
  $keptView,
  $openView,
  $put,
  $require,
  $requireLength,
  $rest,
  $span,
  $zero,
} from "./memory.js";
export { $resume } from "./notes.js";
export { $fromHalf, $load, $scratch, $store, $toHalf } from "./numbers.js";
export { $peek } from "./plain-tuples.js";
export { $stash } from "./stash.js";
export { $swap } from "./swap.js";
export { $encodeNulText, $encodeText, $findNul, $readText } from "./text.js";
export { $stashNulText, $stashText } from "./text-stash.js";
export { $tuple } from "./tuple.js";
export { $share } from "./view.js";
