// Reads one entry of `seq` or `instances`.
import { refuse } from "../refusal.js";
import { integerOf } from "./expression.js";
import type { Choice, Field, Repeat, TypeDef, Use, Validation } from "./model.js";
import { entriesOf, itemsOf, recordOf, scalarOf, type Scalar, type Tree } from "./yaml.js";

const STORED_KEYS = [
  ...([
    "id",
    "doc",
    "doc-ref",
    "type",
    "contents",
    "size",
    "size-eos",
    "encoding",
    "enum",
    "if",
    "valid",
  ] as const),
  ...(["terminator", "pad-right", "include", "consume", "eos-error", "process", "parent"] as const),
  ...(["repeat", "repeat-expr", "repeat-until"] as const),
];
const INSTANCE_KEYS = [...STORED_KEYS, "pos", "io", "value"] as const;

type Keys = Partial<Record<(typeof INSTANCE_KEYS)[number], Tree>>;

export function identifierOf(tree: Tree): string {
  const { text, at } = scalarOf(tree, "an id");
  if (/^[a-z][a-z0-9_]*$/.test(text)) return text;
  return refuse(`'${text}' is no id: use lowercase letters, digits and _, starting with a letter`, at);
}

export function docOf({ doc, "doc-ref": refs }: Pick<Keys, "doc" | "doc-ref">): string {
  const links = (refs && "text" in refs ? [refs] : itemsOf(refs, "doc-ref")).map(
    (each) => `See ${scalarOf(each, "doc-ref").text.trim()}`,
  );
  return [doc ? scalarOf(doc, "doc").text.trim() : "", links.join("\n")].filter(Boolean).join("\n\n");
}

export function choiceOf<T>(tree: Tree, outcomeOf: (tree: Tree) => T): Choice<T> {
  const keys = recordOf(tree, "a switch", ["switch-on", "cases"]);
  const on = scalarOf(keys["switch-on"] ?? refuse("a switch has no switch-on", tree.at), "switch-on");
  const all = entriesOf(keys.cases, "cases").map(({ key, value }) => ({ key, value: outcomeOf(value) }));
  const isDefault = ({ key }: { key: Scalar }): boolean => key.text.trim() === "_";
  return { on, cases: all.filter((each) => !isDefault(each)), otherwise: all.find(isDefault)?.value };
}

function flagOf(tree: Tree | undefined, what: string): boolean | undefined {
  if (!tree) return undefined;
  const { text, at } = scalarOf(tree, what);
  return /^(true|false)$/i.test(text) ? /^t/i.test(text) : refuse(`${what} has to be true or false`, at);
}

function byteOf(tree: Tree, what: string): number {
  const { text, at } = scalarOf(tree, what);
  const value = integerOf(text) ?? -1n;
  return value >= 0n && value <= 255n
    ? Number(value)
    : refuse(`${what} '${text}' is no byte from 0 to 255`, at);
}

function contentsOf(tree: Tree): number[] {
  const encoded = ({ text }: Scalar): number[] => [...Buffer.from(text)];
  if ("text" in tree) return encoded(tree);
  return itemsOf(tree, "contents").flatMap((item) => {
    const part = scalarOf(item, "a part of contents");
    return /^-?(\d[\d_]*|0[xbo][\da-f_]+)$/i.test(part.text) ? byteOf(part, "contents") : encoded(part);
  });
}

function repeatOf(keys: Keys): Repeat | undefined {
  const repeat = keys.repeat && scalarOf(keys.repeat, "repeat");
  for (const how of ["expr", "until"] as const) {
    const given = keys[`repeat-${how}`];
    if (given && repeat?.text !== how) refuse(`repeat-${how} needs 'repeat: ${how}'`, given.at);
  }
  if (!repeat) return undefined;
  const { text: how, at } = repeat;
  if (how === "eos") return { how };
  if (how !== "expr" && how !== "until") return refuse(`repeat is '${how}', and not eos, expr or until`, at);
  const given = keys[`repeat-${how}`] ?? refuse(`'repeat: ${how}' needs repeat-${how}`, at);
  return { how, expression: scalarOf(given, `repeat-${how}`) };
}

function validationOf(tree: Tree): Validation {
  if (!("entries" in tree)) return { eq: scalarOf(tree, "valid") };
  const keys = recordOf(tree, "valid", ["eq", "min", "max", "any-of", "expr", "in-enum"]);
  const [eq, min, max, expr] = [keys.eq, keys.min, keys.max, keys.expr].map(
    (each) => each && scalarOf(each, "valid"),
  );
  const anyOf = keys["any-of"] && itemsOf(keys["any-of"], "any-of").map((each) => scalarOf(each, "any-of"));
  return { eq, min, max, expr, anyOf, inEnum: flagOf(keys["in-enum"], "in-enum") };
}

/** An instance has its name as its `key`. */
export function readField(tree: Tree, owner: TypeDef, key?: Scalar): Field {
  const keys: Keys = recordOf(tree, "a field", key ? INSTANCE_KEYS : STORED_KEYS);
  const id = key ?? keys.id;
  const scalar = (name: keyof Keys): Scalar | undefined => keys[name] && scalarOf(keys[name], name);
  const takesRest = flagOf(keys["size-eos"], "size-eos");
  if (takesRest && keys.size) refuse("a field has both size and size-eos", keys.size.at);
  const field = {
    name: id ? identifierOf(id) : `_unnamed${owner.seq.length}`,
    at: (id ?? tree).at,
    doc: docOf(keys),
    owner,
    isInstance: key !== undefined,
    isUnnamed: id === undefined,
    contents: keys.contents && contentsOf(keys.contents),
    size: takesRest ? "eos" : scalar("size"),
    terminator: keys.terminator && byteOf(keys.terminator, "terminator"),
    padRight: keys["pad-right"] && byteOf(keys["pad-right"], "pad-right"),
    include: flagOf(keys.include, "include") ?? false,
    consume: flagOf(keys.consume, "consume") ?? true,
    eosError: flagOf(keys["eos-error"], "eos-error") ?? true,
    encoding: scalar("encoding"),
    enum: scalar("enum"),
    if: scalar("if"),
    repeat: repeatOf(keys),
    valid: keys.valid && validationOf(keys.valid),
    process: scalar("process"),
    parent: scalar("parent"),
    pos: scalar("pos"),
    io: scalar("io"),
    value: scalar("value"),
  } satisfies Omit<Field, "type"> as Field;
  const useOf = (type: Tree | undefined): Use => ({ field, type: type && scalarOf(type, "type") });
  field.type = keys.type && "entries" in keys.type ? choiceOf(keys.type, useOf) : useOf(keys.type);
  return field;
}
