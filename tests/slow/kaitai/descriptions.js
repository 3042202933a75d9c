// Random Kaitai Struct descriptions. A type is made where it is first used, so it knows what `_parent` has.
import { atom, createExpressions } from "./expressions.js";

const SORTS = ["numbers", "flags", "enums", "texts", "bytes"];
const ENCODINGS = ["ASCII", "ASCII", "UTF-8", "UTF-8", "UTF-16LE", "UTF-16BE"];
const ENUMS = { kind: { 0: "none", 1: "one", 2: "two", 65: "letter" } };

const noNames = () => Object.fromEntries(SORTS.map((sort) => [sort, []]));
const merged = (...all) =>
  Object.fromEntries(SORTS.map((sort) => [sort, all.flatMap((names) => names[sort])]));
const only = (sort, ...list) => ({ ...noNames(), [sort]: list });

/** In what a field offers to later expressions, `@` stands for the field. */
function renamed(names, change) {
  const rename = (name) => (name.text ? { ...name, text: change(name.text) } : change(name));
  return Object.fromEntries(SORTS.map((sort) => [sort, names[sort].map(rename)]));
}
const at = (path, names) => renamed(names, (text) => text.replace("@", path));
const inside = (path, names) => renamed(names, (text) => text.replace("@", `${path}.@`));
const visible = (names) => at("", names);

