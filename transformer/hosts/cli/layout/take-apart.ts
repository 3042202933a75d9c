// Takes a layout apart into what lies in memory, with the padding, prefixes and flags that no field names.
import { shiftInRun } from "../../../emit/bits.js";
import type { Endian, Field, Fields, Node } from "../../../layout/model.js";
import { boundaryOf, integer, list } from "../../../layout/nodes.js";
import { bitsOf, childrenOf } from "../../../layout/queries.js";
import type { Part, Place } from "./part.js";
import { plural, printable, quoted } from "./text.js";

interface Site {
  readonly path: string;
  readonly place: Place;
  readonly endian: Endian;
  /** The order that stands in for one that is known only at run time. */
  readonly assumed: "big" | "little";
}

/** Nesting multiplies: thirty small structs can hold a billion fields. Larger nested types stay closed. */
const MOST_NESTED_PARTS = 256;
const partCounts = new WeakMap<Node, number>();

function countParts(node: Node): number {
  let count = partCounts.get(node);
  if (count === undefined) {
    count = childrenOf(node).reduce((sum, child) => sum + countParts(child), 1);
    partCounts.set(node, count);
  }
  return count;
}

function advance(place: Place, bytes: number): Place {
  return { ...place, bytes: place.bytes + bytes };
}

/** `step` is `[0]`, a name, or a word in brackets for what has no name. */
function inside(site: Site, step: string, place = site.place): Site {
  const path = site.path === "" || step.startsWith("[") ? site.path + step : `${site.path}.${step}`;
  return { ...site, path, place };
}

function plainPart({ path, place }: Site, type: string, size: number | undefined): Part {
  const end = size === undefined ? { after: path, bytes: 0 } : advance(place, size);
  return { path, type: printable(type), place, end, size };
}

function padding(site: Site, place: Place, size: number): Part[] {
  return size > 0 ? [{ ...plainPart(inside(site, "(padding)", place), "", size), isPadding: true }] : [];
}

function hasByteOrder(node: Node): boolean {
  if ("storage" in node) return hasByteOrder(node.storage);
  if (node.kind === "text") return node.encoding === "utf16";
  return (node.kind === "integer" || node.kind === "float") && node.size > 1;
}

/** The bit fields of one run, with padding for the bits that they skip. */
function runParts(run: readonly Field[], site: Site): Part[] {
  const { runSize, order } = run[0].bits!;
  const isLittle =
    (site.endian === "big" || site.endian === "little" ? site.endian : site.assumed) === "little";
  const parts: Part[] = [];
  let position = 0;
  const add = (part: Part, width: number): void => {
    const low = shiftInRun({ runSize, order, position }, width, isLittle);
    const endian = runSize > 1 || !order ? site.endian : undefined;
    parts.push({ ...part, endian, bits: { low, width, runSize, isLittle } });
    position += width;
  };
  const skipTo = (next: number): void => {
    if (next > position) add(padding(site, site.place, runSize)[0], next - position);
  };
  for (const { name, type, bits } of run) {
    skipTo(bits!.position);
    add(plainPart(inside(site, quoted(name)), type.name, runSize), bitsOf(type)!.width);
  }
  skipTo(runSize * 8);
  return parts;
}

