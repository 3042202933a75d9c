// Finds the fields of a struct or tuple, some of which may lie behind variable-size ones.
import type { Field, Format, Node, StructNode, TupleNode } from "../layout/model.js";
import { unordered } from "../layout/queries.js";
import { lengthFieldIn, readLength } from "./lengths.js";
import { outline } from "./outline.js";
import { fieldSite, runtime, type Site } from "./site.js";
import { lines, plus } from "./text.js";

export type Composite = StructNode | TupleNode;

export function formatLiteral({ version, index }: Format): string {
  return `{ version: "${version}", index: ${index} }`;
}

export function isTail(node: Composite, field: Field): boolean {
  return node.tails !== undefined && field.segment > node.tails.after;
}

/** The site of a field, given where each segment starts. */
export function siteAmong(
  node: Composite,
  field: Field,
  site: Site,
  startOf: (segment: number) => string,
): Site {
  const place = fieldSite(node, field, site, startOf(field.segment));
  if (field.type.size !== undefined) return place;
  const length = lengthFieldIn(node, field);
  const count = length && readLength(length.type, siteAmong(node, length, site, startOf));
  return { ...place, end: startOf(field.segment + 1), count };
}

/** Whether an earlier field says just how many bytes this takes. */
function hasStatedSize(type: Node): boolean {
  const node = unordered(type);
  return (
    node.kind === "counted" &&
    !node.prefix &&
    (node.content.kind !== "list" || node.content.item.size !== undefined)
  );
}

/** Lets `segmentStart` stop early, or measure without throwing. */
interface Exits {
  readonly cutShort: (needed: string) => string;
  readonly reached: (segment: number, start: string) => string;
}

/** Statements that declare where each segment starts and check the bounds, and the names of those starts. */
export function findSegments(
  node: Composite,
  site: Site,
  exits?: Exits,
): [statements: string, starts: string[]] {
  if (node.size !== undefined) return ["", [site.at]];
  const { emit } = site.scope;
  const starts = [site.at, ...node.segments.slice(1).map(() => site.scope.name("p"))];
  const table = site.scope.name("tails");
  const require = (path: string, from: string, needed: string, isBound = true, blame = ""): string => {
    const short = `${runtime(site, "short")}(${path}, ${from}, ${needed} - (${from}), ${site.end}${isBound ? ", true" : ""})`;
    const failure = exits ? `return ${exits.cutShort(needed)}${short};` : `${short};`;
    return `if (${needed} > ${site.end}) ${blame ? `{\nif (segment !== 0) ${blame}\n${failure}\n}` : failure}`;
  };

  const findNext = (segment: number): string => {
    const next = starts[segment + 1];
    if (segment === node.tails?.after) {
      const start = plus(starts[segment], node.segments[segment]);
      const count = node.segments.length - segment - 2;
      const bytes = `${runtime(site, "span")}(${site.data}, ${start}, ${site.end})`;
      const split = `${runtime(site, "splitTails")}(${bytes}, ${count}, ${formatLiteral(node.tails.format)}, ${site.path})`;
      const { version, index } = node.tails.format;
      const tableSize = version === "0.10" ? 4 + (count * index) / 8 : ((count - 1) * index) / 8;
      return lines(
        require(site.path, site.at, plus(start, tableSize)),
        `const ${table} = ${split}.map((offset) => ${start} + offset), ${next} = ${table}[0];`,
      );
    }
    const field = node.fields.find(
      (candidate) => candidate.segment === segment && candidate.type.size === undefined,
    )!;
    const place = siteAmong(node, field, site, (index) => starts[index]);
    if (!node.tails || !isTail(node, field)) {
      const unmeasured = { ...place, end: site.end };
      return lines(
        `const ${next} = ${emit.measure(field.type, unmeasured)};`,
        require(place.path, place.at, next, !hasStatedSize(field.type), exits &&
          emit.blame(field.type, unmeasured)),
      );
    }
    const measured = site.scope.name("end");
    const sizes = `${measured} - ${place.at}, ${next} - ${place.at}`;
    return lines(
      `const ${next} = ${table}[${segment - node.tails.after}], ${measured} = ${emit.measure(field.type, place)};`,
      `if (${measured} !== ${next}) ${runtime(site, "surplus")}(${place.path}, ${sizes});`,
    );
  };

  const statements = node.segments.map((size, segment) =>
    lines(
      size > 0 && require(site.path, site.at, plus(starts[segment], size)),
      segment > 0 && exits?.reached(segment, starts[segment]),
      segment < node.segments.length - 1 && findNext(segment),
    ),
  );
  return [lines(...statements), starts];
}

/**
 * An expression for where a segment starts; it throws if the source ends first. Segment 0 needs no finding,
 * so 0 asks for where the whole ends, and past the source's end that is a lower bound instead of an error.
 */
export function segmentStart(node: Composite, site: Site, segment: number): string {
  const exits: Exits = {
    cutShort: (needed) => `segment === 0 ? ${needed} : `,
    reached: (index, start) => `if (segment === ${index}) return ${start};`,
  };
  const build = (inner: Site): string => {
    const [statements, starts] = findSegments(node, inner, exits);
    return lines(statements, `return ${plus(starts.at(-1)!, node.segments.at(-1)!)};`);
  };
  return outline("locate", node, site, build, { segment: String(segment) });
}

/** A statement that throws with the name of the field that is cut short, as finding the last segment does. */
export function blameField(node: Composite, site: Site): string {
  return `${segmentStart(node, site, node.segments.length - 1)};`;
}

/** Assignments that find one field of a view, and the field's site. */
export function findField(node: Composite, field: Field, site: Site): [setup: string[], site: Site] {
  const setup: string[] = [];
  const starts = new Map([[0, site.at]]);
  const startOf = (segment: number): string => {
    if (!starts.has(segment)) {
      const start = site.scope.temp();
      setup.push(`${start} = ${segmentStart(node, site, segment)}`);
      starts.set(segment, start);
    }
    return starts.get(segment)!;
  };
  return [setup, siteAmong(node, field, site, startOf)];
}
