// What a path into the data stands for.
import { parseExpression } from "../read/expression.js";
import { baseOf, builtInType, encodingOf, findType, structOf } from "../read/lookup.js";
import { hasOwnStream, usesOf, type Field, type TypeDef, type Use } from "../read/model.js";
import { refuse } from "../refusal.js";
import { camelCase } from "../write/names.js";
import * as terms from "./terms.js";
import type { Term } from "./terms.js";
import { number, type Scope, type Stored, type Value } from "./values.js";

/** The value of a field, or of one of its items. */
export function storedValue(stored: Stored): Value {
  const { field, path, index } = stored;
  if (field.repeat && !index) {
    const at = (each: Term): Value => storedValue({ ...stored, path: terms.item(path, each), index: each });
    return { is: "items", length: terms.field(path, "length"), at };
  }
  if (!("on" in field.type)) return valueOfUse(field.type, stored);
  const isNumber = (use: Use): boolean => ["integer", "bits"].includes(baseOf(use).is);
  const hasBytes = field.size !== undefined && !field.type.otherwise;
  return usesOf(field).every(isNumber) && !hasBytes
    ? number(terms.field(path, "value"))
    : { is: "switch", stored };
}

function valueOfUse(use: Use, stored: Stored, rivals = rivalsWithin(stored)): Value {
  const { field, path, owner, index } = stored;
  const base = baseOf(use);
  const length = terms.field(path, "length");
  if (field.contents)
    return refuse(`formulas cannot read '${field.name}', a constant that is repeated or optional`);
  switch (base.is) {
    case "integer":
    case "bits":
      return number(path);
    case "float":
      return refuse(`formulas have no floats, such as '${field.name}'`);
    case "text":
      return {
        is: "text",
        term: path,
        length: encodingOf(field)[0] === "latin1" ? length : undefined,
      };
    case "bytes":
      return {
        is: "items",
        length: (owner.rivals?.length ? undefined : fixedLength(field)) ?? length,
        at: (each) => number(terms.item(path, each)),
      };
    case "struct": {
      const scope: Scope = {
        type: base.type,
        rivals,
        pathTo: (member) => terms.field(path, camelCase(member.name)),
        site: () => ({ use, owner, index: () => index ?? refuse("_index has no meaning here") }),
        stream: () => (hasOwnStream(field) || field.io ? undefined : owner.stream()),
      };
      return { is: "struct", scope };
    }
  }
}

function fixedLength({ size, terminator, padRight }: Field): Term | undefined {
  if (typeof size !== "object" || (terminator ?? padRight) !== undefined) return undefined;
  const given = parseExpression(size);
  return given.is === "integer" ? terms.integer(given.value) : undefined;
}

function rivalsWithin({ owner, field }: Stored): TypeDef[] {
  const namesakes = (owner.rivals ?? []).flatMap((rival) => rival.members.get(field.name) ?? []);
  return namesakes.flatMap(usesOf).flatMap((use) => structOf(use) ?? []);
}

/** After a cast, the data may still have another case. A path leads into each that has such a field. */
export function refuseNamesakes({ type, rivals = [] }: Scope, name: string): void {
  const sortOf = (field: Field | undefined): string | undefined => {
    if (!field || field.value || field.contents) return undefined;
    const bases = new Set(usesOf(field).map((use) => baseOf(use).is.replace("bits", "integer")));
    return [!field.repeat, "on" in field.type, fixedLength(field)?.text, ...bases].join();
  };
  const own = sortOf(type.members.get(name));
  for (const rival of rivals.filter(
    (each) => each !== type && (each.members.has(name) || each.params.includes(name)),
  ))
    if (own === undefined || own !== sortOf(rival.members.get(name)))
      refuse(`a formula cannot tell '${name}' of '${type.name}' from that of '${rival.name}'`);
}

/** Only a switch needs its cast: any other value has one type. */
export function cast(value: Value, path: readonly string[], from: TypeDef): Value {
  if (builtInType(path.join("::"), from)?.is === "float") refuse("formulas have no floats");
  const target = findType(path, from);
  if (value.is === "struct" && target && target !== value.scope.type)
    refuse(`it casts '${value.scope.type.name}' to '${target.name}'`);
  if (value.is !== "switch") return value;
  const { stored } = value;
  const all = usesOf(stored.field);
  const [use, ...others] = all.filter((each) => target && structOf(each) === target);
  if (!target || !use || others.some(({ type }) => type!.text !== use.type!.text))
    return refuse(`formulas cannot read '${stored.field.name}' as ${path.join("::")}`);
  const rivals = [...all.flatMap((each) => structOf(each) ?? []), ...rivalsWithin(stored)];
  return valueOfUse(use, { ...stored, path: terms.field(stored.path, "value") }, rivals);
}
