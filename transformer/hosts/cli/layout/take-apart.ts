// Takes a layout apart into what lies in memory, with the padding, prefixes and flags that no field names.
import type { Description } from "../../../layout/description.js";
import { soleField, type Formula } from "../../../layout/formula/terms.js";
import { fold, holdsCycle } from "../../../layout/graph.js";
import { showDelimiter } from "../../../layout/kinds/delimited.js";
import { NOTHING } from "../../../layout/kinds/formats.js";
import type { Endian, Field, Fields, Node, Terminator } from "../../../layout/model.js";
import { bitsOf, shiftInRun } from "../../../layout/numbers.js";
import { describe } from "../../../layout/traits.js";
import { partsIn, type Part, type Position } from "./part.js";
import { plural, printable, quoted } from "./text.js";

interface Context {
  readonly path: string;
  readonly begin: Position;
  readonly endian: Endian;
  /** The order that stands in for one that is known only at run time. */
  readonly assumed: "big" | "little";
  /** The parts of a recursive layout that have been taken apart. Each is shown once. */
  readonly shown: Set<Node>;
}

/** Nesting multiplies: thirty small structs can hold a billion fields. Larger nested types stay closed. */
const MOST_NESTED_PARTS = 256;
const countParts = fold((counts) => counts.reduce((sum, count) => sum + count, 1));

type InForm<Form> = Extract<Description, { form: Form }>;

function advance(begin: Position, bytes: number): Position {
  return { ...begin, bytes: begin.bytes + bytes };
}

/** `step` is `[0]`, a name, or a word in brackets for what has no name. */
function inside(context: Context, step: string, begin = context.begin): Context {
  const path = context.path === "" || step.startsWith("[") ? context.path + step : `${context.path}.${step}`;
  return { ...context, path, begin };
}

function plainPart({ path, begin }: Context, type: string, size: number | undefined): Part {
  const end = size === undefined ? { after: path, bytes: 0 } : advance(begin, size);
  return { path, type: printable(type), begin, end, size };
}

function padding(context: Context, begin: Position, size: number): Part[] {
  return size > 0 ? [{ ...plainPart(inside(context, "(padding)", begin), "", size), isPadding: true }] : [];
}

/** The bit fields of one run, with padding for the bits that they skip. */
function runParts(run: readonly Field[], context: Context): Part[] {
  const { runSize, order } = run[0].bits!;
  const isLittle =
    (context.endian === "big" || context.endian === "little" ? context.endian : context.assumed) === "little";
  const parts: Part[] = [];
  let position = 0;
  const add = (part: Part, width: number): void => {
    const low = shiftInRun({ runSize, order, position }, width, isLittle);
    const endian = runSize > 1 || !order ? context.endian : undefined;
    parts.push({ ...part, endian, bits: { low, width, runSize, isLittle } });
    position += width;
  };
  const skipTo = (next: number): void => {
    if (next > position) add(padding(context, context.begin, runSize)[0], next - position);
  };
  for (const { name, type, bits } of run) {
    skipTo(bits!.position);
    add(plainPart(inside(context, quoted(name)), type.name, runSize), bitsOf(type)!.width);
  }
  skipTo(runSize * 8);
  return parts;
}

/** One field, or all those of a run of bit fields. */
function groupParts(group: readonly Field[], context: Context, isTuple: boolean): Part[] {
  const [{ name, type, bits }] = group;
  return bits
    ? runParts(group, context)
    : [partOf(type, inside(context, isTuple ? `[${name}]` : quoted(name)))];
}

function groupRuns(fields: readonly Field[]): Field[][] {
  const groups: Field[][] = [];
  for (const field of fields) {
    const last = groups.at(-1);
    if (field.bits && last?.[0].bits && last[0].offset === field.offset) last.push(field);
    else groups.push([field]);
  }
  return groups;
}

