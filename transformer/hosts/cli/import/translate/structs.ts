// Translates a type, and all that it uses, into structs.
import type { Base } from "../read/lookup.js";
import type { TypeDef, Use } from "../read/model.js";
import { limits, Refusal, refuse, within } from "../refusal.js";
import { bitPlanOf } from "./bits.js";
import { contextWithin, environmentBefore, type Context } from "./context.js";
import type { Decisions } from "./decisions.js";
import { formula, own, type Struct, type Type } from "./declarations.js";
import { addMembers } from "./members.js";
import { choosesOrder } from "./switches.js";
import type { Place } from "./values.js";

/** Before equal structs are merged, recursion can make them nest deeper than the result does. */
const DEEPEST = 4 * limits.nesting;

function emptyStruct(type: TypeDef): Struct {
  const { order, hasLongRun } = bitPlanOf(type);
  const { endian } = type;
  const fixed = endian === "big" || endian === "little" ? endian : undefined;
  const isDynamic = endian !== undefined && !fixed;
  if (isDynamic && hasLongRun)
    refuse("bit fields of several bytes cannot be in a struct whose byte order is chosen");
  const chosen = isDynamic ? "dynamic" : ((hasLongRun ? order : fixed) ?? order ?? "big");
  const bitOrder = order === undefined || order === chosen ? undefined : order === "big" ? "msb" : "lsb";
  return { type, endian: chosen, bitOrder, members: [] };
}

/** One round of a translation: see `decisions.ts`. */
class Round {
  private readonly structs = new Map<string, Struct | Refusal>();
  private readonly ids = new Map<object | undefined, number>();
  private depth = 0;

  structOf(context: Context): Struct {
    const { type, uses, isRoot, rootMember, isInSource, isInRootStream } = context;
    const idOf = (each: object | undefined): number =>
      this.ids.get(each) ?? this.ids.set(each, this.ids.size).get(each)!;
    const key = [isRoot, isInSource, isInRootStream, ...[type, rootMember, ...uses].map(idOf)].join();
    const known = this.structs.get(key);
    if (known instanceof Refusal) throw known;
    if (known) return known;
    if (this.depth === DEEPEST) refuse(`types are nested more than ${limits.nesting} levels deep`);
    this.depth++;
    try {
      return within(type.at, type.name, () => {
        const struct = emptyStruct(type);
        this.structs.set(key, struct);
        addMembers({ context, struct, typeOfStruct: this.typeOfStruct });
        return struct;
      });
    } catch (error) {
      if (error instanceof Refusal) this.structs.set(key, error);
      throw error;
    } finally {
      this.depth--;
    }
  }

  private readonly typeOfStruct = (place: Place, use: Use, { type }: Base & { is: "struct" }): Type => {
    const { endian } = type;
    if (endian === "inherited" && place.struct.endian !== "dynamic")
      refuse(`'${type.name}' takes a byte order that is chosen by a field, but none is chosen here`);
    const struct: Type = { is: "struct", struct: this.structOf(contextWithin(place, use, type)) };
    if (typeof endian !== "object") return struct;
    const isLittle = choosesOrder(endian, environmentBefore(place, use, type), "little");
    if (isLittle.readsStream)
      refuse(`the byte order of '${type.name}' depends on the stream`, place.field.at);
    return own("LittleIf", formula(isLittle), struct);
  };
}

/** Translates a type as the outermost value. */
export function translate(type: TypeDef, decisions: Decisions): Struct {
  if (typeof type.endian === "object")
    within(type.at, type.name, () => refuse("the outermost type cannot choose its own byte order"));
  const context = {
    decisions,
    type,
    uses: [undefined],
    isRoot: !type.outer,
    rootMember: undefined,
    isInSource: true,
    isInRootStream: true,
  };
  for (;;) {
    decisions.hasChanged = false;
    decisions.folded.clear();
    const struct = new Round().structOf(context);
    if (!(decisions.hasChanged as boolean)) return struct;
  }
}