/** One field, or all those of a run of bit fields. */
function groupParts(group: readonly Field[], site: Site, isTuple: boolean): Part[] {
  const [{ name, type, bits }] = group;
  return bits ? runParts(group, site) : [partOf(type, inside(site, isTuple ? `[${name}]` : quoted(name)))];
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

function sequenceOf(node: Fields, site: Site, isTuple: boolean): Part[] {
  const parts: Part[] = [];
  const here = (): Place => parts.at(-1)?.end ?? site.place;
  node.segments.forEach((size, segment) => {
    const start = here();
    const padTo = (offset: number): void => {
      parts.push(...padding(site, here(), start.bytes + offset - here().bytes));
    };
    const fields = node.fields.filter((field) => field.segment === segment);
    // Tails lie behind the other fields, wherever they are declared.
    fields.sort((a, b) => a.offset - b.offset || Number(a.type.takesRest) - Number(b.type.takesRest));
    for (const group of groupRuns(fields)) {
      padTo(group[0].offset);
      parts.push(...groupParts(group, { ...site, place: here() }, isTuple));
    }
    if (node.size !== undefined) padTo(size);
    if (node.tails?.after === segment) {
      const note = `where the tails below start, in zerovec ${node.tails.format.version} format`;
      parts.push({ ...plainPart(inside(site, "(index)", here()), "", undefined), note });
    }
  });
  return parts;
}

/** An overlay's members, then the bytes that none of them reaches. */
function overlayChoices(node: Fields, site: Site): Part[] {
  const members = node.fields.flatMap((field) =>
    groupParts([field], site, false).filter((part) => !part.bits || !part.isPadding),
  );
  const used = Math.max(0, ...members.map((member) => member.size!));
  return [...members, ...padding(site, advance(site.place, used), node.size! - used)];
}

function withSequence(whole: Part, sequence: readonly Part[]): Part {
  return { ...whole, sequence, end: sequence.at(-1)?.end ?? whole.end };
}

function partOf(node: Node, outer: Site): Part {
  const endian = node.kind === "struct" && node.endian !== "dynamic" ? node.endian : outer.endian;
  const site = { ...outer, endian };
  const whole = plainPart(site, node.name, node.size);
  const hasFields = node.kind === "struct" || node.kind === "tuple" || node.kind === "tagged";
  if (hasFields && site.path !== "" && countParts(node) > MOST_NESTED_PARTS)
    return { ...whole, isClosed: true, note: "too large to show here" };

  switch (node.kind) {
    case "ordered":
      return { ...partOf(node.content, { ...site, endian: node.order }), type: whole.type };
    case "struct":
      if (node.overlay) return { ...whole, note: "union", choices: overlayChoices(node, site) };
      return withSequence(whole, sequenceOf(node, site, false));
    case "tuple":
      return withSequence(whole, sequenceOf(node, site, true));
    case "tagged": {
      const choices = node.members.map((member) =>
        partOf(member, inside(site, `(as ${printable(member.name)})`)),
      );
      return { ...whole, note: "one of these, as its first field says", choices };
    }
    case "list": {
      const item = partOf(node.item, inside(site, "[0]"));
      const each = node.item.size === undefined ? "variable size" : plural(node.item.size, "byte");
      const note =
        node.length === undefined
          ? `to the end, in items of ${each}`
          : `${plural(node.length, "item")} of ${each}`;
      const isSimple = !item.sequence && !item.choices && !item.example;
      return {
        ...whole,
        note,
        ...(isSimple ? { endian: item.endian } : node.length !== 0 && { example: item }),
      };
    }
    case "counted": {
      const unit = node.content.kind === "list" ? "items" : "bytes";
      if (!node.prefix)
        return {
          ...partOf(node.content, site),
          type: whole.type,
          note: `as many ${unit} as ${quoted(node.field!)} says`,
        };
      const prefix = partOf(node.prefix, inside(site, "(length)"));
      const content = partOf(node.content, { ...site, place: prefix.end });
      return withSequence(whole, [prefix, { ...content, type: "", note: `that many ${unit}` }]);
    }
    case "option": {
      const flag = plainPart(inside(site, "(present)"), "bool", 1);
      const start = { ...site, place: advance(site.place, node.contentOffset) };
      const content = partOf(node.content, start);
      const absence = node.size === undefined ? "nothing if absent" : "zeroes if absent";
      // What follows cannot count from a part that may not be there.
      const value =
        node.size === undefined && content.sequence
          ? { ...plainPart(start, "", undefined), note: absence, example: content }
          : { ...content, note: [content.note, absence].filter(Boolean).join("; ") };
      return withSequence(whole, [flag, ...padding(site, flag.end, node.contentOffset - 1), value]);
    }
    case "ref": {
      const offset = partOf(node.word, inside(site, "offset"));
      return withSequence(
        whole,
        node.hasLength ? [offset, partOf(node.word, inside(site, "length", offset.end))] : [offset],
      );
    }
    case "vector":
      return {
        ...whole,
        endian: "little",
        note: `to the end, in zerovec ${node.format.version} format with ${node.format.index}-bit indices`,
      };
    case "inversionList": {
      const little = { ...site, endian: "little" } as const;
      const size = partOf(integer(4), inside(little, "size"));
      const boundaries = partOf(list(boundaryOf(node), undefined), inside(little, "(boundaries)", size.end));
      return withSequence({ ...whole, note: `in ICU4X ${node.version} format` }, [size, boundaries]);
    }
    case "pad":
      return { ...whole, isPadding: true };
    default: {
      const note =
        node.size !== undefined ? undefined : node.takesRest ? "to the end" : "up to and including a NUL";
      return { ...whole, note, endian: hasByteOrder(node) ? endian : undefined };
    }
  }
}

/** `assumed` places the bit fields whose byte order is known only at run time. */
export function takeApart(layout: Node, assumed: "big" | "little"): Part {
  return partOf(layout, { path: "", place: { bytes: 0 }, endian: "dynamic", assumed });
}
