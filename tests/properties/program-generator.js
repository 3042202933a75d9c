// Random programs that mix views with aliasing, side effects, exceptions and control flow.
import { IMPORTS } from "../support/compile.js";

const CASES = 25;

const PRELUDE = `
interface Cell extends NoCopy<"big"> { a: u8; b: u16; c: Bits<3>; d: SignedBits<13>; w: Wrapping<u8>; e: Enum<0 | 1 | 2, u8>; m: Bytes<2> }
interface Other extends NoCopy<"little"> { e: Enum<0 | 1 | 2, u8>; w: u8; d: i16; c: u24; b: f16; a: u8; m: Bytes<1> }
interface Box extends NoCopy<"dynamic"> { n: u16; cell: Cell; cells: List<Cell, 2>; nums: List<u16, 3> }
interface Tail extends NoCopy { count: Bits<2>; n: Bits<6>; nums: List<u16, "count">; cell: Cell }
let log: unknown[], bytes: Uint8Array, data: DataView;
const note = <T>(value: T): T => (log.push(typeof value === "object" ? "object" : value), value);
const fail = (): number => { throw new RangeError("on purpose"); };
const lie = (value: unknown): any => value;
const caught = (error: any) => log.push([error.name, error.code, error.path, error instanceof TypeError ? "" : error.message]);
const spy = (): Cell => new Proxy({ a: 1, b: 2, c: 3, d: 4, w: 5, e: 1, m: [8, 9] } as any, {
  get: (target, key) => (key in target && log.push("get " + String(key)), target[key]),
  set: (target, key, value) => (log.push("set " + String(key)), (target[key] = value), true),
});
const spyBox = (): Box => lie({ n: 1, get cell() { return note(spy()); }, cells: [spy(), spy()], nums: [1, 2, 3] });
export async function trace(index: number) {
  log = [];
  const buffer = new (ArrayBuffer as any)(96, { maxByteLength: 96 });
  bytes = new Uint8Array(buffer);
  bytes.forEach((_, i) => (bytes[i] = (i * 7) % 3));
  data = new DataView(buffer);
  try { await cases[index](); } catch (error) { caught(error); }
  return [...log, [...bytes]];
}
const shrink = (): number => ((bytes.buffer as any).resize(Math.min(bytes.length, 30)), 1);
`;

const NUMBER_FIELDS = ["a", "b", "c", "d", "w"];
const OPERATORS = ["=", "=", "=", "+=", "-=", "*=", "|=", "&=", "<<=", ">>>=", "&&=", "||=", "/=", "**="];

