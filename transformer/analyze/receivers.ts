// What the static type of an expression says about the view that it may be.
import { ts, type TS } from "../compiler.js";
import type { Node, StructNode } from "../layout/model.js";
import type { SourceHint } from "../layout/operations.js";
import { valueTypeOf } from "../layout/queries.js";
import type { LayoutInterfaces } from "./field-names.js";
import type { Layouts } from "./layouts.js";
import {
  constraintOf,
  isOwnFile,
  membersOf,
  partsOf,
  presentMembers,
  specOf,
  typeArguments,
  typeOfProperty,
  withoutReadonly,
} from "./symbols.js";
import { isCallable, isPrimitive } from "./type-kinds.js";

// Those of every object, and those that views and lists add.
const MEMBERS = new Set(
  `constructor toString toLocaleString valueOf hasOwnProperty isPrototypeOf propertyIsEnumerable toJSON
  length at entries set subarray toArray binarySearch forEach map filter reduce find findIndex some every includes indexOf join
  slice sort reverse fill copyWithin swap toTypedArray asTypedArray`.split(/\s+/),
);

function isMemberOfViews(name: string): boolean {
  return MEMBERS.has(name) || /^\d+$|^__@iterator/.test(name);
}

/** The answers are guesses that emitted code checks, so a type with problems is simply no answer. */
export class Receivers {
  private readonly layoutsByType = new Map<TS.Type, Node | undefined>();
  private readonly standsForView = new Map<TS.Type, boolean>();

  constructor(
    private readonly checker: TS.TypeChecker,
    private readonly layouts: Layouts,
    private readonly interfaces: LayoutInterfaces,
    private readonly fieldNames: ReadonlySet<string | undefined>,
  ) {}

  structOf(expression: TS.Expression): StructNode | undefined {
    const type = this.typeOf(expression);
    const node =
      !type.isUnion() && specOf(this.checker, type, "~struct") ? this.layoutOf(type, expression) : undefined;
    const struct = node && valueTypeOf(node);
    return struct?.kind === "struct" ? struct : undefined;
  }

  /** For a `List`: its item, where the type alone gives that. */
  listOf(expression: TS.Expression): { item: Node | undefined } | undefined {
    const item = this.itemOf(this.typeOf(expression));
    return item && { item: this.layoutOf(item, expression) };
  }

  /** Whether a value of this type may be a view, as one of `Readonly<T>` or `Pick<T, K>` may. */
  mayBeView(type: TS.Type): boolean {
    return membersOf(constraintOf(this.checker, type)).some((member) =>
      this.checker.getPropertiesOfType(member).some(({ name, declarations }) => {
        const owner = declarations?.[0]?.parent;
        return (
          name === "~struct" ||
          (name === "case" && owner !== undefined && isOwnFile(this.checker, owner.getSourceFile())) ||
          (owner !== undefined && ts.isInterfaceDeclaration(owner) && this.interfaces.isLayout(owner))
        );
      }),
    );
  }

  /** As `mayBeView`, and also for any other type that a view or list is assignable to, such as `{ port: number }`. */
  mayStandForView(type: TS.Type): boolean {
    let verdict = this.standsForView.get(type);
    if (verdict === undefined) {
      const members = membersOf(constraintOf(this.checker, type));
      verdict = members.some((member) => this.asksOnlyForData(member) || this.isList(member));
      this.standsForView.set(type, verdict);
    }
    return verdict;
  }

  sourceHint(source: TS.Expression | undefined): SourceHint {
    if (!source || ts.isSpreadElement(source)) return "either";
    const hints = membersOf(this.typeOf(source)).map((member) => {
      const names = partsOf(member).map((part) => part.getSymbol()?.name ?? "");
      if (names.includes("Uint8Array") || names.includes("Buffer")) return "bytes";
      return names.some((name) => /^DataView$|ArrayBuffer$|\dArray$/.test(name)) ? "view" : "either";
    });
    return hints.every((hint) => hint === hints[0]) ? hints[0] : "either";
  }

  private itemOf(type: TS.Type): TS.Type | undefined {
    const spec = specOf(this.checker, type, "~field");
    const [name, item] = spec ? typeArguments(this.checker, spec) : [];
    return name?.isStringLiteral() && name.value === "List" ? item : undefined;
  }

  private isList(type: TS.Type): boolean {
    const isMarked =
      !isPrimitive(type) && this.checker.getPropertiesOfType(type).some(({ name }) => name === "~field");
    return isMarked && this.itemOf(type) !== undefined;
  }

  /** Whether a type requires nothing that views and lists lack: no private member, and no method but theirs. */
  private asksOnlyForData(type: TS.Type): boolean {
    const { Any, Unknown, Instantiable } = ts.TypeFlags;
    if (type.flags & (Any | Unknown | Instantiable)) return true;
    if (isPrimitive(type)) return false;
    const required = this.checker
      .getPropertiesOfType(type)
      .filter(({ name, flags }) => !(flags & ts.SymbolFlags.Optional) && !isMemberOfViews(name));
    // One field is enough, as a program may have added the other properties to a view.
    if (required.length > 0 && !required.some(({ name }) => this.fieldNames.has(name))) return false;
    if (required.some(({ flags }) => flags & ts.SymbolFlags.Method) || isCallable(type)) return false;
    return required.every(({ name, valueDeclaration }) => {
      const modifiers = valueDeclaration ? ts.getCombinedModifierFlags(valueDeclaration) : 0;
      if (modifiers & ts.ModifierFlags.NonPublicAccessibilityModifier) return false;
      const held = typeOfProperty(this.checker, type, name);
      return !held || !isCallable(held);
    });
  }

  private typeOf(expression: TS.Expression): TS.Type {
    const type = this.checker.getTypeAtLocation(expression);
    const known = type.flags & ts.TypeFlags.Instantiable ? constraintOf(this.checker, type) : type;
    const present = presentMembers(known);
    return withoutReadonly(present.length === 1 ? present[0] : known);
  }

  private layoutOf(type: TS.Type, at: TS.Node): Node | undefined {
    if (!this.layoutsByType.has(type))
      this.layoutsByType.set(type, this.layouts.analyze({ type, bindings: new Map() }, at).layout);
    return this.layoutsByType.get(type);
  }
}
