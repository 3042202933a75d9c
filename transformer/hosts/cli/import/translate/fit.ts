// Kaitai finds out while reading what nocopy's compiler refuses: a field after one that takes the rest, or a value
// that cannot fit its size. Spelling those lengths as formulas puts the question off until the data is there.
import { REST } from "../formulas/terms.js";
import { subjectOf } from "../read/model.js";
import { limits, refuse, within } from "../refusal.js";
import {
  formula,
  isOwn,
  literal,
  own,
  partsOf,
  quote,
  typesWithin,
  UNDEFINED,
  type Struct,
  type Type,
} from "./declarations.js";

function isInSameBytes(type: Type): boolean {
  return !isOwn(type, "Sized", "At");
}

function readsPosition(type: Type): boolean {
  const reads = (each: Type): boolean =>
    each.is === "formula" ? each.term.text.includes("$position") : isOwn(each, "At") && each.args.length > 2;
  return typesWithin(type, (each) => !isOwn(each, "Sized")).some(reads);
}

/** Gives the length `"$rest"` to all within a type that takes the rest. */
function measureRest(outer: Type): void {
  for (const type of typesWithin(outer, isInSameBytes)) {
    const position = isOwn(type, "Sized") ? 1 : 0;
    const length = isOwn(type, "Bytes", "Str", "Sized") ? (type.args.at(position) ?? UNDEFINED) : undefined;
    if (length === UNDEFINED && type.is === "own") type.args[position] = formula(REST);
    else if (length && isOwn(length, "Padded") && length.args[0] === UNDEFINED)
      length.args[0] = formula(REST);
    else if (isOwn(type, "List") && type.args.length === 1) {
      if (readsPosition(type)) refuse("it holds a list to the end of the stream, and more follows that");
      Object.assign(type, own("Sized", own("List", ...type.args), formula(REST)));
    }
  }
}

/** The result of `combine` for each type, with 0 for a struct within itself. */
function fold(combine: (type: Type, of: (part: Type) => number) => number): (type: Type) => number {
  const known = new Map<Struct, number>();
  const of = (type: Type): number => {
    if (type.is !== "struct") return combine(type, of);
    if (!known.has(type.struct)) known.set(type.struct, 0).set(type.struct, combine(type, of));
    return known.get(type.struct)!;
  };
  return of;
}

function numberIn(type: Type | undefined): number {
  if (type?.is === "own" && type.name === "Padded") return numberIn(type.args[0]);
  return (type?.is === "literal" && Number(type.text)) || 0;
}

/** At least what the compiler takes for the least size. */
function leastSize(type: Type, of: (part: Type) => number): number {
  if (type.is === "cases") return Math.min(...partsOf(type).map(of));
  if (type.is !== "own") return partsOf(type).reduce((sum, part) => sum + of(part), 0);
  const { name, args } = type;
  if (/^[uif]\d/.test(name)) return Number(name.slice(1)) / 8;
  if (name === "Bits" || name === "Flag") return (numberIn(args[0]) || 1) / 8;
  if (name === "CStr" || name === "UpTo") return 2;
  if (name === "If" || name === "At") return 0;
  if (name === "List") return of(args[0]) * (args[1]?.is === "own" ? 1 : numberIn(args[1]));
  const length = name === "Sized" ? args[1] : ["Bytes", "Str", "Pad"].includes(name) ? args.at(0) : undefined;
  return length ? numberIn(length) + of(length) : Math.max(0, ...args.map(of));
}

export function fitTogether(root: Struct): void {
  const whole: Type = { is: "struct", struct: root };
  const all = typesWithin(whole);
  for (const { members } of new Set(all.flatMap((type) => (type.is === "struct" ? type.struct : [])))) {
    const last = members.filter(({ type }) => !isOwn(type, "At")).at(-1);
    for (const member of members) {
      const { field, type } = member;
      if (!field) continue;
      const lists = typesWithin(type, ({ is }) => is !== "struct").filter((each) => isOwn(each, "List"));
      within(field.at, subjectOf(field), () => {
        for (const list of lists) measureRest(list.args[0]);
        if (member !== last) measureRest(type);
      });
    }
  }

  const sizeOf = fold(leastSize);
  for (const type of all.filter((each) => isOwn(each, "Sized"))) {
    const [content, length] = type.args;
    const holder = isOwn(length, "Padded") ? length.args : type.args;
    const index = holder === type.args ? 1 : 0;
    const given = holder[index];
    if (given.is === "literal" && Number(given.text) < sizeOf(content))
      holder[index] = literal(quote(given.text));
  }
}

export function refuseDeepNesting(root: Struct, canonical: (struct: Struct) => Struct): void {
  const depthOf = fold((type, of) => {
    const parts = partsOf(type).map((part) =>
      part.is === "struct" ? { ...part, struct: canonical(part.struct) } : part,
    );
    return Number(type.is !== "cases") + parts.reduce((depth, part) => Math.max(depth, of(part)), 0);
  });
  if (depthOf({ is: "struct", struct: root }) > limits.nesting)
    refuse(`types are nested more than ${limits.nesting} levels deep`, root.type.at);
}
