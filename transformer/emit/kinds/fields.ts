// What structs and tuples share: visiting their fields in order.
import type { Field } from "../../layout/model.js";
import { bitsOf } from "../../layout/numbers.js";
import { dataFields } from "../../layout/queries.js";
import { loadBits, storeBits } from "../bits.js";
import { swap, zero } from "../numbers.js";
import { outline, statement, UNROLLED } from "../outline.js";
import { findSegments, siteAmong, type Composite } from "../segments.js";
import type { Pass, Site } from "../site.js";
import { lines, plus } from "../text.js";

export function isUnrolled(node: Composite): boolean {
  return node.size !== undefined && node.weight <= UNROLLED;
}

type Located = readonly [field: Field, site: Site];

function locateFields(node: Composite, site: Site): [statements: string, fields: Located[]] {
  const [statements, starts] = findSegments(node, site);
  return [
    statements,
    dataFields(node).map((field) => [field, siteAmong(node, field, site, (i) => starts[i])]),
  ];
}

/** An expression that `build` makes from all the fields. */
export function collect(
  verb: string,
  node: Composite,
  site: Site,
  build: (fields: Located[]) => string,
): string {
  if (isUnrolled(node)) return build(locateFields(node, site)[1]);
  return outline(verb, node, site, (inner) => {
    const [statements, fields] = locateFields(node, inner);
    return lines(statements, `return ${build(fields)};`);
  });
}

/** The bit fields of the run that `first` starts. */
export function runOf(node: Composite, first: Field): Field[] {
  return node.fields.filter(
    ({ bits, segment, offset }) => bits && segment === first.segment && offset === first.offset,
  );
}

/** Whether the opposite byte order hands out this run from its other end, so that its fields must move. */
export function isRepacked(node: Composite, { bits, type }: Field): boolean {
  const followsOrder = node.kind === "struct" && node.endian === "dynamic" && !node.overlay && !bits?.order;
  return followsOrder && bits !== undefined && bitsOf(type)!.width < bits.runSize * 8;
}

function flipRun(node: Composite, first: Field, site: Site, pass: Pass): string {
  const { runSize } = first.bits!;
  if (pass === "flip" || !isRepacked(node, first)) return swap(site, plus(site.at, runSize), runSize);
  const fields = runOf(node, first).map(({ type, bits }) => ({
    storage: bitsOf(type)!,
    bits,
    held: site.scope.name("bits"),
  }));
  const little = { true: "false", false: "true" }[site.little] ?? `!${site.little}`;
  return lines(
    ...fields.map(({ storage, bits, held }) => `const ${held} = ${loadBits(storage, { ...site, bits })};`),
    zero(site, runSize),
    ...fields.map(({ storage, bits, held }) => `${storeBits(storage, { ...site, bits, little }, held)};`),
  );
}

export function walkFields(node: Composite, site: Site, pass: Pass): string {
  const walk = (inner: Site): string => {
    const [statements, fields] = locateFields(node, inner);
    const steps = fields.map(([field, place]) =>
      field.bits?.position === 0 && pass.startsWith("flip")
        ? flipRun(node, field, place, pass)
        : inner.scope.emit.walk(field.type, place, pass),
    );
    return steps.some(Boolean) ? lines(statements, ...steps) : "";
  };
  return isUnrolled(node) ? walk(site) : statement(outline(pass, node, site, walk));
}