/** Gives the description `id`, and then any that it imports. */
export function createDescriptions(random, id) {
  const { int, chance, pick } = random;
  const maybe = (probability, keys) => (chance(probability) ? keys : {});
  const order = () => pick(["le", "be"]);
  const files = [];
  let count = 0;

  const expressions = (scope, ...more) => {
    const stream = chance(0.15)
      ? only("numbers", atom("_io.pos"), atom("_io.size"), atom("(_io.size - _io.pos)"))
      : noNames();
    const end = chance(0.1) ? only("flags", "_io.eof") : noNames();
    const own = visible(scope.own);
    return createExpressions(
      random,
      merged(own, scope.outer, ...more, ...(scope.isLazy ? [] : [stream, end])),
    );
  };

  function numberField() {
    const name = pick(["u1", "u1", "u1", "u1", "s1", "u2", "s2", "u4", "s4", "u8", "s8", "f4", "f8"]);
    const type = name + (name[1] !== "1" && chance(0.4) ? order() : "");
    if (name === "u1" && chance(0.25))
      return [{ type, enum: "kind" }, merged(only("enums", "@"), only("numbers", atom("@.to_i")))];
    if (name[0] === "f" || name[1] === "8") return [{ type }, noNames()];
    const offered = { u1: atom("@"), s1: atom("@", -128, 127), u2: atom("@", 0, 65535) }[name];
    return [{ type }, only("numbers", offered ?? atom("(@ % 7)", 0, 6))];
  }

  function extent(scope, isOptional) {
    const size = chance(0.5) ? int(1, 6) : expressions(scope).length();
    const end = () => pick([0, 0, 1, 65]);
    const terminator = {
      terminator: end(),
      ...pick([{}, {}, { include: true }, { consume: false }]),
      ...maybe(0.4, { "eos-error": false }),
    };
    if (isOptional && chance(0.55)) return {};
    if (chance(0.15)) return terminator;
    return {
      ...(chance(0.08) ? { "size-eos": true } : { size }),
      ...maybe(0.15, terminator),
      ...maybe(0.15, { "pad-right": end() }),
    };
  }

  function textField(scope) {
    const [type, encoding] = [pick(["str", "strz"]), pick(ENCODINGS)];
    const keys = extent(scope, type === "strz");
    // Half a unit would be malformed.
    if (encoding.includes("16") && chance(0.6)) keys.size = 2 * int(1, 3);
    if (keys.size) delete keys["size-eos"];
    const length = encoding === "ASCII" ? only("numbers", atom("@.length")) : noNames();
    return [{ type, encoding, ...keys }, merged(only("texts", "@"), length)];
  }

  function bytesField(scope) {
    const keys = extent(scope);
    const isWhole = keys.size > 0 && Object.keys(keys).length === 1;
    const items = isWhole ? ["@[0]", "@.last", "@.first"] : [];
    return [
      keys,
      merged(only("bytes", "@"), only("numbers", ...["@.length", ...items].map((text) => atom(text)))),
    ];
  }

  function importedType(scope) {
    const name = `${id}_part${++count}`;
    const names = createFile(name, 2);
    (scope.file.meta.imports ??= []).push(name);
    return { name, params: 0, names: { ...names, enums: [] } };
  }

  function newType(scope, keys) {
    const name = `type${++count}`;
    const params = chance(0.3) ? int(1, 2) : 0;
    const parent = { _parent: scope.parent, false: undefined, undefined: scope.own }[keys.parent];
    const given = Array.from({ length: params }, (_, i) => `param${i}`);
    const isClosed = keys.parent === false || chance(0.4);
    const around = merged(
      visible(inside("_parent", parent ?? noNames())),
      visible(inside("_root", scope.root)),
    );
    const outer = merged(only("numbers", ...given.map((each) => atom(each))), isClosed ? noNames() : around);
    const type = params ? { params: given.map((each) => ({ id: each, type: "u1" })) } : {};
    if (chance(0.3)) type.meta = pick([{ endian: order() }, { "bit-endian": order() }]);
    else if (outer.numbers.length > 0 && chance(0.25)) {
      const cases = { 0: order(), 1: order(), ...maybe(0.7, { _: order() }) };
      type.meta = {
        endian: { "switch-on": chance(0.1) ? "_root._io.size & 1" : pick(outer.numbers).text, cases },
      };
    }
    const inner = {
      file: scope.file,
      type,
      outer,
      root: scope.root,
      parent,
      depth: scope.depth + 1,
      reusable: [],
    };
    const isRecursive = isClosed && chance(0.25);
    const made = { name, params, names: fill(inner, isRecursive && { name, params }) };
    const home = chance(0.3) ? scope.type : scope.file;
    (home.types ??= {})[name] = type;
    if (keys.parent === undefined) scope.reusable.push(made);
    return made;
  }

  function reference(scope, { name, params }) {
    const args = Array.from({ length: params }, () => expressions(scope).length());
    return params ? `${name}(${args.map((text) => `(${text}) & 255`).join(", ")})` : name;
  }

  function structUse(scope, keys = {}) {
    const isReused = scope.reusable.length > 0 && keys.parent === undefined && chance(0.4);
    const made = isReused ? pick(scope.reusable) : chance(0.06) ? importedType(scope) : newType(scope, keys);
    return [reference(scope, made), made];
  }

  function structField(scope) {
    const keys = maybe(0.1, { parent: scope.parent && chance(0.7) ? "_parent" : false });
    const [type, { names }] = structUse(scope, keys);
    return [{ type, ...keys, ...extent(scope, true) }, inside("§", names)];
  }

  function switchField(scope) {
    const names = merged(visible(scope.own), scope.outer);
    const [on, keys] = pick([
      [expressions(scope).length(), ["0", "1", "2", "0x41"]],
      [expressions(scope).number().text, ["0", "1", "-1", "1 + 1"]],
      [expressions(scope).test(), ["true", "false"]],
      ...names.enums.slice(-2).map((name) => [name, ["kind::none", "kind::one", "kind::letter"]]),
      ...names.texts.slice(-2).map((name) => [name, ['""', '"A"', '"AB"']]),
      ...names.bytes.slice(-2).map((name) => [name, ["[0]", "[1]", "[0, 0]", "[0, 1]"]]),
    ]);
    const chosen = [
      ...keys.filter((_, i) => i === 0 || chance(0.6)),
      ...(keys[0] !== "true" && chance(0.6) ? ["_"] : []),
    ];
    const isNumbers = scope.depth > 2 || chance(0.3);
    const uses = chosen.map(() =>
      isNumbers || chance(0.1) ? [pick(["u1", "u2", "s1", "u2be"])] : structUse(scope),
    );
    const type = { "switch-on": on, cases: Object.fromEntries(chosen.map((key, i) => [key, uses[i][0]])) };
    if (isNumbers)
      return [{ type }, chosen.includes("_") ? only("numbers", atom("@", -128, 65535)) : noNames()];
    const made = uses[0][1];
    const isCast = made && !made.name.startsWith(id) && chance(0.3);
    return [{ type, ...extent(scope, true) }, isCast ? inside(`§.as<${made.name}>`, made.names) : noNames()];
  }

  function validation(scope, keys) {
    if (keys.enum) return pick([{ "in-enum": true }, { "any-of": ["kind::none", "kind::one"] }]);
    const expr = expressions(scope, only("numbers", atom("_"), atom("_"))).test();
    return pick([
      int(0, 1),
      { max: expressions(scope).length() },
      { min: 1, max: 65 },
      { "any-of": [0, 1, 2] },
      { expr },
    ]);
  }

  /** Gives the keys of a field, and what it offers as `@`. */
  function field(scope) {
    const how = chance(0.25) ? pick(["expr", "expr", "until", "eos"]) : undefined;
    const index = how ? only("numbers", atom("_index"), atom("_index")) : noNames();
    const item = { ...scope, outer: merged(scope.outer, index) };
    const kinds = [numberField, numberField, numberField, textField, bytesField, switchField];
    if (scope.depth < 3) kinds.push(structField, structField, structField);
    const contents = () => [{ contents: pick([[0], [1], "A", [0, 1], [0xc3]]) }, noNames()];
    const [keys, offered] = (chance(0.03) ? contents : pick(kinds))(item);
    // A struct offers its members as `§.@name`.
    let names = renamed(offered, (text) =>
      text.includes("§") ? text.replace("@", "").replace("§", "@") : text,
    );
    if (keys.type === "u1" && !how && chance(0.15)) keys.valid = validation(scope, keys);
    if (how) {
      keys.repeat = how;
      if (how === "expr") keys["repeat-expr"] = chance(0.4) ? int(1, 3) : expressions(scope).length();
      if (how === "until")
        keys["repeat-until"] =
          expressions(scope, at("_", names), at("_", names)).test() +
          pick(["", " or _io.eof", " or _io.pos > 9"]);
      const hasItem = how === "until" || keys["repeat-expr"] > 0;
      names = merged(
        only("numbers", atom("@.size")),
        hasItem ? at(pick(["@[0]", "@.last", "@.first"]), names) : noNames(),
      );
    }
    if (!chance(0.2)) return [keys, names];
    return [{ ...keys, if: expressions(scope).test() }, noNames()];
  }

  function bitFields() {
    const suffix = chance(0.2) ? order() : "";
    return Array.from({ length: int(1, 4) }, () => {
      const bits = pick([1, 1, 2, 3, 4, 5, 7, 8, 12, 16, int(9, 32)]);
      const type = `b${bits}${suffix}`;
      if (bits === 1) return [{ type }, only("flags", "@")];
      if (bits > 6 && chance(0.2)) return [{ type, enum: "kind" }, only("enums", "@")];
      const keys = { type, ...maybe(0.05, { valid: { max: 2 ** bits - 2 } }) };
      return [keys, bits > 16 ? noNames() : only("numbers", atom("@", 0, 2 ** bits - 1))];
    });
  }

  /** Kaitai evaluates an instance when it is first needed, so its expressions here do not read `_io`. */
  function instance(scope) {
    const lazy = { ...scope, isLazy: true };
    if (chance(0.4)) {
      const { text, min, max } = expressions(lazy).number();
      return [{ value: text }, only("numbers", atom("@", min, max))];
    }
    const [keys, names] = field(lazy);
    const streams = ["_root._io", ...(scope.parent ? ["_parent._io"] : [])];
    return [{ pos: expressions(lazy).length(), ...maybe(0.3, { io: pick(streams) }), ...keys }, names];
  }

  /** Gives what the type offers, with `@` before each member's name. */
  function fill(scope, itself) {
    const { type } = scope;
    scope.own = noNames();
    type.seq = [];
    const offer = (name, names) => {
      scope.own = merged(scope.own, at(`@${name}`, names));
      if (type === scope.file) scope.root = scope.own;
    };
    const add = ([keys, names]) => {
      const name = `field_${++count}`;
      const isNamed = keys.type || keys.contents || keys.repeat || chance(0.8);
      type.seq.push(isNamed ? { id: name, ...keys } : keys);
      const size = /^[usf]\d/.test(keys.type) && !keys.if && !keys.repeat && chance(0.2);
      if (isNamed)
        offer(name, size ? merged(names, only("numbers", atom("@._sizeof"), atom("sizeof<u2>"))) : names);
    };
    if (itself || chance(0.6)) add([{ type: "u1" }, only("numbers", atom("@"))]);
    for (let left = int(1, scope.depth === 0 ? 5 : 3); left > 0; left--) {
      if (chance(0.12)) bitFields().forEach(add);
      else add(field(scope));
      if (!chance(0.2)) continue;
      const [name, [keys, names]] = [`instance_${++count}`, instance(scope)];
      (type.instances ??= {})[name] = keys;
      offer(name, names);
    }
    if (itself) {
      const first = type.seq[0].id;
      const guard = pick([{ if: `${first} == 1` }, { repeat: "expr", "repeat-expr": `${first} & 1` }]);
      add([{ type: reference(scope, itself), ...guard }, noNames()]);
    }
    return scope.own;
  }

  function createFile(name, depth) {
    const file = {
      meta: { id: name, endian: order(), ...maybe(0.3, { "bit-endian": order() }) },
      enums: ENUMS,
    };
    files.push(file);
    return fill({ file, type: file, outer: noNames(), root: noNames(), depth, reusable: [] });
  }

  createFile(id, 0);
  return files;
}

/** Mostly small numbers and letters, so that lengths fit, cases are hit and text is valid. */
export function createInput({ int, chance, pick }) {
  const noise = pick([0, 0, 0.03, 0.3]);
  const pieces = Array.from({ length: int(0, pick([12, 60, 120])) }, () => {
    if (chance(noise)) return pick([[int(0, 255)], [int(0, 255)], [0xc3, 0xa9], [0xff]]);
    return pick([0, 0, 0, 1, 1, 1, 2, 2, 3, 4, 65, 65, 66]);
  });
  return Uint8Array.from(pieces.flat());
}
