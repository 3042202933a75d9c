// Random statements over the paths of paths.js. Each maker gives lines, and may add to `scope.values`.
import { spell } from "../formats/types.js";
import { annotation, createPaths, fieldsOf, isView, valueOf } from "./paths.js";

const guarded = (lines) => ["try {", ...lines, "} catch (error) { log.push(error); }"];
const inner = (scope, ...values) => ({
  ...scope,
  values: [...scope.values, ...values],
  depth: scope.depth - 1,
});
/** The scope of a function within this one. */
const enclosed = (scope, ...values) => ({ ...inner(scope, ...values), pause: undefined, labels: [] });

/** `functions` collects the lines of functions for the top of the module. */
export function createStatements(random, plainRoots, functions) {
  const { pick, chance, int } = random;
  const paths = createPaths(random, plainRoots);
  const { alike, composite, condition, disturbance, find, leaf, number, present } = paths;
  let names = 0;
  const fresh = (hint) => `${hint}${names++}`;
  const ofKind = (scope, kind) => find(scope, ({ type }) => type.kind === kind);
  const mentions = (code, name) => new RegExp(`\\b${name}\\b`).test(code);

  /** A name or a pattern for a value, and the values that it declares. */
  function binding(value, depth = 0) {
    const { type } = value;
    const isPattern = (isView(type) || type.kind === "switch") && depth < 2 && chance(0.25);
    if (!isPattern) {
      const name = fresh("v");
      return [name, [{ ...value, code: name, isVariable: true }]];
    }
    const fields =
      type.kind === "switch"
        ? [
            { key: "case", type: { kind: "number" } },
            { key: "value", type: pick(type.cases)[1] },
          ]
        : fieldsOf(type.members ? pick(type.members) : type);
    const parts = fields
      .filter((_, i) => i === fields.length - 1 || chance(0.5))
      .map((each) => [each.key, ...binding(valueOf("", each.type), depth + 1)]);
    const pattern = parts.map(([key, name]) => `${key}: ${name}`).join(", ");
    return [`{ ${pattern} }`, parts.flatMap(([, , values]) => values)];
  }

  function merge(scope, first) {
    const other = () => (chance(0.8) ? alike(scope, first) : composite(scope)).code;
    const code = pick([
      () => `${condition(scope)} ? ${first.code} : ${other()}`,
      () => `${condition(scope)} ? ${first.code} : undefined`,
      () => `${first.code} ?? ${other()}`,
    ])();
    return { ...first, code, mayBeAbsent: first.mayBeAbsent || code.endsWith("undefined") };
  }

  function declaration(scope) {
    const first = pick([composite, composite, composite, composite, paths.root, paths.rootList])(scope);
    const value = chance(0.2) ? merge(scope, first) : first;
    const [name, values] = binding(value);
    const isLet = chance(0.25);
    scope.values.push(...values.map((each) => ({ ...each, isLet })));
    return [`${isLet ? "let" : "const"} ${name} = ${value.code};`];
  }

  /** A variable that hides an outer one, in a block that does not use that. */
  function shadowing(scope) {
    const { code: name } = pick(scope.values.filter(({ isVariable }) => isVariable)) ?? { code: fresh("v") };
    const others = inner({ ...scope, values: scope.values.filter(({ code }) => !mentions(code, name)) });
    const value = composite(others);
    return ["{", `const ${name} = ${value.code};`, ...block(others, { ...value, code: name }), "}"];
  }

  function reassignment(scope) {
    const variable = pick(scope.values.filter(({ isLet }) => isLet));
    if (!variable) return read(scope);
    const next = alike({ ...scope, values: [...scope.values, variable] }, variable);
    return guarded([`${variable.code} = ${(chance(0.3) ? merge(scope, next) : next).code};`]);
  }

  /** A variable that is given several views, and is never used as a whole. */
  function rebinding(scope) {
    const isStep = ({ type, isVariable }) => !isVariable && ["struct", "union", "switch"].includes(type.kind);
    const own = { ...scope, values: [paths.root(scope)] };
    const first = find(chance(0.7) ? own : scope, isStep) ?? own.values[0];
    const variable = { ...first, code: fresh("v"), isVariable: true, mayBeAbsent: true };
    const within = { ...scope, values: [variable] };
    const next = () => {
      const isAlike = (each) => isStep(each) && each.type === first.type;
      const value = find(pick([within, own, scope]), isAlike) ?? first;
      return guarded([`${variable.code} = ${(chance(0.3) ? merge(scope, value) : value).code};`]);
    };
    const use = () => guarded([`log.push(${leaf(within).code});`]);
    const change = () => (chance(scope.unrest * 2) ? guarded([`${disturbance(scope)};`]) : []);
    const round = () => [...use(), ...change(), ...next(), ...change(), ...use(), ...use()];
    return [`let ${variable.code} = ${first.code};`, "for (const _ of [0, 1]) {", ...round(), "}"];
  }

  function read(scope) {
    const owner = chance(0.15) && find(scope, ({ type }) => isView(type));
    const { code } = chance(0.9)
      ? leaf(owner ? { ...scope, values: [paths.span(owner)] } : scope)
      : composite(scope);
    return guarded([`${pick(["log.push", "note"])}(${code});`]);
  }

  function write(scope) {
    const isAssignable = ({ code, type }) =>
      type.kind === "number" && /(\bf\d+|tag|value|\])$/.test(code) && !code.includes("?.");
    const { code, type } = find(scope, isAssignable) ?? {};
    if (!code) return read(scope);
    // A literal that a field cannot hold is refused at compile time.
    const fits = !type.values && type.bits > 2 && type.bits <= 32;
    const value = chance(0.2) ? "i + 2 ** 40" : fits ? number(scope) : `lie(${number(scope)})`;
    const change = `${code} ${pick(["=", "=", "^=", "||="])} ${value}`;
    const expression = chance(0.2) ? pick([`${code}++`, `--${code}`]) : change;
    return guarded([chance(0.5) ? `${expression};` : `log.push(${expression});`]);
  }

  function presence(scope) {
    const value = find(scope, ({ mayBeAbsent }) => mayBeAbsent) ?? composite(scope);
    const { code } = value;
    const test = pick([code, `${code} !== undefined`, `${code} != null`, `${code} && ${condition(scope)}`]);
    const body = block(scope, { ...value, mayBeAbsent: /[([]/.test(code) });
    return [`if (${test}) {`, ...body, `} else log.push(!${code});`];
  }

  function narrowing(scope) {
    const value = find(scope, ({ type }) => type.kind === "switch" || type.kind === "union");
    if (!value) return read(scope);
    const { type } = value;
    const owner = present(value);
    const [property, choices] = type.cases
      ? ["case", type.cases.map(([key, each]) => [key, valueOf(`${owner}.value`, each)])]
      : ["tag", type.members.map((each) => [Number(each.fields[0].type.values[0]), valueOf(owner, each)])];
    const constant = (key) => (key < 3 && chance(0.3) ? `Key.K${key}` : JSON.stringify(key));
    const tested = `${value.mayBeAbsent && chance(0.5) ? `${value.code}?` : owner}.${property}`;
    if (chance(0.4)) {
      const clauses = choices
        .filter((_, i) => i < 3 && chance(0.8))
        .flatMap(([key, each]) => [
          `case ${constant(key)}:`,
          ...block(scope, each),
          chance(0.8) ? "break;" : "",
        ]);
      return [`switch (${tested}) {`, ...clauses, 'default: log.push("other");', "}"];
    }
    const [key, narrowed] = pick(choices);
    const test = pick([
      `${tested} === ${constant(key)}`,
      `!(${constant(key)} !== ${tested})`,
      `${tested} === ${constant(key)} || ${tested} === 7`,
      `claims(${value.code}, "${property}", ${JSON.stringify(key)})`,
    ]);
    const others = () => block(scope, chance(0.7) ? pick(choices)[1] : narrowed);
    const label = fresh("label");
    return pick([
      () => [`if (${test}) {`, ...block(scope, narrowed), "}"],
      () => [`if (${test}) {`, ...block(scope, narrowed), "} else {", ...others(), "}"],
      () => [`${label}: {`, `if (${test}) break ${label};`, ...others(), "}"],
      () => [`if (!(${test})) throw "other";`, ...block(scope, narrowed)],
      () => [`log.push(${test} ${pick(["&&", "||", "? 0 :"])} ${leaf(inner(scope, narrowed)).code});`],
    ])();
  }

  function loop(scope) {
    const list = (chance(0.8) && ofKind(scope, "list")) || paths.rootList(scope);
    const label = fresh("label");
    const within = { ...scope, labels: [...scope.labels, label] };
    if (chance(0.2)) {
      const counter = fresh("n");
      const header = `let ${counter} = 0; ${counter} < ${chance(0.5) ? `${present(list)}.length` : 2}; ${counter}++`;
      const item = valueOf(`${present(list)}[${counter}]`, list.type.inner);
      return [`${label}: for (${header}) {`, "spend();", ...block(within, item), "}"];
    }
    const [name, values] = binding(valueOf("", list.type.inner));
    const isLet = chance(0.15);
    const orEmpty = list.mayBeAbsent ? `${list.code} ?? []` : `${condition(scope)} ? ${list.code} : []`;
    const items = chance(0.25) ? orEmpty : present(list);
    const body = block(within, ...values.map((each) => ({ ...each, isLet })));
    return [`${label}: for (${isLet ? "let" : "const"} ${name} of ${items}) {`, "spend();", ...body, "}"];
  }

  /** Headers that each lie in the rest of the one before, and are mostly read at fixed offsets. */
  function layering(scope) {
    const [layers, isFixed] = [[], chance(0.5)];
    const use = () => {
      const layer = pick(layers);
      const code = isFixed || chance(0.5) ? `${present(layer)}.f0` : leaf({ ...scope, values: [layer] }).code;
      const change = chance(isFixed ? 0.5 : scope.unrest * 3) ? guarded([`${disturbance(scope)};`]) : [];
      return [...change, ...guarded([`log.push(${code});`])];
    };
    const lines = Array.from({ length: int(2, 3) }, () => {
      const type = isFixed ? plainRoots[0] : pick(plainRoots);
      const source = layers.length > 0 ? `restOf(${present(layers.at(-1))})` : pick(["bytes", "data"]);
      const { code, ...value } = paths.open(scope, type, source, pick(["0", "0", "1"]));
      layers.push({ ...value, code: fresh("v") });
      return [`const ${layers.at(-1).code} = ${code};`, ...use(), ...use()];
    }).flat();
    return [...lines, ...(!isFixed ? call({ ...scope, values: layers, depth: 1 }) : [])];
  }

  /** Opens one array at offset after offset. */
  function scanning(scope) {
    const [source, offset, name] = [fresh("source"), fresh("n"), fresh("v")];
    const value = paths.open(scope, plainRoots[0], source, offset);
    const within = { ...scope, values: [{ ...value, code: name }] };
    return [
      `const ${source} = bytes;`,
      `for (let ${offset} = ${pick(["at", `${source}.length - 12`])}; ${offset} < ${source}.length; ${offset} += 3) {`,
      "spend();",
      `const ${name} = ${value.code};`,
      ...guarded([`log.push(${name}.f0, ${name}.f1);`]),
      ...(chance(0.5) ? write(within) : statement({ ...within, depth: 0 })),
      "}",
    ];
  }

  /** A loop that changes only its function's variables, so that the check of its list may be put off. */
  function summing(scope) {
    const [name, holder, item, type] = [fresh("sum"), fresh("Rest"), fresh("v"), pick(plainRoots.slice(1))];
    const within = { ...scope, values: [valueOf(item, type)], unrest: 0, pause: undefined };
    const [opening, items] = pick([
      ["", `list<${spell(type)}>(source, at, undefined${paths.orderFor(type)})`],
      [`const all = list<${spell(type)}>(source, at, undefined${paths.orderFor(type)});`, "all"],
      [`const all = view<${holder}>(source, at);`, "all.f1"],
    ]);
    const added = chance(0.5) ? `${item}.f0` : `Number(${leaf(within).code})`;
    const ending = pick(["break", "continue", "return -total", 'throw "enough"']);
    functions.push(
      `interface ${holder} extends NoCopy<"big"> { f0: u8; f1: List<${spell(type)}> }`,
      `function ${name}(source: Uint8Array) { ${opening} let total = 0; let i = 0;`,
      `for (const ${item} of ${items}) { total += ${added}; if (total > ${int(1, 6)}) ${ending}; } return total; }`,
    );
    return [
      `for (let size = 2; size < 30; size += ${int(1, 3)}) {`,
      ...guarded([`log.push(${name}(bytes.subarray(0, size)));`]),
      "}",
    ];
  }

  function jump(scope) {
    if (scope.labels.length === 0) return read(scope);
    return [`if (${condition(scope)}) ${pick(["break", "continue"])} ${pick(scope.labels)};`];
  }

  const closure = (scope) => ["later.push(() => {", ...block(enclosed(scope)), "});"];

  function call(scope) {
    const [name, isNested] = [fresh("visit"), scope.mayNest && chance(0.7)];
    const args = Array.from({ length: int(1, 2) }, () => composite(scope, 0.5));
    const bindings = args.map((each) => binding(each));
    const own = bindings.flatMap(([, values]) => values.map((each) => ({ ...each, isLet: chance(0.15) })));
    const within = enclosed(isNested ? scope : { ...scope, values: [] }, ...own);
    const callWith = (values, last) => `${name}(${values.map(({ code }) => code).join(", ")}, ${last})`;
    const again = () =>
      callWith(
        args.map((each) => alike(within, each)),
        "left - 1",
      );
    const body = [
      "spend();",
      ...block(within),
      ...(chance(0.3) ? guarded([`if (left > 0) log.push(${again()});`]) : []),
      `return ${(chance(0.9) ? leaf : composite)(within).code};`,
    ];
    const parameters = `${args.map((each, i) => `${bindings[i][0]}: ${annotation(each)}`).join(", ")}, left = 1`;
    const isArrow = chance(0.4);
    const head = isArrow ? `const ${name} = (${parameters}) => {` : `function ${name}(${parameters}) {`;
    const definition = [head, ...body, isArrow ? "};" : "}"];
    if (!isNested) functions.push(...definition);
    const calls = [args, ...(chance(0.4) ? [args.map((each) => alike(scope, each))] : [])].flatMap((values) =>
      guarded([`log.push(${callWith(values, number(scope))});`]),
    );
    return isNested ? [...definition, ...calls] : calls;
  }

  const declaring = (scope) => {
    const within = inner(scope);
    return [...declaration(within), ...(chance(0.4) ? declaration(within) : []), ...block(within)];
  };
  /** Goes the same way several times, which inlined code may remember. */
  function repeating(scope) {
    const within = { ...scope, values: [composite(scope, 0.6)] };
    return Array.from({ length: 5 }, () => read(within)).flat();
  }
  /** What is declared after the last change must not rely on what was found before it. */
  const settling = (scope) => [
    `${disturbance(scope)};`,
    ...pick([declaring, declaring, call, loop])({ ...scope, unrest: 0 }),
  ];
  const SIMPLE = [read, read, read, reassignment, reassignment, jump];
  const COMPOUND = [
    declaring,
    declaring,
    declaring,
    narrowing,
    narrowing,
    presence,
    layering,
    scanning,
    summing,
    rebinding,
    repeating,
    repeating,
    loop,
    loop,
    call,
    call,
  ];

  function statement(scope) {
    if (chance(scope.unrest)) return guarded([`${disturbance(scope)};`]);
    if (chance(scope.unrest)) return write(scope);
    if (scope.depth > 0 && chance(scope.unrest * 1.5)) return guarded(settling(scope));
    if (scope.depth <= 0 || chance(0.5)) return pick(SIMPLE)(scope);
    const maker = pick(chance(0.12) ? [closure, shadowing] : COMPOUND);
    return guarded((maker === closure && !scope.mayNest ? loop : maker)(scope));
  }

  /** Statements that have these values at hand too, and end by reading something. */
  function block(scope, ...values) {
    const within = inner(scope, ...values);
    return [...Array.from({ length: int(1, 3) }, () => statement(within)).flat(), ...read(within)];
  }

  /** The body of a function that opens `scope.root`. */
  return function body(scope) {
    const value = paths.root(scope, scope.root);
    const name = fresh("v");
    const isChecked = value.mayBeAbsent && chance(0.6);
    const variable = { ...value, code: name, isVariable: true, isLet: chance(0.15) };
    const within = inner(scope, { ...variable, mayBeAbsent: value.mayBeAbsent && !isChecked });
    return [
      `${variable.isLet ? "let" : "const"} ${name} = ${value.code};`,
      ...(isChecked ? [`if (!${name}) return;`] : []),
      ...Array.from({ length: 3 }, () => statement(within)).flat(),
    ];
  };
}
