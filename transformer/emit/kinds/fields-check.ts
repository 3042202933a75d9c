// What structs and tuples share: checking a value's fields, filling in lengths, and storing them.
import type { Field, ScalarNode } from "../../layout/model.js";
import { lengthFieldOf } from "../../layout/place.js";
import { bitsOf, dataFields } from "../../layout/queries.js";
import { placeBits, shiftInRun } from "../bits.js";
import { asLength, withoutWrapping } from "../lengths.js";
import { storeInteger, zero } from "../numbers.js";
import { scalarOf } from "../scalars.js";
import { formatLiteral, isTail, type Composite } from "../segments.js";
import { byOrder, fieldSite, runtime, shift, type Prepared, type Site, type Target } from "../site.js";
import { staged } from "../staging.js";
import { lines, member, plus, quote } from "../text.js";
import { runOf } from "./fields.js";
import { soleValue } from "./scalar.js";

interface Draft {
  readonly node: Composite;
  readonly site: Site;
  /** The variable that holds each field's value. */
  readonly values: Map<Field, string>;
  readonly prepared: Map<Field, Prepared>;
}

function prepareField({ node, site, values, prepared }: Draft, field: Field, checks: string[]): void {
  const type = field.isLength ? withoutWrapping(field.type) : field.type;
  const result = site.scope.emit.prepare(type, values.get(field)!, fieldSite(node, field, site), checks);
  prepared.set(field, result);

  const length = node.fields.find(({ name }) => name === lengthFieldOf(field.type));
  if (!length) return;
  const [given, count] = [values.get(length)!, asLength(length.type, result.count!)];
  const expected = `${result.count} + ${quote(`, the length of ${field.name}`)}`;
  checks.push(
    `if (${given} === undefined) ${given} = ${count};`,
    `else if (${given} !== ${count}) ${runtime(site, "range")}(${fieldSite(node, length, site).path}, ${given}, ${expected});`,
  );
}

/** A run of up to four bytes is put together and stored at once. */
function commitRun({ node, values, prepared }: Draft, first: Field, site: Site): string {
  const run = runOf(node, first);
  const { runSize } = first.bits!;
  if (runSize > 4)
    return lines(zero(site, runSize), ...run.map((field) => prepared.get(field)!.commit(targetOf(site))));
  const whole = byOrder(site, (_, little) => {
    const parts = run.map((field) => {
      const [value, { width }] = [values.get(field)!, bitsOf(field.type)!];
      const raw = scalarOf(field.type as ScalarNode).toRaw?.(value) ?? value;
      return placeBits(raw, width, shiftInRun(field.bits!, width, little));
    });
    return `(${parts.join(" | ")})`;
  });
  return `${storeInteger(site, runSize, whole)};`;
}

function targetOf({ backing, data, at, known }: Target): Target {
  return { backing, data, at, known };
}

/** Stores one segment's fields, and zeroes whatever lies between them. */
function commitSegment(draft: Draft, segment: number, site: Site): string {
  const steps: string[] = [];
  let filled = 0;
  for (const field of dataFields(draft.node)) {
    if (field.segment !== segment || (field.bits && field.bits.position > 0)) continue;
    const place = shift(site, field.offset);
    steps.push(
      zero(shift(site, filled), field.offset - filled),
      field.bits ? commitRun(draft, field, place) : draft.prepared.get(field)!.commit(targetOf(place)),
    );
    filled = field.offset + (field.bits?.runSize ?? field.type.size ?? 0);
  }
  return lines(...steps, zero(shift(site, filled), draft.node.segments[segment] - filled));
}

function prepareTails({ node, site, values }: Draft, checks: string[]): Prepared | undefined {
  if (!node.tails) return undefined;
  const parts = node.fields
    .filter((field) => isTail(node, field))
    .map((field) => site.scope.emit.stage(field.type, values.get(field)!, fieldSite(node, field, site)));
  const joined = `${runtime(site, "joinTails")}([${parts.join(", ")}], ${formatLiteral(node.tails.format)}, ${site.path})`;
  return staged(joined, undefined, site, checks);
}

export function prepareFields(node: Composite, value: string, site: Site, checks: string[]): Prepared {
  const draft: Draft = { node, site, values: new Map(), prepared: new Map() };
  const fields = dataFields(node);
  for (const field of fields) {
    const held = site.scope.name("v");
    const given = node.kind === "tuple" ? `${value}[${field.name}]` : member(value, field.name);
    const filledIn = soleValue(field.type);
    checks.push(
      `${field.isLength ? "let" : "const"} ${held} = ${given}${filledIn ? ` ?? ${filledIn}` : ""};`,
    );
    draft.values.set(field, held);
  }
  // A length is checked after the fields that it counts, which may have filled it in.
  const head = fields.filter((field) => !isTail(node, field));
  for (const field of head) if (!field.isLength) prepareField(draft, field, checks);
  for (const field of head) if (field.isLength) prepareField(draft, field, checks);
  const tails = prepareTails(draft, checks);

  const starts = ["0"];
  node.segments.slice(0, node.tails && node.tails.after + 1).forEach((size, segment) => {
    const last = head.find((field) => field.segment === segment && field.type.size === undefined);
    starts.push(plus(starts[segment], size, last ? draft.prepared.get(last)!.size : 0));
  });
  const headSize = starts.pop()!;
  return {
    size: plus(headSize, tails?.size ?? 0),
    commit: (target) =>
      lines(
        ...starts.map((start, segment) =>
          commitSegment(draft, segment, shift({ ...site, ...target }, start)),
        ),
        tails?.commit(shift(target, headSize)),
      ),
  };
}
