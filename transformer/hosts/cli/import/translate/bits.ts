// Kaitai reads bits from a stream, in an order of their own. nocopy takes them from a run of whole bytes, in the order
// of its struct. This finds the runs, and refuses what only a stream of bits can do.
import { baseOf, structOf } from "../read/lookup.js";
import {
  hasOwnStream,
  subjectOf,
  usesOf,
  wordsOf,
  type Field,
  type Order,
  type TypeDef,
} from "../read/model.js";
import { refuse, within } from "../refusal.js";

export interface BitPlan {
  /** The bit fields. Any other field of a bit type is whole bytes, and becomes an integer. */
  readonly fields: ReadonlySet<Field>;
  /** For the last field of each run, the bits that it leaves in its byte. */
  readonly unused: ReadonlyMap<Field, number>;
  readonly order: Order | undefined;
  /** Whether a run has several bytes, so that its struct needs that byte order. */
  readonly hasLongRun: boolean;
}

export function isWholeBytes(bits: number): boolean {
  return [8, 16, 24, 32, 48, 64].includes(bits);
}

function plan(type: TypeDef): BitPlan {
  const [fields, unused] = [new Set<Field>(), new Map<Field, number>()];
  let order: Order | undefined;
  let [run, hasLongRun] = [0, false];
  const endRun = (last: Field): void => {
    if (run > 0) unused.set(last, -run & 7);
    hasLongRun ||= run > 8;
    run = 0;
  };
  type.seq.forEach((field, i) =>
    within(field.at, subjectOf(field), () => {
      const base = "on" in field.type ? undefined : baseOf(field.type);
      if (base?.is !== "bits" || (run % 8 === 0 && isWholeBytes(base.bits))) return endRun(type.seq[i - 1]);
      if (field.repeat) refuse("a list cannot hold bit fields");
      if (field.if) refuse("a bit field cannot be optional");
      if (base.order !== (order ??= base.order))
        refuse("the bit fields of one struct cannot differ in bit order");
      fields.add(field);
      run += base.bits;
    }),
  );
  endRun(type.seq.at(-1)!);
  return { fields, unused, order, hasLongRun };
}

const plans = new WeakMap<TypeDef, BitPlan>();

export function bitPlanOf(type: TypeDef): BitPlan {
  if (!plans.has(type)) plans.set(type, plan(type));
  return plans.get(type)!;
}

/** The structs that a field reads from the stream of its owner. */
function structsInStream(field: Field): TypeDef[] {
  return hasOwnStream(field) ? [] : usesOf(field).flatMap((use) => structOf(use) ?? []);
}

function reachedInStream(field: Field): Set<TypeDef> {
  const types = new Set(structsInStream(field));
  for (const type of types) for (const inner of type.seq.flatMap(structsInStream)) types.add(inner);
  return types;
}

/** A stream has not ended while it has bits left. */
function seesBits(field: Field): boolean {
  if (field.repeat?.how === "eos" || wordsOf(field).includes(".eof")) return true;
  return usesOf(field).some(({ type }) => /^b\d+([bl]e)?$/.test(type?.text ?? ""));
}

function endsInByte(type: TypeDef): boolean {
  return (bitPlanOf(type).unused.get(type.seq.at(-1)!) ?? 0) > 0;
}

/**
 * Kaitai skips no bits at the end of a struct, so the next bit field of any struct would start with them. `unfinished` is
 * an earlier struct that has left some. Gives the same for the next field.
 */
export function refuseBitsAcrossStructs(field: Field, unfinished: TypeDef | undefined): TypeDef | undefined {
  const reached = [...reachedInStream(field)];
  const own = reached.find(endsInByte);
  const readers = (): Field[] => [
    field,
    ...field.owner.instances,
    ...reached.flatMap(({ members }) => [...members.values()]),
  ];
  const culprit = unfinished && readers().some(seesBits) ? unfinished : field.repeat && own;
  if (culprit)
    refuse(`'${culprit.name}' ends inside a byte, and Kaitai would read on from there in another struct`);
  return unfinished ?? own;
}
