import {
  array,
  construct,
  get,
  isType,
  names,
  not,
  NULL,
  object,
  op,
  or,
  property,
} from "../../code/expressions.js";
import { constant, returns, when } from "../../code/statements.js";
import type { Code, Expr, Name } from "../../code/tree.js";
import type { StructNode } from "../../layout/model.js";
import { dataFields } from "../../layout/queries.js";
import { endOf, enter, fieldPlace, runtime } from "../place.js";
import { blameField, measureFields } from "../segments.js";
import type { Kind, Place } from "../types.js";
import { writeNew } from "../write.js";
import { prepareFields } from "./fields-check.js";
import { collect, isRepacked, walkFields } from "./fields.js";
import { fixedOrRest } from "./sizing.js";

function inside(node: StructNode, place: Place): Place {
  return enter(node, place)[1];
}

function newView(node: StructNode, place: Place): Expr {
  const { data, at, end, little } = place;
  const more = node.size === undefined ? [end] : [];
  const args = node.endian === "dynamic" ? [more[0] ?? 0, little] : more;
  return construct(place.scope.emit.viewClass(node, place.backing), data, at, ...args);
}

export function requireObject(value: Name, place: Place): Code {
  const refusal = place.onMisfit ?? runtime(place, "range", place.path, value, "an object");
  return when(or(not(isType(value, "object")), op(value, "===", NULL)), refusal);
}

export const struct: Kind<StructNode> = {
  read: newView,

  decode: (node, place) =>
    collect("decode", node, inside(node, place), (fields) =>
      object(
        {},
        fields.map(([{ name, type }, own]) => property(name, place.scope.emit.decode(type, own))),
      ),
    ),

  prepare(node, value, place, checks) {
    checks.push(requireObject(value, place));
    return prepareFields(node, value, inside(node, place), checks);
  },

  measure: (node, place) => measureFields(node, inside(node, place)),

  blame: (node, place) => blameField(node, inside(node, place)),

  flipReads: (node) => node.fields.some((field) => isRepacked(node, field)),

  walk(node, place, pass) {
    // Flipping a dynamic layout skips the structs in it that have a fixed byte order.
    const isKept = pass === "flip-dynamic" && node.endian !== "dynamic";
    return !isKept && walkFields(node, inside(node, place), pass);
  },
};

/** No member of an overlay is known to be the live one, so it is copied as bytes, and no pass enters it. */
export const overlay: Kind<StructNode> = {
  ...fixedOrRest,

  read: newView,

  decode: (node, place) => runtime(place, "copy", place.data, place.at, endOf(node, place)),

  stage(node, value, place) {
    const fields = dataFields(node);
    // `given` is the name of the one member that the value has, or else its bytes.
    const [given, member] = names("given", "member");
    const members = fields.map((field) =>
      when(op(given, "===", field.name), [
        constant(member, get(value, given)),
        writeNew(field.type, member, fieldPlace(node, field, inside(node, place)), node.size),
      ]),
    );
    const input = runtime(
      place,
      "overlayInput",
      value,
      node.size,
      array(fields.map((field) => field.name)),
      place.path,
    );
    return [constant(given, input), members, returns(given)];
  },

  walk: () => undefined,
};
