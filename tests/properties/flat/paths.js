// Random expressions that lead into views. Each is `{ code, type, mayBeAbsent }`, with the type that it reads as.
import { spell } from "../formats/types.js";

const BYTES = { kind: "octets", length: { isRest: true } };
const NUMBER = { kind: "number", bits: 8 };

export const isView = ({ kind }) => kind === "struct" || kind === "union";
export const isLeaf = ({ kind }) => kind === "number" || kind === "text";
export const fieldsOf = ({ fields }) => fields.filter(({ type }) => type.kind !== "pad");

export function valueOf(code, type, mayBeAbsent = false) {
  const isOptional = type.kind === "if" || type.kind === "option";
  const isWrapper = isOptional || ["sized", "at", "order"].includes(type.kind);
  return isWrapper ? valueOf(code, type.inner, mayBeAbsent || isOptional) : { code, type, mayBeAbsent };
}

export const annotation = ({ type, mayBeAbsent }) => spell(type) + (mayBeAbsent ? " | undefined" : "");

/** `scope.values` are the expressions at hand, and `scope.unrest` is how often code changes bytes behind them. */
export function createPaths({ pick, chance, int }, plainRoots) {
  const oneOf = (...makers) => pick(makers.filter(Boolean))();

  function disturbance(scope) {
    if (scope.mayResize && chance(0.6)) return "hooks.resize()";
    return pick([
      "hooks.scramble()",
      "callback()",
      "lie(hooks).scramble()",
      `(bytes[at + ${int(0, 4)}] = ${int(0, 2)})`,
      `poke(${int(0, 4)})`,
      ...(scope.pause ? [scope.pause, scope.pause] : []),
    ]);
  }

  function number(scope) {
    if (chance(scope.unrest)) return disturbance(scope);
    return oneOf(
      () => pick(["0", "0", "1", "i", "i", "note(0)", "(i ^= 1)", "2"]),
      () => pick(["0", "1"]),
      () => (chance(0.3) ? `(Number(${leaf(scope).code}) & 1)` : "0"),
    );
  }

  const condition = (scope) => pick([`${number(scope)} > 0`, "at & 1", 'order === "big"']);
  const orderFor = ({ endian, members }) =>
    (endian ?? members[0].endian) === "dynamic" ? pick([", order", ", order", ', "big"', ', "little"']) : "";

  function open(scope, type, source, offset) {
    const opener = pick(["view", "view", "tryView"]);
    const order = orderFor(type);
    const rest = order || offset !== "0" || chance(0.3) ? `, ${offset}${order}` : "";
    return valueOf(`${opener}<${spell(type)}>(${source}${rest})`, type, opener === "tryView");
  }

  function root(scope, type = chance(0.8) ? scope.root : pick(plainRoots)) {
    const isLayout = plainRoots.includes(type) && !orderFor(type);
    if (isLayout && chance(0.15)) return valueOf(`cursor.read(layout<${spell(type)}>())`, type);
    const source = pick(["bytes", "bytes", "data", "data", "note(data)", "(lie(bytes) as DataView)"]);
    if (!plainRoots.includes(type)) return open(scope, type, source, "at");
    return open(scope, type, source, chance(0.7) ? "at" : number(scope));
  }

  function rootList(scope) {
    const inner = pick(plainRoots);
    const count = pick(["2", "3", "undefined", `${number(scope)} + 1`]);
    const source = count === "undefined" ? `bytes.subarray(0, ${int(4, 24)})` : pick(["bytes", "data"]);
    const code = `list<${spell(inner)}>(${source}, at, ${count}${orderFor(inner)})`;
    return valueOf(code, { kind: "list", inner, length: { isRest: true } });
  }

  function access(owner, key, type) {
    const isSkipped = chance(owner.mayBeAbsent ? 0.7 : 0.04);
    const link = isSkipped ? "?." : `${owner.mayBeAbsent ? "!" : ""}${key.startsWith("[") ? "" : "."}`;
    return valueOf(owner.code + link + key, type, isSkipped);
  }

  const cast = ({ code, mayBeAbsent }, type) =>
    valueOf(`(${code} as ${annotation({ type, mayBeAbsent })})`, type, mayBeAbsent);
  const present = ({ code, mayBeAbsent }) => (mayBeAbsent ? `${code}!` : code);

  function field(owner, struct) {
    const { key, type } = pick([
      ...fieldsOf(struct),
      ...fieldsOf(struct).filter((each) => !isLeaf(each.type)),
    ]);
    return access(owner, chance(0.05) ? `["${key}"]` : key, type);
  }

  const span = (owner) => valueOf(`${pick(["restOf", "restOf", "bytesOf"])}(${present(owner)})`, BYTES);
  const item = (scope, owner, type) => access(owner, `[${number(scope)}]`, type);

  const STEPS = {
    struct: (_, owner) => (chance(0.12) ? span(owner) : field(owner, owner.type)),
    union(_, owner) {
      const member = pick(owner.type.members);
      return oneOf(
        () => access(owner, "tag", NUMBER),
        () => field(owner, member),
        () => field(owner, member),
        () => field(cast(owner, member), member),
        () => field(cast(owner, member), member),
        () => (chance(0.5) ? span(owner) : cast(owner, member)),
      );
    },
    switch(_, owner) {
      const [key, type] = pick(owner.type.cases);
      const oneCase = `{ case: ${JSON.stringify(key)}; value: ${spell(type)} }`;
      const value = access(owner, "value", type);
      return oneOf(
        () => access(owner, "case", NUMBER),
        () => value,
        () => cast(value, value.type),
        () => valueOf(`(${owner.code} as ${oneCase}).value`, type),
      );
    },
    list: (scope, owner) =>
      chance(0.25) ? access(owner, "length", NUMBER) : item(scope, owner, owner.type.inner),
    octets: (scope, owner) =>
      oneOf(
        () => access(owner, "length", NUMBER),
        () => item(scope, owner, NUMBER),
        () => open(scope, pick(plainRoots), present(owner), number(scope)),
        () => open(scope, pick(plainRoots.slice(0, 3)), present(owner), "0"),
      ),
    tuple(_, owner) {
      const index = int(0, owner.type.members.length - 1);
      return access(owner, `[${index}]`, owner.type.members[index]);
    },
  };

  /** Later values are likelier, so that a variable is used soon after its declaration. */
  function start(scope) {
    const { values } = scope;
    if (values.length === 0 || chance(0.06)) return root(scope);
    return chance(0.6) ? values.at(-1) : pick(values);
  }

  /** A path that ends where `isWanted` holds, if a few tries find one. */
  function find(scope, isWanted, stopping = 0.6) {
    for (let tries = 0; tries < 12; tries++) {
      let value = start(scope);
      for (let steps = 0; steps < 7; steps++) {
        if (isWanted(value) && (isLeaf(value.type) || chance(stopping))) return value;
        if (isLeaf(value.type)) break;
        value = STEPS[value.type.kind](scope, value);
      }
    }
    return undefined;
  }

  const leaf = (scope) => find(scope, ({ type }) => isLeaf(type)) ?? valueOf("i", NUMBER);
  const composite = (scope, stopping = 0.3) =>
    find(scope, ({ type }) => !isLeaf(type), stopping) ?? root(scope);

  /** Another value of the same type, if one is in reach. */
  function alike(scope, like) {
    const found = find(scope, ({ type }) => spell(type) === spell(like.type));
    return plainRoots.includes(like.type) && (!found || chance(0.5))
      ? root(scope, like.type)
      : (found ?? like);
  }

  return {
    alike,
    composite,
    condition,
    disturbance,
    find,
    leaf,
    number,
    open,
    orderFor,
    present,
    root,
    rootList,
    span,
  };
}
