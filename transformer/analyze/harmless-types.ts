// The types, functions and methods that are known to change no byte of a buffer, and to run no code that could.
import { ts, type TS } from "../compiler.js";
import { constantName, forEachPart } from "../syntax.js";
import { isNullish, membersOf, ownName, partsOf, specOf } from "./symbols.js";
import { isBuiltIn, isPrimitive, isTuple } from "./type-kinds.js";

const MEMORY = /^((Big)?(Int|Uint|Float)\d+(Clamped)?Array|DataView|Buffer)$/;
const READS_MEMORY =
  /^(get\w*|read\w*|find\w*|to[A-Z]\w*|at|slice|subarray|(last)?[iI]ndexOf|includes|join|map|filter|forEach|reduce|some|every|entries|keys|values|binarySearch|equals|compare|has|span(Back)?|range)$/;
const COLLECTIONS = /^((Readonly)?(Array|Map|Set)|WeakMap|WeakSet)$/;
const STORES = /^(push|unshift|set|add|get|has|delete)$/;
/** Built-in objects none of whose methods is given a buffer to write. */
const TOOLS = /^(Math|JSON|RegExp|Date|TextDecoder|(Array|BigInt|Number|String|Date)Constructor)$/;
const FUNCTIONS =
  /^(parseInt|parseFloat|isNaN|isFinite|Number|String|BigInt|Boolean|Array|Map|Set|\w*Error)$/;
const OWN_WRITERS = /^(flip|encodeInto|assign)$/;

function builtInName(type: TS.Type): string {
  const symbol = partsOf(type)
    .map((part) => part.getSymbol())
    .find(isBuiltIn);
  return symbol?.name ?? "";
}

function presentMembers(type: TS.Type): TS.Type[] {
  return membersOf(type).filter((member) => !isNullish(member));
}

function accessorNames(file: TS.SourceFile): Set<string | undefined> {
  const names = new Set<string | undefined>();
  const visit = (node: TS.Node): void => {
    if (ts.isAccessor(node)) names.add(constantName(node.name));
    forEachPart(node, visit);
  };
  visit(file);
  return names;
}

export class HarmlessTypes {
  /** An interface does not show that an object has getters, so any of the file's may lie behind a property. */
  private readonly accessors: ReadonlySet<string | undefined>;

  constructor(
    file: TS.SourceFile,
    private readonly checker: TS.TypeChecker,
  ) {
    this.accessors = accessorNames(file);
  }

  isArray(type: TS.Type): boolean {
    return presentMembers(type).every((member) => builtInName(member) === "Array");
  }

  isMemory(type: TS.Type): boolean {
    return MEMORY.test(builtInName(type));
  }

  /** Whether only the language or nocopy decides what converting or iterating over such a value does. */
  isInert(type: TS.Type): boolean {
    return membersOf(type).every(
      (member) =>
        isPrimitive(member) ||
        this.isOverMemory(member) ||
        /^(RegExp|Date)$/.test(builtInName(member)) ||
        COLLECTIONS.test(builtInName(member)),
    );
  }

  /** Whether reading the property, or with no name any property, runs no code of the program's. */
  hasNoGetter(type: TS.Type, name: string | undefined): boolean {
    return presentMembers(type).every((member) => {
      if (member.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) return false;
      if (this.isInert(member) || TOOLS.test(builtInName(member))) return true;
      const properties = this.checker
        .getPropertiesOfType(member)
        .filter((each) => each.name === (name ?? each.name));
      if (properties.length === 0) return this.accessors.size === 0;
      const isAccessor = (each: TS.Symbol): boolean =>
        !!(each.flags & ts.SymbolFlags.Accessor) || this.accessors.has(each.name);
      return !this.accessors.has(undefined) && !properties.some(isAccessor);
    });
  }

  isHarmlessFunction(symbol: TS.Symbol | undefined): boolean {
    const own = symbol && symbol.flags & ts.SymbolFlags.Function ? ownName(this.checker, symbol) : undefined;
    if (own) return !OWN_WRITERS.test(own);
    return isBuiltIn(symbol) && (FUNCTIONS.test(symbol!.name) || MEMORY.test(symbol!.name));
  }

  /** A method that `reads` may convert or call its arguments. One that `stores` them does neither. */
  kindOfMethod(type: TS.Type, method: string): "reads" | "stores" | undefined {
    const owners = presentMembers(type);
    if (owners.length === 0) return undefined;
    if (STORES.test(method) && owners.every((owner) => COLLECTIONS.test(builtInName(owner)))) return "stores";
    const reads = owners.every((owner) => {
      if (isPrimitive(owner)) return true;
      if (this.isOverMemory(owner)) return READS_MEMORY.test(method);
      return COLLECTIONS.test(builtInName(owner)) || TOOLS.test(builtInName(owner));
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
