// What structs and tuples share: visiting their fields in order.
import { not } from "../../code/expressions.js";
import { plus } from "../../code/offsets.js";
import { block, constant, returns } from "../../code/statements.js";
import type { Code, Expr } from "../../code/tree.js";
import type { Field } from "../../layout/model.js";
import { bitsOf } from "../../layout/numbers.js";
import { dataFields } from "../../layout/queries.js";
import { loadBits, storeBits } from "../bits.js";
import { swap, zero } from "../numbers.js";
import { outline, outlineSteps, UNROLLED } from "../outline.js";
import { findSegments, placeAmong, type Composite } from "../segments.js";
import type { Order, Pass, Place } from "../types.js";

function isUnrolled(node: Composite): boolean {
  return node.size !== undefined && node.weight <= UNROLLED;
}

type Located = readonly [field: Field, place: Place];

function locateFields(node: Composite, place: Place): [code: Code, fields: Located[]] {
  const [code, starts] = findSegments(node, place);
  return [code, dataFields(node).map((field) => [field, placeAmong(node, field, place, (i) => starts[i])])];
}

/** The value that `build` makes from all the fields. */
export function collect(
  verb: string,
  node: Composite,
  place: Place,
  build: (fields: Located[]) => Expr,
): Expr {
  if (isUnrolled(node)) return build(locateFields(node, place)[1]);
  return outline(verb, node, place, (inner) => {
    const [code, fields] = locateFields(node, inner);
    return [code, returns(build(fields))];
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

function flipRun(node: Composite, first: Field, place: Place, pass: Pass): Code {
  const { runSize } = first.bits!;
  if (pass === "flip" || !isRepacked(node, first)) return swap(place, plus(place.at, runSize), runSize);
  const fields = runOf(node, first).map(({ type, bits }) => ({
    storage: bitsOf(type)!,
    bits,
    held: place.scope.name("bits"),
  }));
  const little = not(place.little) as Order;
  return [
    fields.map(({ storage, bits, held }) => constant(held, loadBits(storage, { ...place, bits }))),
    zero(place, runSize),
    fields.map(({ storage, bits, held }) => storeBits(storage, { ...place, bits, little }, held)),
  ];
}

export function walkFields(node: Composite, place: Place, pass: Pass): Code {
  const walk = (inner: Place): Code => {
    const [code, fields] = locateFields(node, inner);
    const steps = block(
      fields.map(([field, own]) =>
        field.bits?.position === 0 && pass.startsWith("flip")
          ? flipRun(node, field, own, pass)
          : inner.scope.emit.walk(field.type, own, pass),
      ),
    );
    return steps.length > 0 && [code, steps];
  };
  return isUnrolled(node) ? walk(place) : outlineSteps(pass, node, place, walk);
}