function sequenceOf(node: Fields, context: Context, isTuple: boolean): Part[] {
  const parts: Part[] = [];
  const here = (): Position => parts.at(-1)?.end ?? context.begin;
  node.segments.forEach((size, segment) => {
    const start = here();
    const padTo = (offset: number): void => {
      parts.push(...padding(context, here(), start.bytes + offset - here().bytes));
    };
    const fields = node.fields.filter((field) => field.segment === segment);
    // Tails lie behind the other fields, wherever they are declared.
    fields.sort((a, b) => a.offset - b.offset || Number(a.type.takesRest) - Number(b.type.takesRest));
    for (const group of groupRuns(fields)) {
      padTo(group[0].offset);
      parts.push(...groupParts(group, { ...context, begin: here() }, isTuple));
    }
    if (node.size !== undefined) padTo(size);
    if (node.tails?.after === segment) {
      const note = `where the tails below start, in zerovec ${node.tails.format.version} format`;
      parts.push({ ...plainPart(inside(context, "(index)", here()), "", undefined), note });
    }
  });
  return parts;
}

/** An overlay's members, then the bytes that none of them reaches. */
function overlayChoices(node: Fields, context: Context): Part[] {
  const members = node.fields.flatMap((field) =>
    groupParts([field], context, false).filter((part) => !part.bits || !part.isPadding),
  );
  const used = Math.max(0, ...members.map((member) => member.size!));
  return [...members, ...padding(context, advance(context.begin, used), node.size! - used)];
}

function withSequence(whole: Part, sequence: readonly Part[]): Part {
  return { ...whole, sequence, end: sequence.at(-1)?.end ?? whole.end };
}

function itemsPart(whole: Part, { item, length }: InForm<"items">, context: Context): Part {
  const first = partOf(item, inside(context, "[0]"));
  const each = item.size === undefined ? "variable size" : plural(item.size, "byte");
  const note =
    length === undefined ? `to the end, in items of ${each}` : `${plural(length, "item")} of ${each}`;
  const isSimple = !first.sequence && !first.choices && !first.example;
  return { ...whole, note, ...(isSimple ? { endian: first.endian } : length !== 0 && { example: first }) };
}

function showFormula(formula: Formula): string {
  const field = soleField(formula);
  return field === undefined ? printable(formula.text) : quoted(field);
}

function wrapperPart(
  whole: Part,
  node: Node,
  { content, prefix, formula }: InForm<"wrapper">,
  context: Context,
): Part {
  const unit = describe(content).form === "items" ? "items" : "bytes";
  if (prefix) {
    const length = partOf(prefix, inside(context, "(length)"));
    const counted = partOf(content, { ...context, begin: length.end });
    return withSequence(whole, [length, { ...counted, type: "", note: `that many ${unit}` }]);
  }
  const part = { ...partOf(content, context), type: whole.type };
  if (!formula) return part;
  const shown = showFormula(formula);
  if (node.kind === "littleIf")
    return {
      ...part,
      note: [part.note, `little-endian if ${shown}, else big-endian`].filter(Boolean).join("; "),
    };
  return {
    ...part,
    note:
      node.kind === "until"
        ? `up to and including an item with ${shown}`
        : `as many ${unit} as ${shown} says`,
  };
}

function noteOfTerminator(terminator: Terminator): string {
  const shown = printable(showDelimiter(terminator));
  const use = { skip: "which is skipped", keep: "which is kept", leave: "which is left" }[terminator.use];
  return `up to ${shown}, ${use}${terminator.isOptional ? ", or else to the end" : ""}`;
}

function noteOfHolder(node: Node, { prefix, formula }: InForm<"holder">): string {
  if (node.kind === "sized" && node.terminator) return noteOfTerminator(node.terminator);
  if (node.kind === "if") return `only if ${showFormula(node.formula)}`;
  if (node.kind === "at")
    return `lies at ${showFormula(node.formula)}, from the start of the ${node.from === "sized" ? "nearest Sized" : node.from}`;
  const padded = node.kind === "sized" && node.padding ? `, padded with ${showDelimiter(node.padding)}` : "";
  if (formula) return `within as many bytes as ${showFormula(formula)} says${padded}`;
  return `within ${prefix ? "that many bytes" : node.size === undefined ? "the rest" : plural(node.size, "byte")}${padded}`;
}

