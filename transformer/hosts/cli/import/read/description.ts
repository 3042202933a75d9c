// Turns the YAML of one file into a description.
import { refuse, within } from "../refusal.js";
import { integerOf } from "./expression.js";
import { choiceOf, docOf, identifierOf, readField } from "./field.js";
import type { Description, EnumDef, Field, Order, TypeDef } from "./model.js";
import { entriesOf, itemsOf, readYaml, recordOf, scalarOf, type Entry, type Tree } from "./yaml.js";

const TYPE_KEYS = [
  "meta",
  "doc",
  "doc-ref",
  "to-string",
  "params",
  "seq",
  "instances",
  "types",
  "enums",
] as const;
const META_KEYS = [
  ...(["id", "title", "license", "imports", "endian", "bit-endian", "encoding"] as const),
  ...([
    "application",
    "file-extension",
    "xref",
    "tags",
    "ks-version",
    "ks-debug",
    "ks-opaque-types",
  ] as const),
  "ks-zero-copy-substream" as const,
];

function orderOf(tree: Tree): Order {
  const { text, at } = scalarOf(tree, "a byte order");
  return text === "be"
    ? "big"
    : text === "le"
      ? "little"
      : refuse(`the byte order '${text}' is neither be nor le`, at);
}

function endianOf(tree: Tree | undefined, outer: TypeDef | undefined): TypeDef["endian"] {
  if (tree) return "entries" in tree ? choiceOf(tree, orderOf) : orderOf(tree);
  return typeof outer?.endian === "object" ? "inherited" : outer?.endian;
}

function readEnum({ key, value: members }: Entry, outer: TypeDef): EnumDef {
  const enumeration: EnumDef = { name: identifierOf(key), at: key.at, doc: "", outer, members: [] };
  for (const { key: number, value: member } of entriesOf(members, `the enum '${key.text}'`)) {
    const keys =
      "text" in member ? { id: member } : recordOf(member, "a member of an enum", ["id", "doc", "doc-ref"]);
    enumeration.members.push({
      enumeration,
      name: identifierOf(keys.id ?? refuse("a member of an enum has no id", number.at)),
      at: number.at,
      doc: docOf(keys),
      value: integerOf(number.text) ?? refuse(`'${number.text}' is no integer such as 12 or 0x1f`, number.at),
      isHex: /^0x/i.test(number.text),
    });
  }
  return enumeration;
}

function readParam(tree: Tree): string {
  const { id } = recordOf(tree, "a parameter", ["id", "type", "enum", "doc", "doc-ref"]);
  return identifierOf(id ?? refuse("a parameter has no id", tree.at));
}

function readType(id: Tree, tree: Tree, description: Description, outer?: TypeDef): TypeDef {
  const name = identifierOf(id);
  const keys = recordOf(tree, `the type '${name}'`, TYPE_KEYS);
  const meta = recordOf(keys.meta, "meta", META_KEYS);
  const type: TypeDef = {
    name,
    at: id.at,
    doc: docOf(keys),
    description,
    outer,
    endian: endianOf(meta.endian, outer),
    bitEndian: meta["bit-endian"] ? orderOf(meta["bit-endian"]) : (outer?.bitEndian ?? "big"),
    encoding: meta.encoding ? scalarOf(meta.encoding, "encoding") : outer?.encoding,
    params: itemsOf(keys.params, "params").map(readParam),
    seq: [],
    instances: [],
    members: new Map(),
    types: new Map(),
    enums: new Map(),
  };
  const add = (fields: Field[], field: Field): void => {
    if (type.members.has(field.name) || type.params.includes(field.name))
      refuse(`'${name}' has two members named '${field.name}'`, field.at);
    type.members.set(field.name, field);
    fields.push(field);
  };
  for (const field of itemsOf(keys.seq, "seq")) add(type.seq, readField(field, type));
  for (const { key, value } of entriesOf(keys.instances, "instances"))
    add(type.instances, readField(value, type, key));
  for (const { key, value } of entriesOf(keys.types, "types"))
    type.types.set(key.text, readType(key, value, description, type));
  for (const entry of entriesOf(keys.enums, "enums")) type.enums.set(entry.key.text, readEnum(entry, type));
  return type;
}

/** Its imports are not loaded yet. */
export function readDescription(path: string): Description {
  const tree = readYaml(path);
  const meta = recordOf(recordOf(tree, "a description", TYPE_KEYS).meta, "meta", META_KEYS);
  const id = meta.id ?? refuse("the description has no meta.id, which names its root type", tree.at);
  const textOf = (given: Tree | undefined, what: string): string | undefined =>
    given && scalarOf(given, what).text;
  const description = {
    path,
    title: textOf(meta.title, "title"),
    license: textOf(meta.license, "license"),
    importNames: itemsOf(meta.imports, "imports").map((each) => scalarOf(each, "an import")),
    imports: [],
  } as Omit<Description, "root"> as Description;
  return Object.assign(description, {
    root: within(id.at, undefined, () => readType(id, tree, description)),
  });
}
