// Tells which of nocopy's field types a type is: by its mark or, for a literal, by how it is spelled.
import type { TS } from "../compiler.js";
import { isResolved, ownName, partsOf, presentMembers, specOf, typeArguments } from "./symbols.js";
import { isReference, type Use, type Uses } from "./use.js";

/** One of nocopy's field types, and its arguments. */
export interface Application {
  readonly name: string;
  readonly args: readonly Use[];
}

const MODIFIERS = new Set(["Big", "Little", "Wrapping", "NonZero", "Option", "Unalign"]);

function marksOf(checker: TS.TypeChecker, member: TS.Type): TS.Type[] {
  return partsOf(member).filter((part) => ownName(checker, part.getSymbol()) === "Modifier");
}

function modifiersOf(checker: TS.TypeChecker, type: TS.Type): TS.Type[] {
  const [first, ...others] = presentMembers(type);
  return (first ? marksOf(checker, first) : [])
    .filter((part) => others.every((other) => partsOf(other).includes(part)))
    .map((part) => typeArguments(checker, part)[0]);
}

/** The outermost modifier is the one whose argument has all the others. */
function modifierOf(checker: TS.TypeChecker, type: TS.Type): TS.Type | undefined {
  const depth = (spec: TS.Type): number => modifiersOf(checker, typeArguments(checker, spec)[1]).length;
  return modifiersOf(checker, type).sort((a, b) => depth(b) - depth(a))[0];
}

/** Whether some members of a union have a modifier that others lack, as in `Big<u16> | u16`. */
export function mixesModifiers(checker: TS.TypeChecker, type: TS.Type): boolean {
  if (!type.isUnion()) return false;
  const shared = modifiersOf(checker, type).length;
  return type.types.some((member) => marksOf(checker, member).length > shared);
}

/** Whether modifiers stand side by side, as in `Big<u16> & Little<u16>`, so that none is the outermost. */
export function joinsModifiers(checker: TS.TypeChecker, type: TS.Type): boolean {
  const outermost = modifierOf(checker, type);
  if (!outermost) return false;
  const inner = typeArguments(checker, outermost)[1];
  return isResolved(inner) && modifiersOf(checker, type).length > modifiersOf(checker, inner).length + 1;
}

/** `use` has been followed. */
export function applicationOf(
  use: Use,
  { checker, uses }: { checker: TS.TypeChecker; uses: Uses },
): Application | undefined {
  const spelled = use.node && isReference(use.node) ? use.node : undefined;
  const symbol = spelled && uses.symbolOf(spelled);
  const name = ownName(checker, symbol);
  const argument = (i: number): Use => uses.of(spelled!.typeArguments![i], use.bindings);
  if ((name === "Const" || name === "Enum") && spelled?.typeArguments?.length === 2) {
    const value = isResolved(use.type) ? { type: use.type, bindings: use.bindings } : argument(0);
    return { name, args: [value, argument(1)] };
  }

  const spec = modifierOf(checker, use.type) ?? specOf(checker, use.type, "~field");
  const [head, ...rest] = spec && !spec.isStringLiteral() ? typeArguments(checker, spec) : [spec];
  const tagged = head?.isStringLiteral() ? head.value : undefined;
  if (name && MODIFIERS.has(name) && name !== tagged && spelled?.typeArguments) {
    // A modifier leaves no mark on a literal.
    return { name, args: [isResolved(use.type) ? { ...argument(0), type: use.type } : argument(0)] };
  }
  if (tagged === undefined) return undefined;
  const isSpelled = (name ?? symbol?.name) === tagged;
  return {
    name: tagged,
    args: uses.argumentsOf(isSpelled ? use : { ...use, node: undefined }, rest as TS.Type[]),
  };
}
