// The types, functions and methods that are known to change no byte of a buffer, and to run no code that could.
import { ts, type TS } from "../compiler.js";
import type { ProgramMembers } from "./program-members.js";
import {
  constraintOf,
  membersOf,
  ownName,
  partsOf,
  presentMembers,
  specOf,
  typeArguments,
  typeOfProperty,
} from "./symbols.js";
import { isBuiltIn, isCallable, isPrimitive, isTuple } from "./type-kinds.js";

const MEMORY = /^((Big)?(Int|Uint|Float)\d+(Clamped)?Array|DataView|Buffer)$/;
const READS_MEMORY =
  /^(get\w*|read\w*|find\w*|to[A-Z]\w*|at|slice|subarray|(last)?[iI]ndexOf|includes|join|map|filter|forEach|reduce|some|every|entries|keys|values|binarySearch|equals|compare|has|span(Back)?|range)$/;
const COLLECTIONS = /^((Readonly)?(Array|Map|Set)|WeakMap|WeakSet)$/;
const STORES = /^(push|unshift|set|add|get|has|delete)$/;
/** Built-in objects none of whose methods is given a buffer to write. */
const TOOLS = /^(Math|JSON|RegExp|Date|TextDecoder|(Array|BigInt|Number|String|Date)Constructor)$/;
const FUNCTIONS =
  /^(parseInt|parseFloat|isNaN|isFinite|Number|String|BigInt|Boolean|Array|Map|Set|\w*Error)$/;
const OTHER_METHODS =
  /^(ObjectConstructor\.(keys|values|entries|is|hasOwn)|TextEncoder\.encode|Performance\.now)$/;
const REWRITES_ITEMS = /^(fill|sort|reverse|copyWithin)$/;
const CONVERTS_ITEMS = /^(join|sort|toSorted|to(Locale)?String)$/;
const DEEPEST = 4;
const OWN_WRITERS = /^(flip|encodeInto|assign)$/;

function builtInName(type: TS.Type): string {
  const symbol = partsOf(type)
    .map((part) => part.getSymbol())
    .find(isBuiltIn);
  return symbol?.name ?? "";
}

export class HarmlessTypes {
  constructor(
    private readonly checker: TS.TypeChecker,
    private readonly members: ProgramMembers,
  ) {}

  /** The type of a node, or what a type parameter is known to be. */
  of(node: TS.Node): TS.Type {
    return constraintOf(this.checker, this.checker.getTypeAtLocation(node));
  }

  isArray(type: TS.Type): boolean {
    return presentMembers(type).every((member) => builtInName(member) === "Array");
  }

  /** Whether this is an array that a typed array could pass for, by way of `any`. */
  mayBeTypedArray(type: TS.Type): boolean {
    const { NumberLike, BigIntLike, Any, Unknown } = ts.TypeFlags;
    const items = presentMembers(type).flatMap((member) => member.getNumberIndexType() ?? []);
    return items
      .flatMap(membersOf)
      .flatMap(partsOf)
      .some(({ flags }) => flags & (NumberLike | BigIntLike | Any | Unknown));
  }

  isMemory(type: TS.Type): boolean {
    return MEMORY.test(builtInName(type));
  }

  /** Whether only the language or nocopy decides what iterating over such a value does. */
  isIterableSafely(type: TS.Type): boolean {
    return membersOf(type).every(
      (member) => isPrimitive(member) || this.isOverMemory(member) || COLLECTIONS.test(builtInName(member)),
    );
  }

  /** Whether a built-in function can convert such a value and its parts, and run no code of the program's. */
  isInert(type: TS.Type, depth = 0): boolean {
    return membersOf(type).every((member) => {
      if (isPrimitive(member) || /^(RegExp|Date)$/.test(builtInName(member))) return true;
      const isCollection = isTuple(member) || COLLECTIONS.test(builtInName(member));
      if (!isCollection && this.isOverMemory(member)) return true;
      const isObject = member.flags & ts.TypeFlags.Object && !isCallable(member);
      if (!isObject || depth > DEEPEST || !this.hasNoGetter(member, undefined)) return false;
      const parts = isCollection
        ? typeArguments(this.checker, member)
        : [
            ...this.checker.getIndexInfosOfType(member).map((info) => info.type),
            ...member.getProperties().map(({ name }) => typeOfProperty(this.checker, member, name)),
          ];
      const isKnown = isCollection || parts.length > 0;
      return isKnown && parts.every((part) => part && this.isInert(part, depth + 1));
    });
  }

  /** Whether reading the property, or with no name any property, runs no code of the program's. */
  hasNoGetter(type: TS.Type, name: string | undefined): boolean {
    return presentMembers(type).every((member) => {
      if (member.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) return false;
      if (this.isIterableSafely(member) || TOOLS.test(builtInName(member))) return true;
      const properties = member.getProperties().filter((each) => each.name === (name ?? each.name));
      if (properties.length === 0) return !this.members.mayBeAccessor(name);
      return !properties.some(
        (each) => each.flags & ts.SymbolFlags.Accessor || this.members.mayBeAccessor(each.name),
      );
    });
  }

  isHarmlessFunction(symbol: TS.Symbol | undefined): boolean {
    const own = symbol && symbol.flags & ts.SymbolFlags.Function ? ownName(this.checker, symbol) : undefined;
    if (own) return !OWN_WRITERS.test(own);
    return isBuiltIn(symbol) && (FUNCTIONS.test(symbol!.name) || MEMORY.test(symbol!.name));
  }

  /** A method that `reads` may convert or call its arguments. One that `stores` them does neither. */
  kindOfMethod(type: TS.Type, method: TS.Symbol): "reads" | "stores" | undefined {
    const { name } = method;
    const owners = presentMembers(type);
    const isCollection = (owner: TS.Type): boolean =>
      COLLECTIONS.test(builtInName(owner)) && !this.members.mayBeOverridden(name);
    if (owners.length === 0) return undefined;
    if (isBuiltIn(method) && STORES.test(name) && owners.every(isCollection)) return "stores";
    const reads = owners.every((owner) => {
      if (!isPrimitive(owner) && this.isOverMemory(owner)) return READS_MEMORY.test(name);
      if (!isBuiltIn(method)) return false;
      if (isPrimitive(owner) || TOOLS.test(builtInName(owner))) return true;
      if (OTHER_METHODS.test(`${builtInName(owner)}.${name}`)) return true;
      if (REWRITES_ITEMS.test(name) && this.mayBeTypedArray(owner)) return false;
      return isCollection(owner) && (!CONVERTS_ITEMS.test(name) || this.isInert(owner));
    });
    return reads ? "reads" : undefined;
  }

  /** A view, a list, a vector, a typed array, or a tuple, which may write through to a view's bytes. */
  private isOverMemory(type: TS.Type): boolean {
    const { checker } = this;
    return (
      this.isMemory(type) ||
      isTuple(type) ||
      !!specOf(checker, type, "~struct") ||
      !!specOf(checker, type, "~field")
    );
  }
}
