// What the code for whole formats calls. Precompiled libraries depend on these: add, but never change.
export { $follow, $limitGrowth, $deeper, $emptyItem, $uncounted } from "./limits.js";
export { $badFormula, $byteLength, $exact, $itemOf, $narrow } from "./formulas.js";
export { $formatList } from "./list.js";
export { $encodeFormat, $solve } from "./output.js";
export { $rewrite } from "./rewrite.js";
export { $apart, $reach, $target, $trace } from "./trace.js";
export { $beforeWrite } from "./undo.js";
export { $encodeVarint, $readVarint, $stashVarint, $varintEnd } from "./varint.js";
export { $readTextAt, $shareFormat } from "./view.js";
export { $tupleAt, $untilList, $watched } from "./watch.js";
export { $guarded, $traceAssertion } from "./guard.js";
export { $locateNoted, $locateOnce } from "./located.js";
export {
  $fillPadding,
  $keepPadding,
  $keepTerminator,
  $requireUnpadded,
  $terminate,
  $terminatedEnd,
  $unpaddedEnd,
  $unterminatedEnd,
} from "./delimiters.js";
