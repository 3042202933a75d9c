import { array, op, sequence } from "../../code/expressions.js";
import { arrow, declare, returns, when } from "../../code/statements.js";
import type { Code, Expr } from "../../code/tree.js";
import type { TupleNode } from "../../layout/model.js";
import { probe } from "../numbers.js";
import { outline, outlinePut } from "../outline.js";
import { INDEX, runtime, VALUE } from "../place.js";
import { blameField, findField, measureFields } from "../segments.js";
import type { Kind, Place } from "../types.js";
import { prepareFields } from "./fields-check.js";
import { putFields, tourFields } from "./fields-format.js";
import { collect, walkFields } from "./fields.js";

function valuesOf(how: "read" | "decode", node: TupleNode, place: Place): Expr {
  const { emit } = place.scope;
  return collect(how, node, place, (fields) => array(fields.map(([{ type }, own]) => emit[how](type, own))));
}

/** On a buffer that is gone, the probe fails just as the inlined access of a single member does. */
function readValues(node: TupleNode, place: Place): Expr {
  const values = valuesOf("read", node, place);
  return node.size ? sequence([probe(place, node.size)], values) : values;
}

/** The body of a function that gives the values in an array whose members can be written. */
function writableArray(node: TupleNode, tuple: Place): Code {
  const cases = node.fields.map((field, index) => {
    const [found, place] = findField(node, field, tuple);
    const write = [
      declare("const", found),
      tuple.scope.emit.write(field.type, VALUE, place),
      returns(tuple.scope.emit.read(field.type, place)),
    ];
    return when(op(INDEX, "===", index), write);
  });
  return returns(runtime(tuple, "tuple", readValues(node, tuple), arrow([INDEX, VALUE], cases)));
}

export const tuple: Kind<TupleNode> = {
  read: (node, place) =>
    place.isOnlyRead
      ? readValues(node, place)
      : outline("tuple", node, place, (inner) => writableArray(node, inner)),

  decode: (node, place) => valuesOf("decode", node, place),

  prepare(node, value, place, checks) {
    checks.push(runtime(place, "count", value, node.fields.length, place.path));
    return prepareFields(node, value, place, checks);
  },

  put: (node, value, place, output) =>
    outlinePut(node, value, place, output, (inner) => [
      runtime(inner, "count", VALUE, node.fields.length, inner.path),
      putFields(node, inner),
    ]),

  tour: tourFields,

  measure: measureFields,

  blame: blameField,

  flipReads: () => false,

  walk: walkFields,
};
