// Translates a type, and all that it uses, into structs.
import { limits as layoutLimits } from "../../../../layout/model.js";
import type { Base } from "../read/lookup.js";
import { subjectOf, type Field, type TypeDef, type Use } from "../read/model.js";
import { limits, Refusal, refuse, within } from "../refusal.js";
import { camelCase } from "../write/names.js";
import { bitPlanOf, refuseBitsAcrossStructs } from "./bits.js";
import { contextWithin, environmentAt, environmentBefore, type Context } from "./context.js";
import { Postponement, type Decisions } from "./decisions.js";
import { formula, literal, own, type Member, type Struct, type Type } from "./declarations.js";
import { fieldType } from "./fields.js";
import { refuseEndlessRecursion } from "./recursion.js";
import { choosesOrder } from "./switches.js";
import { assertionOf } from "./validation.js";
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
  const own = isDynamic ? "dynamic" : ((hasLongRun ? order : fixed) ?? order ?? "big");
  const bitOrder = order === undefined || order === own ? undefined : order === "big" ? "msb" : "lsb";
  return { type, endian: own, bitOrder, members: [] };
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
        this.fill(struct, context);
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
    return own(
      "LittleIf",
      formula(choosesOrder(endian, environmentBefore(place, use, type), "little")),
      struct,
    );
  };

  private fill(struct: Struct, context: Context): void {
    const { type, decisions } = context;
    const { fields: bitFields, unused } = bitPlanOf(type);
    refuseBitsAcrossStructs(type);
    if (typeof type.endian === "object" && context.uses.includes(undefined) && context.uses.length === 1)
      refuse("the outermost type cannot choose its own byte order");

    // An `Assert` would end a run of bit fields, so it waits for that.
    const waiting: Member[] = [];
    const add = (place: Place): void => {
      const { field } = place;
      const name = camelCase(field.name);
      refuseEndlessRecursion(field);
      const [member, assertion] = [{ name, type: fieldType(place), field }, assertionOf(place)];
      if (field.isInstance && isInRun) refuse("it would have to lie between bit fields");
      struct.members.push(member);
      if (assertion) waiting.push({ name: `_${name}IsValid`, type: own("Assert", formula(assertion)) });
      isInRun = bitFields.has(field) && !unused.has(field);
      if (unused.get(field))
        struct.members.push({
          name: `_after${name[0].toUpperCase()}${name.slice(1)}`,
          type: own("Bits", literal(unused.get(field)!)),
        });
      if (!isInRun) struct.members.push(...waiting.splice(0));
    };
    let isInRun = false;

    decisions.orderOf(type).forEach((field, i) => {
      const place: Place = { context, field, struct, typeOfStruct: this.typeOfStruct };
      if (i === 0) attempt(place, () => struct.members.push(...assertedOrder(place)), false);
      if (!decisions.leftOut.has(field)) attempt(place, () => add(place), field.isInstance);
    });
    if (struct.members.length > layoutLimits.fields) refuse(`it has more than ${layoutLimits.fields} fields`);
    refuseNamesakes(struct.members, decisions);
  }
}

function attempt({ field, context: { decisions } }: Place, work: () => void, mayLeaveOut: boolean): void {
  try {
    decisions.step();
    within(field.at, subjectOf(field), work);
  } catch (error) {
    if (error instanceof Refusal && mayLeaveOut) decisions.leaveOut(field, error);
    else if (!(error instanceof Postponement)) throw error;
  }
}

/** With no `_` case, Kaitai refuses data that chooses no byte order. */
function assertedOrder(place: Place): Member[] {
  const { endian } = place.struct.type;
  if (typeof endian !== "object" || endian.otherwise) return [];
  const isChosen = choosesOrder(endian, { ...environmentAt(place), isInPlace: false }, "big", "little");
  return isChosen.value ? [] : [{ name: "_hasByteOrder", type: own("Assert", formula(isChosen)) }];
}

function refuseNamesakes(members: readonly Member[], decisions: Decisions): void {
  const seen = new Map<string, Field>();
  for (const { name, field } of members.filter(
    (member) => member.field && !decisions.leftOut.has(member.field),
  )) {
    const problem = seen.has(name) ? `'${seen.get(name)!.name}' is ${name} in camel case too` : undefined;
    if (problem ?? name === "toJSON")
      within(field!.at, subjectOf(field!), () => refuse(problem ?? "no field can be named toJSON"));
    seen.set(name, field!);
  }
}

/** Translates a type as the outermost value. */
export function translate(type: TypeDef, decisions: Decisions): Struct {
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
