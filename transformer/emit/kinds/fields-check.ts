// What structs and tuples share: checking a value's fields, and filling in lengths.
import type { Field } from "../../layout/model.js";
import { dataFields } from "../../layout/queries.js";
import { asLength, lengthFieldIn, withoutWrapping } from "../lengths.js";
import { fromJson } from "../scalars.js";
import { formatLiteral, isTail, type Composite } from "../segments.js";
import { fieldSite, runtime, shift, type Prepared, type Site } from "../site.js";
import { staged } from "../staging.js";
import { lines, member, plus, quote } from "../text.js";
import { commitSegment, type Draft } from "./fields-store.js";
import { soleValue } from "./scalar.js";

function prepareField({ node, site, values, prepared }: Draft, field: Field, checks: string[]): void {
  const type = field.isLength ? withoutWrapping(field.type) : field.type;
  const result = site.scope.emit.prepare(type, values.get(field)!, fieldSite(node, field, site), checks);
  prepared.set(field, result);

  const length = lengthFieldIn(node, field);
  if (!length) return;
  const [given, count] = [values.get(length)!, asLength(length.type, result.count!)];
  const expected = `${result.count} + ${quote(`, the length of ${field.name}; leave it out to have it filled in`)}`;
  checks.push(
    `if (${given} === undefined) ${given} = ${count};`,
    `else if (${given} !== ${count}) ${runtime(site, "range")}(${fieldSite(node, length, site).path}, ${given}, ${expected});`,
  );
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
      `${field.isLength ? "let" : "const"} ${held} = ${fromJson(field.type, given, site)}${filledIn ? ` ?? ${filledIn}` : ""};`,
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
    const end = plus(starts[segment], size, last ? draft.prepared.get(last)!.size : 0);
    starts.push(last ? site.scope.name("p") : end);
    if (last) checks.push(`const ${starts.at(-1)} = ${end};`);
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