/** What follows cannot count from content that may end early, be absent or lie elsewhere. So that is only an example. */
function holderPart(whole: Part, node: Node, description: InForm<"holder">, context: Context): Part {
  const length = description.prefix && partOf(description.prefix, inside(context, "(length)"));
  const begin =
    node.kind === "at" ? { after: context.path, isTarget: true, bytes: 0 } : (length?.end ?? context.begin);
  const content = partOf(description.content, { ...context, begin });
  const shown =
    partsIn(content).length > 0 || content.isClosed ? { example: content } : { endian: content.endian };
  const held = { note: noteOfHolder(node, description), ...shown };
  if (!length) return { ...whole, ...held };
  return withSequence(whole, [length, { ...plainPart({ ...context, begin }, "", undefined), ...held }]);
}

function unionPart(whole: Part, { members, keys, formula }: InForm<"union">, context: Context): Part {
  const label = (member: Node, i: number): string =>
    printable(keys ? `(case ${keys[i]})` : `(as ${member.name})`);
  const choices = members.map((member, i) => partOf(member, inside(context, label(member, i))));
  return { ...whole, choices, ...(formula && { note: `one of these, as ${showFormula(formula)} says` }) };
}

function optionalPart(whole: Part, { content, offset }: InForm<"optional">, context: Context): Part {
  const flag = plainPart(inside(context, "(present)"), "bool", 1);
  const start = { ...context, begin: advance(context.begin, offset) };
  const part = partOf(content, start);
  const absence = whole.size === undefined ? "nothing if absent" : "zeroes if absent";
  // What follows cannot count from a part that may not be there.
  const value =
    whole.size === undefined && part.sequence
      ? { ...plainPart(start, "", undefined), note: absence, example: part }
      : { ...part, note: [part.note, absence].filter(Boolean).join("; ") };
  return withSequence(whole, [flag, ...padding(context, flag.end, offset - 1), value]);
}

function encodedPart(whole: Part, { parts }: InForm<"encoded">, context: Context): Part {
  if (parts.length === 0) return { ...whole, endian: context.endian };
  const sequence: Part[] = [];
  for (const { name, type } of parts)
    sequence.push(partOf(type, inside(context, name, sequence.at(-1)?.end)));
  return withSequence(whole, sequence);
}

function partOf(node: Node, outer: Context): Part {
  // The model gives these two a variable size, since they have formulas.
  if (node.kind === "pad" && node.isAssertion)
    return { ...plainPart(outer, node.name, 0), note: `invalid unless ${showFormula(node.formula!)}` };
  if (node.kind === "if" && node.name === NOTHING) return plainPart(outer, node.name, 0);
  const description = describe(node);
  const context = { ...outer, endian: description.endian ?? outer.endian };
  const whole = { ...plainPart(context, node.name, node.size), note: description.note };
  const hasFields = description.form === "fields" || description.form === "union";
  if (hasFields && holdsCycle(node)) {
    if (context.shown.has(node)) return { ...whole, isClosed: true, note: "as above" };
    context.shown.add(node);
  } else if (hasFields && context.path !== "" && countParts(node) > MOST_NESTED_PARTS)
    return { ...whole, isClosed: true, note: "too large to show here" };

  switch (description.form) {
    case "single":
      return { ...whole, endian: description.hasByteOrder ? context.endian : undefined };
    case "padding":
      return {
        ...whole,
        isPadding: true,
        note: description.formula && `as many bytes as ${showFormula(description.formula)} says`,
      };
    case "fields":
      if (description.kind === "overlay")
        return { ...whole, choices: overlayChoices(description.of, context) };
      return withSequence(whole, sequenceOf(description.of, context, description.kind === "tuple"));
    case "union":
      return unionPart(whole, description, context);
    case "items":
      return itemsPart(whole, description, context);
    case "wrapper":
      return wrapperPart(whole, node, description, context);
    case "holder":
      return holderPart(whole, node, description, context);
    case "optional":
      return optionalPart(whole, description, context);
    case "encoded":
      return encodedPart(whole, description, context);
  }
}

/** `assumed` places the bit fields whose byte order is known only at run time. */
export function takeApart(layout: Node, assumed: "big" | "little"): Part {
  return partOf(layout, { path: "", begin: { bytes: 0 }, endian: "dynamic", assumed, shown: new Set() });
}
