// What structs and tuples share: visiting their fields in order.
import { not } from "../../code/expressions.js";
import { knownDistance, plus } from "../../code/offsets.js";
import { block, constant, returns } from "../../code/statements.js";
import type { Code, Expr } from "../../code/tree.js";
import type { Field, Node } from "../../layout/model.js";
import { isFormat } from "../../layout/needs.js";
import { bitsOf, isPlainNumber } from "../../layout/numbers.js";
import { dataFields } from "../../layout/queries.js";
import { loadBits, storeBits } from "../bits.js";
import { swap, zero } from "../numbers.js";
import { outline, outlineSteps, UNROLLED } from "../outline.js";
import { endOf } from "../place.js";
import { findSegments, placeAmong, type Composite } from "../segments.js";
import type { Order, Pass, Place, Scope } from "../types.js";

function isUnrolled(node: Composite): boolean {
  return node.size !== undefined && node.weight <= UNROLLED && !isFormat(node);
}

export type Located = readonly [field: Field, place: Place];

function locateFields(node: Composite, place: Place): [code: Code, fields: Located[]] {
  const [code, starts] = findSegments(node, place);
  return [code, dataFields(node).map((field) => [field, placeAmong(node, field, place, (i) => starts[i])])];
}

/** The value that `build` makes from all the fields. */
export function collect(
  verb: string,
  node: Composite,
  place: Place,
  build: (fields: Located[], scope: Scope) => Expr,
): Expr {
  if (isUnrolled(node)) return build(locateFields(node, place)[1], place.scope);
  return outline(verb, node, place, (inner) => {
    const [code, fields] = locateFields(node, inner);
    return [code, returns(build(fields, inner.scope))];
  });
}

/** The bit fields of the run that `first` starts. */
export function runOf(node: Composite, first: Field): Field[] {
  return node.fields.filter(
    ({ bits, segment, offset }) => bits && segment === first.segment && offset === first.offset,
  );
}

/** Whether flipping also reverses the bit order, so that the bit fields must be packed anew and not just swapped. */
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

/** Neighbouring numbers of one size are flipped by one call, as if they were a list. */
function flipFields(node: Composite, fields: readonly Located[], pass: Pass): Code {
  const unitAt = (i: number): number | undefined => {
    const type = fields[i]?.[0].type as Node | undefined;
    return type && isPlainNumber(type) ? type.size : undefined;
  };
  const joinsNext = (i: number): boolean =>
    unitAt(i) !== undefined &&
    unitAt(i) === unitAt(i + 1) &&
    knownDistance(fields[i][1].at, fields[i + 1][1].at) === unitAt(i);
  const steps: Code[] = [];
  for (let first = 0, last = 0; first < fields.length; first = ++last) {
    while (joinsNext(last)) last++;
    const [field, place] = fields[first];
    if (last > first) steps.push(swap(place, endOf(field.type, fields[last][1]), field.type.minSize));
    else if (field.bits?.position === 0) steps.push(flipRun(node, field, place, pass));
    else steps.push(place.scope.emit.walk(field.type, place, pass));
  }
  return steps;
}

export function walkFields(node: Composite, place: Place, pass: Pass): Code {
  const walk = (inner: Place): Code => {
    const [code, fields] = locateFields(node, inner);
    const steps = block(
      pass.startsWith("flip")
        ? flipFields(node, fields, pass)
        : fields.map(([{ type }, own]) => inner.scope.emit.walk(type, own, pass)),
    );
    return steps.length > 0 && [code, steps];
  };
  return isUnrolled(node) ? walk(place) : outlineSteps(pass, node, place, walk);
}
