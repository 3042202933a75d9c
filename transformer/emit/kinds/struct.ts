import {
  and,
  array,
  assign,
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
  sequence,
  UNDEFINED,
} from "../../code/expressions.js";
import { constant, returns, when } from "../../code/statements.js";
import type { Code, Expr, Name } from "../../code/tree.js";
import type { StructNode } from "../../layout/model.js";
import { needsContext } from "../../layout/needs.js";
import { dataFields, mayBeAbsent } from "../../layout/queries.js";
import { contextObject, keysFor } from "../context.js";
import { isKeptBy } from "../flip-units.js";
import { outlinePut } from "../outline.js";
import { endOf, enter, fieldPlace, runtime, VALUE } from "../place.js";
import { blameField, measureFields } from "../segments.js";
import type { Kind, Place, Scope } from "../types.js";
import { writeNew } from "../write.js";
import { prepareFields } from "./fields-check.js";
import { putFields, tourFields } from "./fields-format.js";
import { collect, isRepacked, walkFields, type Located } from "./fields.js";
import { fixedOrRest } from "./sizing.js";

function inside(node: StructNode, place: Place): Place {
  return enter(node, place)[1];
}

function newView(node: StructNode, place: Place): Expr {
  const { data, at, end, little } = place;
  const more = node.size === undefined ? [end] : [];
  const context = needsContext(node) ? [contextObject(keysFor(node), place)] : [];
  const args = node.endian === "dynamic" || context.length > 0 ? [more[0] ?? 0, little, ...context] : more;
  return construct(place.scope.emit.viewClass(node, place.backing), data, at, ...args);
}

export function requireObject(value: Name, place: Place): Code {
  const refusal = place.onMisfit ?? runtime(place, "range", place.path, value, "an object");
  return when(or(not(isType(value, "object")), op(value, "===", NULL)), refusal);
}

/** An object of the fields, in their order, without those that are absent. */
function decodeFields(fields: readonly Located[], scope: Scope): Expr {
  const decode = ([{ type }, place]: Located): Expr => scope.emit.decode(type, place);
  const found = fields.findIndex(([{ type }]) => mayBeAbsent(type));
  const leading = found < 0 ? fields : fields.slice(0, found);
  const start = object(
    {},
    leading.map((each) => property(each[0].name, decode(each))),
  );
  if (found < 0) return start;
  const [result, value] = [scope.temp(), scope.temp()];
  const added = fields.slice(found).map((each) => {
    const target = get(result, each[0].name);
    if (!mayBeAbsent(each[0].type)) return assign(target, decode(each));
    return and(op(assign(value, decode(each)), "!==", UNDEFINED), assign(target, value));
  });
  return sequence([assign(result, start), ...added], result);
}

export const struct: Kind<StructNode> = {
  read: newView,

  decode: (node, place) => collect("decode", node, inside(node, place), decodeFields),

  prepare(node, value, place, checks) {
    checks.push(requireObject(value, place));
    return prepareFields(node, value, inside(node, place), checks);
  },

  put: (node, value, place, output) =>
    outlinePut(node, value, inside(node, place), output, (inner) => [
      requireObject(VALUE, inner),
      putFields(node, inner),
    ]),

  tour: (node, place, tour) => tourFields(node, inside(node, place), tour),

  measure: (node, place) => measureFields(node, inside(node, place)),

  blame: (node, place) => blameField(node, inside(node, place)),

  flipReads: (node) => node.fields.some((field) => isRepacked(node, field)),

  walk: (node, place, pass) => !isKeptBy(pass, node) && walkFields(node, inside(node, place), pass),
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
