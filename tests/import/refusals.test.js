// What cannot be expressed exactly is refused, or for an instance left out.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compileModules, importText } from "./support.js";

const BITS = "types: { t: { seq: [{ id: x, type: b3 }] } }";
const nested = (count, open, close) => open.repeat(count) + close.repeat(count);
const chain = (count, link) => Array.from({ length: count }, (_, i) => link(i)).join(", ");

/** The fault is on the line after `meta`. */
const REFUSED = [
  ["seq: [{ id: a, size: 1, process: zlib }]", "main.a", "process: zlib"],
  ["seq: [{ id: a, type: unheard_of }]", "main.a", "'unheard_of' is opaque"],
  ["seq: [{ id: a, type: str, size: 1, encoding: SJIS }]", "main.a", "encoding SJIS"],
  ["seq: [{ id: a, type: b4, repeat: eos }]", "main.a", "a list cannot hold bit fields"],
  ["seq: [{ id: a, type: b4, if: true }]", "main.a", "cannot be optional"],
  ["seq: [{ id: a, type: b4le }, { id: b, type: b4be }]", "main.b", "bit order"],
  [`seq: [{ id: a, type: t }, { id: b, type: b5 }]\n${BITS}`, "main.b", "'t' ends inside a byte"],
  [`seq: [{ id: a, type: t, repeat: eos }]\n${BITS}`, "main.a", "'t' ends inside a byte"],
  ["seq: [{ id: a, type: f4 }, { id: b, size: a.to_i }]", "main.b", "no floats"],
  ["seq: [{ id: a, type: strz }, { id: b, size: a.length }]", "main.b", "not its characters"],
  ["seq: [{ id: a, type: strz }, { id: b, size: a.to_i }]", "main.b", "no .to_i of text"],
  ["seq: [{ id: a, size: b }, { id: b, type: u1 }]", "main.a", "'b', which does not come before 'a'"],
  ["seq: [{ id: a, size: 010 }]", "main.a", "cannot be parsed at '010'"],
  ["seq: [{ id: a, size: 1 - 2 }]", "main.a", "its length is -1"],
  ["seq: [{ id: a, size: 0, repeat: expr, repeat-expr: 2 }]", "main.a", "items of no bytes"],
  ["seq: [{ id: a, type: u1, repeat: eos, valid: { max: 3 } }]", "main.a", "each item"],
  ["seq: [{ id: a, type: u1, repeat: until, repeat-until: _index == 2 }]", "main.a", "targets disagree"],
  ["seq: [{ id: a, type: u1, repeat: expr, repeat-expr: 4 - _io.pos }]", "main.a", "depends on when"],
  ["seq: [{ id: a, type: u1 }, { id: b, size: 1, if: a.as<f4> / 2 == 0 }]", "main.b", "no floats"],
  [
    `seq: [{ id: a, type: t, size: 3, repeat: eos }, { id: b, size: "a[0]._sizeof" }]\n${BITS}`,
    "main.b",
    "_sizeof",
  ],
  [`seq: [{ id: a, type: t }, { id: b, size: 0, if: _io.eof }]\n${BITS}`, "main.b", "'t' ends inside a byte"],
  ["seq: [{ id: a, type: { switch-on: 1, cases: { 1: u1, 0x1: u2 } } }]", "main.a", "different constants"],
  [
    `seq: [{ id: a, type: { switch-on: 1, cases: { 0: t, 1: u } } }, { id: b, size: a.as<t>.x }]
types: { t: { instances: { x: { value: 1 } } }, u: { instances: { x: { value: 2 } } } }`,
    "main.b",
    "cannot tell 'x' of 't' from that of 'u'",
  ],
  ["seq: [{ id: a, terminator: 0, include: true }, { id: b, type: u1 }]", "main.a", "skips a byte"],
  [
    "seq: [{ id: a, type: t, size: 4 }]\ntypes: { t: { meta: { endian: { switch-on: _root._io.size, cases: { 4: be, _: le } } } } }",
    "main.a",
    "depends on the stream",
  ],
  ["seq: [{ id: a, type: main }]", "main.a", "never end"],
  ["seq: [{ id: a_1, type: u1 }, { id: a1, type: u1 }]", "main.a1", "in camel case too"],
  ["seq: [{ id: a, size: n }]\nparams: [{ id: n }]", "main.a", "'n' of the outermost type has no value"],
  [
    `seq: [{ id: a, size: 1, repeat: eos, type: { switch-on: 1, cases: { 1: t } } }]\ntypes: { t: {} }`,
    "main.a",
    "add a '_' case",
  ],
  [
    "instances: { at: { value: _io.pos } }\nseq: [{ id: a, size: at }, { id: b, size: at }]",
    "main.a",
    "depends on when",
  ],
  ["instances: { n: { value: n + 1 } }\nseq: [{ id: a, size: n }]", "main.a", "computed from itself"],
  [
    "types: { t: { params: [{ id: n }], seq: [{ id: a, size: n }, { id: b, type: t(n - 1), if: n > 0 }] } }\nseq: [{ id: a, type: t(3) }]",
    undefined,
    "through recursion",
  ],
  ["seq: [{ id: a, type: u1, sise: 2 }]", undefined, "unknown key 'sise'"],
  ["seq: [{ id: a, type: u1, type: u2 }]", undefined, "'type' is there twice"],
  ["seq: [{ id: 'a; b', type: u1 }]", undefined, "is no id"],
  ["seq: [{ id: a, size-eos: yes }]", undefined, "true or false"],
  ["seq: { id: a }", undefined, "has to be a list"],
  ["seq: a: b", undefined, "bad YAML"],
  ["-x: &x [*x]", undefined, "no finished anchor"],
  [`-x: ${nested(70, "[", "]")}`, undefined, "more than 64 levels"],
  [`-x: ${nested(20_000, "[", "]")}`, undefined, "more than 64 levels"],
  [`-x: [&a0 1, ${chain(30, (i) => `&a${i + 1} [*a${i}, *a${i}]`)}]`, undefined, "more than 500000 values"],
  [`seq: [{ id: a, size: "${nested(70, "(", ")")}" }]`, "main.a", "more than 64 levels"],
  [
    `instances: { ${chain(40, (i) => `n${i}: { value: n${i + 1} - n${i + 1} }`)}, n40: { value: 1 } }\nseq: [{ id: a, size: n0 }]`,
    undefined,
    "too many steps",
    1,
  ],
  [
    `types: { ${chain(900, (i) => `t${i}: { seq: [{ id: a, type: t${i + 1} }] }`)}, t900: {} }\nseq: [{ id: a, type: t0 }]`,
    undefined,
    "more than 64 levels",
  ],
];

