// Finds the calls that encode a value through a `Layout`, rather than by a type argument.
import { ts, type TS } from "../compiler.js";
import { accessedName, isAccess, unwrap } from "../syntax.js";
import { typeArguments } from "./symbols.js";

/** A value, and the type that it is encoded as. */
export interface Encoding {
  readonly value: TS.Expression;
  readonly type: TS.Type;
  /** Whether the value is a sequence of that type. */
  readonly isMany: boolean;
}

const OF_LAYOUT = new Set(["encode", "encodeInto"]);
/** Methods that take a layout and then what to encode, and whether that is a sequence. */
const WITH_LAYOUT = new Map([
  ["write", false],
  ["store", false],
  ["writeList", true],
  ["from", true],
]);

/** The `T` of a `Layout<T>`. */
function typeOfLayout(checker: TS.TypeChecker, expression: TS.Expression): TS.Type | undefined {
  const type = checker.getTypeAtLocation(expression);
  return type.getSymbol()?.name === "Layout" && type.getProperty("~endian")
    ? typeArguments(checker, type)[0]
    : undefined;
}

export function encodingIn(checker: TS.TypeChecker, call: TS.CallExpression): Encoding | undefined {
  const callee = unwrap(call.expression);
  if (!isAccess(callee)) return undefined;
  const method = accessedName(callee) ?? "";
  const isOwn = OF_LAYOUT.has(method);
  if (!isOwn && !WITH_LAYOUT.has(method)) return undefined;
  const [layout, value] = isOwn ? [callee.expression, ...call.arguments] : call.arguments;
  if (!value || ts.isSpreadElement(value)) return undefined;
  const type = typeOfLayout(checker, layout);
  return type && { value, type, isMany: WITH_LAYOUT.get(method) ?? false };
}
