// Finds the terminator or the padding of a `Sized`: see `runtime/support/formats/delimiters.ts`.
import { and, assign, invoke, name, not, op, or, sequence } from "../../code/expressions.js";
import { minus } from "../../code/offsets.js";
import type { Expr, Offset } from "../../code/tree.js";
import { needsLimit, showTerminator, sizeOfDelimiter } from "../../layout/kinds/delimited.js";
import type { Delimiter, SizedNode } from "../../layout/model.js";
import { hasParts } from "../../layout/queries.js";
import { lengthOfMemory, quantity, within } from "../context.js";
import { byOrder, runtime } from "../place.js";
import type { Place, Tour } from "../types.js";

/** A string with a character for each byte, as the runtime takes it. */
export function markOf({ units, unit }: Delimiter, place: Place): Expr {
  return byOrder(place, (_, little) => {
    const bytesOf = (each: number): number[] => (little ? [each & 255, each >> 8] : [each >> 8, each & 255]);
    return String.fromCharCode(...(unit === 1 ? units : units.flatMap(bytesOf)));
  });
}

/** `place.end` may be that of the struct, and a terminator that is left may lie after it. */
function endOfSearch(node: SizedNode, place: Place): Offset {
  return needsLimit(node) ? quantity(place, "limit") : place.end;
}

/** Where a value with a terminator ends: past the end of the search, if it is cut short. */
export function measureTerminated(
  node: SizedNode,
  place: Place,
  end: Expr = endOfSearch(node, place),
  isOptional: Expr = node.terminator!.isOptional,
): Offset {
  const terminator = node.terminator!;
  const search = [place.data, place.at, end, markOf(terminator, place), terminator.unit];
  return runtime(place, "terminatedEnd", ...search, terminator.use === "leave", isOptional);
}

/** As `measureTerminated`, and reports the size. */
export function tourTerminated(node: SizedNode, place: Place, tour: Tour): Offset {
  const terminator = node.terminator!;
  const isLeft = terminator.use === "leave";
  const [limit, length] = [endOfSearch(node, place), lengthOfMemory(place.data, place.backing)];
  // A write in place is checked on a copy of its own bytes. A terminator that is left stays after those, and any other
  // has to be within them.
  const goesOn = tour === "check" && op(limit, ">", length);
  const isOptional = isLeft ? or(terminator.isOptional, goesOn) : and(terminator.isOptional, not(goesOn));
  const found = measureTerminated(node, place, invoke(name("Math"), "min", limit, length), isOptional);
  if (tour === "inspect") return found;
  const end = place.scope.temp();
  // With a formula, the size has to stay as it is in a write, which could not move the terminator.
  const formula = isLeft ? [showTerminator(terminator)] : [];
  const report = runtime(place, "trace", minus(end, place.at), place.path, ...formula);
  return sequence([assign(end, found), report], end) as Offset;
}

function endOfContent({ terminator, padding }: SizedNode, place: Place): Offset | undefined {
  const { data, at, end } = place;
  if (padding) return runtime(place, "unpaddedEnd", data, at, end, markOf(padding, place));
  if (terminator?.use !== "skip") return undefined;
  return terminator.isOptional
    ? runtime(place, "unterminatedEnd", data, at, end, markOf(terminator, place), terminator.unit)
    : minus(end, sizeOfDelimiter(terminator));
}

/** Steps that take any terminator or padding off the bytes at `place`, and the place of what is left. */
export function trimmed(node: SizedNode, place: Place): [steps: Expr[], place: Place] {
  const found = endOfContent(node, place);
  if (found === undefined) return [[], place];
  const end = place.scope.temp();
  return [[assign(end, found)], { ...within(place, { limit: end }), end }];
}

/** The content's value, made to refuse a write that would move its end. `whole` is its place before it is trimmed. */
export function keepingEnd(node: SizedNode, value: Expr, place: Place, whole: Place): Expr {
  const { terminator, padding } = node;
  if (!hasParts(node)) return value;
  const { data, at, end, path } = whole;
  if (padding) return runtime(place, "keepPadding", value, data, at, end, markOf(padding, place), path);
  if (!terminator) return value;
  const limit = terminator.use === "leave" ? endOfSearch(node, place) : end;
  return runtime(place, "keepTerminator", value, data, at, end, limit, markOf(terminator, place), path);
}