for (const [ksy, subject, reason, line = 2] of REFUSED) {
  test(`refused: ${ksy.slice(0, 70)}`, () => {
    const { refusal } = importText(ksy);
    assert.match(refusal?.message ?? "imported", reason);
    assert.is(refusal.at.line, line);
    if (subject) assert.is(refusal.subject, subject);
  });
}

test("an instance that cannot be expressed is left out, with a comment and a warning", () => {
  const { text, warnings } = importText(`seq: [{ id: n, type: u1 }, { id: box, type: box, size: half }]
instances:
  packed: { pos: 0, type: packed }
  needs_packed: { pos: packed.x, type: u1 }
  again: { pos: 1, type: main }
  in_box: { io: box._io, pos: 0, type: u1 }
  label: { value: '"n" + n.to_s' }
  half: { value: n / 2 }
  kept: { pos: 0, type: u1 }
types:
  box: {}
  packed: { seq: [{ id: x, type: u1 }, { id: y, size: 1, process: xor(1) }] }`);
  assert.equal(
    warnings.map(({ at, message }) => [at.line, /'(.*?)'/.exec(message)[1]]),
    [
      [4, "main.packed"],
      [5, "main.needs_packed"],
      [6, "main.again"],
      [7, "main.in_box"],
      [8, "main.label"],
      [13, "packed"],
    ],
  );
  assert.match(warnings[0].message, "in 'packed.y', it needs 'process: xor(1)'");
  for (const name of ["packed", "needsPacked", "again", "inBox"])
    assert.match(text, `// ${name} is left out: `);
  assert.match(text, "// label is computed, and left out");
  assert.match(text, "// half is computed, and folded into formulas: n / 2");
  assert.match(text, 'kept: At<u8, "0">;');
  compileModules({ main: text });
});

test.run();
