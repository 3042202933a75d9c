// To the checker, `Big<Wrapping<u16>>` is a flat intersection, in which each modifier has left a mark:
//
//   number & Field<"u16"> & Modifier<["Wrapping", u16]> & Modifier<["Big", Wrapping<u16>]>
//
// A mark holds a spec, `[name, …arguments]`. This works out from those which modifier was written outermost.
import type { TS } from "../compiler.js";
import { isResolved, ownName, partsOf, presentMembers, typeArguments } from "./symbols.js";

function marksOf(checker: TS.TypeChecker, member: TS.Type): TS.Type[] {
  return partsOf(member).filter((part) => ownName(checker, part.getSymbol()) === "Modifier");
}

/** The members that say how a union is stored. `If`, `Sized` and `At` also leave a literal in it without their mark. */
function storedMembers(type: TS.Type): TS.Type[] {
  const members = presentMembers(type);
  const isTwin = (member: TS.Type, other: TS.Type): boolean =>
    other !== member && partsOf(member).every((part) => partsOf(other).includes(part));
  const marked = members.filter((member) => member.isIntersection());
  return members.filter(
    (member) => !partsOf(member)[0].isLiteral() || !marked.some((other) => isTwin(member, other)),
  );
}

/** The specs of the modifiers that apply to the whole type. In a union, every member but `null` must have them. */
function specsOf(checker: TS.TypeChecker, type: TS.Type): TS.Type[] {
  const [first, ...others] = storedMembers(type);
  return (first ? marksOf(checker, first) : [])
    .filter((mark) => others.every((other) => partsOf(other).includes(mark)))
    .map((mark) => typeArguments(checker, mark)[0]);
}

function nameOf(checker: TS.TypeChecker, spec: TS.Type): string {
  return (typeArguments(checker, spec)[0] as TS.StringLiteralType).value;
}

function innerTypeOf(checker: TS.TypeChecker, spec: TS.Type): TS.Type {
  return typeArguments(checker, spec)[["If", "LittleIf"].includes(nameOf(checker, spec)) ? 2 : 1];
}

export function hasModifier(checker: TS.TypeChecker, type: TS.Type, name: string): boolean {
  return specsOf(checker, type).some((spec) => nameOf(checker, spec) === name);
}

/** The spec of the outermost modifier, which is the one whose inner type has all the others. */
export function outermostModifier(checker: TS.TypeChecker, type: TS.Type): TS.Type | undefined {
  const countInner = (spec: TS.Type): number => specsOf(checker, innerTypeOf(checker, spec)).length;
  return specsOf(checker, type).sort((a, b) => countInner(b) - countInner(a))[0];
}

/** Whether some members of a union have a modifier that others lack, as in `Big<u16> | u16`. */
export function mixesModifiers(checker: TS.TypeChecker, type: TS.Type): boolean {
  if (!type.isUnion()) return false;
  const shared = specsOf(checker, type).length;
  return type.types.some((member) => marksOf(checker, member).length > shared);
}

/** Whether modifiers stand side by side, as in `Big<u16> & Little<u16>`, so that none is the outermost. */
export function joinsModifiers(checker: TS.TypeChecker, type: TS.Type): boolean {
  const outermost = outermostModifier(checker, type);
  if (!outermost) return false;
  const inner = innerTypeOf(checker, outermost);
  return isResolved(inner) && specsOf(checker, type).length > specsOf(checker, inner).length + 1;
}