export function createProgram(random) {
  const { pick, chance, int } = random;
  let names = 0;
  const fresh = (hint) => `${hint}${names++}`;
  const choose = (...makers) => pick(makers.filter(Boolean))();

  /** `scope` lists the variables of each type, and says whether `await` and `yield` may be used. */
  const variable = (scope, type) => scope[type].length > 0 && (() => pick(scope[type]));
  const often = (maker) => [maker, maker, maker, maker];
  const source = () =>
    pick(["bytes", "data", "data", "note(data)", "(lie(bytes) as DataView)", "bytes.subarray(1)"]);
  const offset = (scope, depth) => (chance(0.7) ? String(int(0, 40)) : number(scope, depth - 1));
  const index = (scope, depth) =>
    choose(
      ...often(() => String(int(0, 1))),
      () => "i",
      () => "i",
      () => "i++ & 1",
      () => number(scope, depth - 1),
    );

  function box(scope, depth) {
    const open = () =>
      `view<Box>(${source()}, ${offset(scope, depth)}, ${pick(['"big"', '"little"', 'note("big" as const)'])})`;
    return choose(...often(variable(scope, "box")), open, () => "farBox");
  }

  function cells(scope, depth) {
    const open = () => `list<Cell>(${source()}, ${offset(scope, depth)}, ${int(0, 3)})`;
    return choose(
      ...often(variable(scope, "cells")),
      open,
      () => `${box(scope, depth - 1)}.cells`,
      () => "farBox.cells",
    );
  }

  function nums(scope, depth) {
    const open = () => `list<u16>(${source()}, ${offset(scope, depth)}, 3)`;
    return choose(
      ...often(variable(scope, "nums")),
      open,
      () => `${box(scope, depth - 1)}.nums`,
      () => "tail.nums",
    );
  }

  function cell(scope, depth) {
    if (depth <= 0) return choose(variable(scope, "cell"), variable(scope, "cell"), () => "far");
    return choose(
      ...often(variable(scope, "cell")),
      () => `view<Cell>(${source()}, ${offset(scope, depth)})`,
      () => `${box(scope, depth - 1)}.cell`,
      () => `${cells(scope, depth - 1)}[${index(scope, depth)}]`,
      () => pick(["far", "tail.cell", "note(far)", "(far = spy())", "(far = view<Other>(data, 3))"]),
    );
  }

  function target(scope, depth) {
    const field = () =>
      `${cell(scope, depth)}${chance(0.8) ? `.${pick(NUMBER_FIELDS)}` : `["${pick(NUMBER_FIELDS)}"]`}`;
    const text = choose(
      ...often(field),
      () => `${box(scope, depth - 1)}.n`,
      () => `${nums(scope, depth - 1)}[${index(scope, depth)}]`,
      () => "tail.n",
    );
    return chance(0.1) ? pick([`(${text})`, `${text}!`, `(${text} as number)`]) : text;
  }

  // To the checker, the right side of `??=` is unreachable, and its target there is `never`.
  const assignment = (scope, depth) =>
    chance(0.05) ? "??= note(1)" : `${pick(OPERATORS)} ${number(scope, depth)}`;

  function number(scope, depth) {
    if (depth <= 0) return pick(["0", "1", "1", "2", "i", "note(1)", "lie(300)", "(i = 1 - i)"]);
    const inner = () => number(scope, depth - 1);
    return choose(
      ...often(() => target(scope, depth - 1)),
      ...often(() => `(${target(scope, depth - 1)} ${assignment(scope, depth - 1)})`),
      () => `(${pick([`${target(scope, depth - 1)}++`, `--${target(scope, depth - 1)}`])})`,
      () => `(${inner()} ${pick(["+", "&", ">>>", "-", "|"])} ${inner()})`,
      () => `(note(${inner()}) ? ${inner()} : ${inner()})`,
      () => `(${cell(scope, depth - 1)}.e as number)`,
      () => `(${cell(scope, depth - 1)}?.a ?? 0)`,
      () => `${cell(scope, depth - 1)}.m[${chance(0.2) ? 2 : index(scope, depth)}]`,
      () => `${cells(scope, depth - 1)}.length`,
      () => `(() => ${number({ ...scope, pause: undefined }, depth - 1)})()`,
      () =>
        chance(0.3)
          ? pick(["fail()", "lie(1.5)", "lie(undefined)", "lie('1')", "lie(1n)", "lie(-1)", "shrink()"])
          : inner(),
      scope.pause && (() => `(${scope.pause} ${inner()})`),
    );
  }

  function statement(scope, depth) {
    const declare = (type, make) => () => {
      const [name, value] = [fresh(type), make(scope, 2)];
      scope[type] = [...scope[type], name];
      return `${pick(["const", "const", "let"])} ${name} = ${value};`;
    };
    const nested = (additions) => block({ ...scope, ...additions }, depth - 1);
    const guarded = (make) => () => `try { ${make()} } catch (error) { caught(error); }`;
    const loop = (type, make) => () => {
      const [name, label] = [fresh("item"), fresh("loop")];
      const body = type ? nested({ [type]: [...scope[type], name, name] }) : `{ note(${name}); ${nested()} }`;
      return `${label}: for (const ${name} of ${make(scope, 2)}) { if (${number(scope, 1)} > 1) ${pick(["continue", "break"])} ${label}; ${body} }`;
    };
    const maybe = () => {
      const name = fresh("maybe");
      return `const ${name} = tryView<Cell>(${source()}, ${int(70, 95)}); if (${pick([name, `${name} !== undefined`])}) ${nested({ cell: [name] })}`;
    };
    // Sums of neighbouring fields share loads, and a counter that stays within its list is not checked.
    const sumOf = (item) =>
      Array.from({ length: int(2, 5) }, () =>
        chance(0.85) ? `${item}.${pick(["a", "b", "b", "w", "c"])}` : pick(["1", "i"]),
      ).join(pick([" + ", " - ", " ^ "]));
    const scan = () => {
      const [name, items, n] = [fresh("item"), fresh("items"), fresh("n")];
      const body = (item) =>
        `{ note(${sumOf(item)}); ${nested({ cell: [...scope.cell, item] })} note(${sumOf(item)}); }`;
      const counting = (limit) =>
        `for (let ${n} = ${int(0, 1)}; ${n} < ${limit}; ${n}++) ${body(`${items}[${n}]`)}`;
      const loops = [
        () => `for (const ${name} of ${items}) ${body(name)}`,
        () => counting(`${items}.length`),
        () => counting(`${items}_length`),
      ];
      return `const ${items} = ${cells(scope, 2)}, ${items}_length = ${items}.length; ${choose(...loops)}`;
    };
    const passOn = () => {
      const name = fresh("given");
      const body = block({ ...scope, cell: [name, name, ...scope.cell], pause: undefined }, depth - 1);
      return `((${name}: Cell) => { note(${name}.w + ${name}.a * ${name}.b - ${sumOf(name)}); ${body} })(${cell(scope, 2)});`;
    };
    const inner = (pause) => block({ ...scope, pause }, depth - 1);
    const compound = [
      guarded(loop("cell", cells)),
      guarded(loop(undefined, nums)),
      guarded(maybe),
      guarded(scan),
      guarded(scan),
      guarded(passOn),
      // The compiler refuses `if (2)`, as always true.
      guarded(() => `if (${number(scope, 2).replace(/^2$/, "i")}) ${nested()} else ${nested()}`),
      () => `later.push(() => ${inner(undefined)});`,
      guarded(
        () =>
          `{ const steps = (function* (): Generator<number, void, number> ${inner("yield")})(); for (let n = 0; n < 4; n++) note(steps.next(n).value); }`,
      ),
      guarded(
        () =>
          `{ const f = (x = ${number({ ...scope, pause: undefined }, 2)}) => x; class K { x = ${number({ ...scope, pause: undefined, cell: scope.cell.filter((name) => !name.startsWith("maybe")) }, 2)}; } note(f() + new K().x); }`,
      ),
    ];
    return choose(
      ...often(guarded(() => `note(${number(scope, 3)});`)),
      ...often(guarded(() => `${target(scope, 2)} ${assignment(scope, 2)};`)),
      declare("cell", cell),
      declare("cell", cell),
      declare("box", box),
      declare("cells", cells),
      declare("nums", nums),
      guarded(() => `const { a, e: x } = ${cell(scope, 2)}; note(a + x);`),
      guarded(() => `const { a, ...rest } = ${cell(scope, 2)}; log.push(a, rest, { ...${cell(scope, 1)} });`),
      guarded(
        () => `[${target(scope, 1)}, ${target(scope, 1)}] = [${number(scope, 1)}, ${number(scope, 1)}];`,
      ),
      guarded(() => `note(${pick(["bytesOf", "restOf"])}(${cell(scope, 1)}).length);`),
      ...(depth > 0 ? compound : []),
    );
  }

  function block(outer, depth) {
    const scope = { ...outer };
    return `{\n${Array.from({ length: int(2, 3 + 3 * depth) }, () => statement(scope, depth)).join("\n")}\n}`;
  }

  const cases = Array.from({ length: CASES }, () => {
    const body = block({ cell: [], box: [], cells: [], nums: [], pause: "await" }, 2);
    return `async () => {
      let i: number = 0, far: Cell = ${pick(["view<Cell>(data, 5)", "view<Cell>(bytes, 5)", "spy()"])};
      const farBox: Box = ${pick(['lie(view<Box>(data, 1, "big"))', 'lie(view<Box>(bytes, 1, "little"))', "spyBox()"])};
      const tail = view<Tail>(${pick(["data", "bytes"])}, 2), later: (() => void)[] = [];
      try ${body} finally { for (const run of later) try { run(); } catch (error) { caught(error); } }
    }`;
  });
  return {
    source: `${IMPORTS}${PRELUDE}const cases: (() => Promise<void>)[] = [${cases.join(",\n")}];`,
    cases,
  };
}
