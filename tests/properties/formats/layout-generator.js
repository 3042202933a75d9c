// Random layouts that nest the types of docs/formats.md with one another and with those of docs/layouts.md.
// A number's `role` tells the sampler what values suit it.
import { apply, path } from "./formula.js";
import { formulasFor, referencesTo } from "./references.js";
import { createScalars } from "./scalar-generator.js";
import { fixedSize } from "./types.js";

const ENDIANS = ["big", "little", "native", "dynamic"];

/** Tells each bit field where it lies in its run. */
function markRuns({ fields, bitOrder }) {
  let run = [];
  for (const { type } of [...fields, { type: {} }]) {
    if (type.isBitField) {
      run.push(type);
      continue;
    }
    const widthOf = (some) => some.reduce((sum, { bits }) => sum + bits, 0);
    run.forEach(
      (each, i, all) => (each.run = { size: widthOf(all) / 8, before: widthOf(all.slice(0, i)), bitOrder }),
    );
    run = [];
  }
}

/** `layout({ withAt })` gives a new outermost struct, and adds it and those within it to `structs`. */
export function createLayouts(random) {
  const structs = [];
  const scalars = createScalars(random);
  const oneOf = (...makers) => random.pick(makers.filter(Boolean))();
  let budget;

  function addField(scope, type) {
    const key = `f${scope.struct.fields.length}`;
    scope.struct.fields.push({ key, type, isOptional: type.kind === "if" && random.chance(0.5) });
    return key;
  }

  function addRun(scope, first) {
    const key = addField(scope, first);
    for (const type of scalars.restOfRun(first)) addReadable(scope, type);
    return key;
  }

  function addReadable(scope, type) {
    const key = type.isBitField && !type.isInRun ? addRun(scope, type) : addField(scope, type);
    for (const each of [...scope.drivers.splice(0), { key, type }])
      scope.references.push(...referencesTo(each.type, [each.key]));
  }

  /** Adds a field for one formula to read. Others may read it once the field with that formula is complete. */
  function addDriver(scope, type) {
    const waiting = scope.drivers.splice(0);
    const key = type.isBitField ? addRun(scope, type) : addField(scope, type);
    scope.drivers.push(...waiting, { key, type });
    return key;
  }

  function linear(scope, role) {
    const solves = addDriver(scope, scalars.driver(role));
    const [field, k] = [path(solves), random.int(1, 4)];
    return oneOf(
      () => ({ solves, formula: field }),
      () => ({ solves, formula: apply("-", field, k) }),
      () => ({ solves, formula: apply("+", apply("*", 1, field), 1) }),
      () => ({ solves, formula: apply("-", apply("*", field, 2), 2 * k), scale: 2 }),
      !scope.isInItem && (() => ({ solves, formula: apply("-", field, path("$offset")) })),
    );
  }

  function length(scope, role, mayTakeRest) {
    if (mayTakeRest && random.chance(0.5)) return { isRest: true };
    return oneOf(
      () => ({ fixed: random.int(1, 3) }),
      () => ({ prefix: scalars.prefix(role) }),
      () => linear(scope, role),
      () => ({ formula: formulasFor(random, scope).small() }),
      () => ({ formula: formulasFor(random, scope).small() }),
    );
  }

  function until(scope, inner) {
    const item = referencesTo(inner, ["$item"]);
    const test = formulasFor(random, { ...scope, item, isInList: true }).condition();
    const isPlain = inner.kind === "number" && !inner.values && random.chance(0.6);
    return {
      until: isPlain ? apply("<", path("$item"), 2) : apply("||", test, apply(">=", path("$index"), 2)),
    };
  }

  function list(scope, depth, mayTakeRest) {
    let inner;
    do inner = any({ ...scope, isInList: true, isInItem: true }, depth);
    while (fixedSize(inner) === 0);
    return {
      kind: "list",
      inner,
      length: random.chance(0.3) ? until(scope, inner) : length(scope, "count", mayTakeRest),
    };
  }

  function sized(scope, depth) {
    const inner = any(scope, depth, true);
    const size = fixedSize(inner);
    const roomy = () => ({ formula: apply("+", formulasFor(random, scope).small(), size) });
    return {
      kind: "sized",
      inner,
      length: oneOf(
        () => ({ prefix: scalars.prefix("size") }),
        !scope.isInItem && (() => linear(scope, "size")),
        !scope.isInItem && (() => linear(scope, "size")),
        size > 0 && (() => ({ fixed: size + random.int(0, 2) })),
        size > 0 && roomy,
        (inner.form || inner.length?.isTerminated) && (() => ({ fixed: 10 })),
        size > 0 && (() => ({ fixed: size })),
        inner.length?.isRest && inner.kind !== "list" && (() => ({ fixed: random.int(1, 4) })),
      ),
    };
  }

  function driven(scope, type) {
    const solves = addDriver(scope, type);
    return { solves, formula: path(solves) };
  }

  function conditional(scope, depth, mayTakeRest) {
    const test = random.chance(0.35)
      ? driven(scope, scalars.flag())
      : { formula: formulasFor(random, scope).condition() };
    return { kind: "if", ...test, inner: any(scope, depth, mayTakeRest) };
  }

  function choice(scope, depth, mayTakeRest) {
    const formulas = formulasFor(random, scope);
    const { isText, term } = formulas.reference();
    const [test, keys] = oneOf(
      () => [
        driven(scope, scalars.driver("count")),
        random.pick([
          [0, 1, 3],
          [1, 2, "default"],
        ]),
      ],
      () => [driven(scope, scalars.text({ fixed: 2 }, false)), ["a", "ab", "default"]],
      () => [driven(scope, scalars.flag()), ["true", "false"]],
      () => [{ formula: apply("<", formulas.variable(), 2) }, ["true", random.pick(["false", "default"])]],
      () => [{ formula: formulas.small() }, [0, 1, "default"]],
      () => [{ formula: term }, isText ? ["a", "default"] : [1, "default"]],
    );
    const isNumeric = random.chance(0.2);
    const cases = keys.map((key) => [key, isNumeric ? scalars.number() : any(scope, depth, mayTakeRest)]);
    return { kind: "switch", ...test, cases };
  }

  function pointer(scope, depth) {
    const from = random.pick(["source", "struct"]);
    if (random.chance(0.25))
      return { kind: "at", from, formula: formulasFor(random, scope).small(), inner: scalars.integer() };
    const field = path(addDriver(scope, scalars.pointer()));
    return {
      kind: "at",
      from,
      formula: random.pick([field, apply("+", field, 4)]),
      inner: any(scope, depth),
    };
  }

  /** A struct that is still being declared, behind something that can end the recursion. */
  function recursion(scope) {
    const inner = random.pick(scope.open);
    const guard = (type) => driven(scope, { ...type, role: "guard" });
    const target = () => ({
      kind: "at",
      from: "source",
      formula: path(addDriver(scope, scalars.pointer())),
      inner,
    });
    const children = { kind: "list", inner, length: { isRest: true } };
    inner.isRecursive = true;
    return oneOf(
      () => ({ kind: "if", ...guard(scalars.flag()), inner }),
      () => ({ kind: "list", inner, length: guard(scalars.driver("count")) }),
      () => ({
        kind: "switch",
        ...guard(scalars.driver("count")),
        cases: [
          [1, inner],
          ["default", scalars.number()],
        ],
      }),
      () => ({ kind: "sized", inner: children, length: { prefix: scalars.prefix("guard") } }),
      scope.withAt && (() => ({ kind: "if", ...guard(scalars.flag()), inner: target() })),
    );
  }

  function option(scope, depth) {
    const inner = any(scope, depth);
    const holdsOption = (type) =>
      type.kind === "option" || (type.inner && !type.length?.fixed && holdsOption(type.inner));
    return holdsOption(inner) || (inner.kind === "sized" && holdsOption(inner.inner))
      ? inner
      : { kind: "option", inner };
  }

  function union(scope, depth) {
    const endian = random.pick(ENDIANS);
    return {
      kind: "union",
      members: [1n, 2n].map((tag) => struct(scope, depth - 1, false, { endian, tag })),
    };
  }

  function any(scope, depth, mayTakeRest = false) {
    if (scope.open.length > 0 && !scope.isInItem && budget > -6 && random.chance(0.15)) {
      budget -= 4;
      return recursion(scope);
    }
    if (depth <= 0 || budget-- <= 0 || random.chance(0.15))
      return oneOf(
        scalars.number,
        scalars.number,
        () => scalars.text(random.chance(0.2) ? { isTerminated: true } : length(scope, "size", mayTakeRest)),
        () => ({ kind: "octets", length: length(scope, "size", mayTakeRest) }),
      );
    const member = () => any({ ...scope, isInItem: true }, depth - 1);
    return random.pick([
      ...[struct, struct, list, sized, conditional, choice].flatMap((maker) => [maker, maker]),
      ...(scope.withAt ? [pointer, pointer, pointer] : []),
      option,
      union,
      () => ({ kind: "tuple", members: [member(), member()] }),
      () => ({ kind: "order", little: random.chance(0.5), inner: any(scope, depth - 1, mayTakeRest) }),
    ])(scope, depth - 1, mayTakeRest);
  }

  function addPadding(scope) {
    const aligned = apply("&", apply("-", path(random.pick(["$offset", "$position"]))), 3);
    const formula = random.pick([aligned, formulasFor(random, scope, { mayReadRest: false }).small()]);
    addField(scope, { kind: "pad", length: random.chance(0.2) ? { fixed: 2 } : { formula } });
  }

  /** A body that leaves room for a trailer. */
  function addTrailer(scope, depth) {
    const trailer = scalars.integer();
    const length = { formula: apply("-", path("$rest"), trailer.bits / 8) };
    const body = () => ({ kind: "sized", length, inner: scalars.text({ isRest: true }) });
    addReadable(scope, depth > 0 && random.chance(0.5) ? body() : { kind: "octets", length });
    addReadable(scope, trailer);
  }

  function struct(outer, depth, mayTakeRest, { endian = random.pick(ENDIANS), tag } = {}) {
    const bitOrder = random.pick([undefined, undefined, "msb", "lsb"]);
    const type = { kind: "struct", name: `S${structs.length}`, endian, bitOrder, fields: [], isOpen: true };
    structs.push(type);
    const scope = { ...outer, struct: type, references: [], drivers: [], parent: outer, isInItem: false };
    // A struct that may contain itself has several parents, so it reads none.
    const mayRecur = !tag && random.chance(0.25);
    if (mayRecur) Object.assign(scope, { parent: undefined, isInList: false, open: [...outer.open, type] });
    if (tag) type.fields.push({ key: "tag", type: { kind: "number", bits: 8, values: [tag] } });
    else addReadable(scope, random.chance(0.3) ? scalars.bitField() : scalars.number());
    scope.root ??= mayRecur ? [...scope.references] : scope.references;

    const takesRest = mayTakeRest && !mayRecur;
    for (let left = outer.struct ? random.int(1, 2) : random.int(3, 4); left > 0; left--) {
      if (random.chance(0.15)) addPadding(scope);
      if (random.chance(0.1)) addReadable(scope, scalars.bitField());
      if (left === 1 && takesRest && random.chance(0.15)) addTrailer(scope, depth);
      else addReadable(scope, any(scope, depth, left === 1 && takesRest));
    }
    type.isOpen = false;
    markRuns(type);
    return type;
  }

  function layout({ withAt }) {
    budget = 12;
    return struct({ open: [], withAt }, 3, !withAt);
  }

  return { layout, structs };
}
