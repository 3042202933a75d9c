// Each description is imported, compiled and given bytes.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { bare, compileModules, importText } from "./support.js";

/** `reads` has inputs in hexadecimal, each with its value or the code of its error. `has` are parts of the output. */
const CASES = {
  numbers: {
    ksy: `seq: [{ id: a_1, type: s2 }, { id: b, type: u2be }, { id: c, type: f4be }, { id: d, type: b24 }]`,
    reads: { feff01023fc00000010203: { a1: -2, b: 258, c: 1.5, d: 0x010203 } },
  },
  "big-endian bits in a little-endian struct": {
    ksy: `seq: [{ id: a, type: b1 }, { id: b, type: b10, valid: { max: 600 } }, { id: c, type: b2 }, { id: d, type: u2 }]`,
    reads: { c0380100: { a: true, b: 513, c: 3, _afterC: 0, d: 1 }, ffff0100: "invalid" },
  },
  "little-endian bits": {
    ksy: `seq: [{ id: a, type: b4le }, { id: b, type: b12le }, { id: c, type: u2be }]`,
    reads: { 21430001: { a: 1, b: 0x432, c: 1 } },
  },
  "text keeps its NULs, unless it ends at one": {
    ksy: `seq: [{ id: a, type: str, size: 3 }, { id: b, type: strz, size: 3 }, { id: c, type: strz, encoding: UTF-16BE }]`,
    reads: { "610062630064010200000000": { a: "a\0b", b: "c", c: "\u0102" } },
  },
  "terminators and padding": {
    ksy: `seq:
      - { id: a, type: str, terminator: 0x2c }
      - { id: b, terminator: 9, consume: false }
      - { id: c, size: 4, pad-right: 0x20 }
      - { id: d, type: str, size: 4, terminator: 0x3b, include: true, pad-right: 0 }`,
    reads: { "612c010920012078793b7a": { a: "a", b: [1], c: [9, 32, 1], d: "xy;" }, 61: "bounds" },
  },
  "an included terminator at the end of a stream": {
    ksy: "seq: [{ size: 1, valid: '[1]' }, { id: a, terminator: 0, include: true }]",
    reads: { "01020003": { _unnamed0: [1], a: [2, 0] }, "020200": "invalid" },
  },
  "contents and valid": {
    ksy: `seq:
      - { id: magic, contents: [0x89, "P", 0, 0] }
      - { id: version, type: u1, valid: 2 }
      - { id: tag, size: 2, valid: { any-of: ["[1, 2]", "[3, 4]"] }, if: version == 2 }
      - { id: even, type: u1, valid: { expr: _ % 2 == 0 } }`,
    reads: {
      8950000002030406: { magic: "\x89P\0\0", version: 2, tag: [3, 4], even: 6 },
      8950000102030406: "invalid",
      8950000003030406: "invalid",
      8950000002030206: "invalid",
      8950000002030407: "invalid",
    },
  },
  enums: {
    ksy: `seq:
      - { id: kind, type: u1, enum: kind }
      - { id: body, type: { switch-on: kind, cases: { "kind::big_one": u2, "kind::none": u1 } } }
      - { id: wide, type: u1, enum: wide }
      - { id: strict, type: u1, enum: kind, valid: { in-enum: true } }
enums: { kind: { 0: none, 0x10: { id: big_one, doc: Two bytes } }, wide: { 256: too_large } }`,
    has: ["kind: Open<Kind, u8>", "[Kind.BigOne]: u16", "/** Two bytes */\n  BigOne = 0x10,", "wide: u8"],
    reads: {
      1001000500: { kind: 16, body: 1, wide: 5, strict: 0 },
      "070510": { kind: 7, wide: 5, strict: 16 },
      "070511": "invalid",
    },
  },
  "switches on bytes, on text and on expressions": {
    ksy: `seq:
      - { id: code, size: 2 }
      - { id: a, type: { switch-on: code, cases: { "[1, 2]": u1, _: u2 } } }
      - { id: name, type: strz }
      - { id: b, type: { switch-on: name, cases: { '"default"': u1, _: u2 } } }
      - { id: c, type: { switch-on: a, cases: { b + 1: u1, _: u2 } } }`,
    reads: {
      "01020564656661756c74000409": { code: [1, 2], a: 5, name: "default", b: 4, c: 9 },
      "020105007800070009ff": { code: [2, 1], a: 5, name: "x", b: 7, c: 0xff09 },
    },
  },
  "bytes that are compared as text": {
    ksy: `seq:
      - { id: raw, size: 2 }
      - { id: a, type: { switch-on: name, cases: { '"ab"': u1, _: u2 } } }
      - { id: b, type: u1, if: name != "ab" }
instances: { name: { value: 'raw.to_s("ASCII")' } }`,
    reads: { 616207: { raw: [97, 98], a: 7 }, 6261070008: { raw: [98, 97], a: 7, b: 8 } },
  },
  "a switch with only a default": {
    ksy: "seq: [{ id: a, type: u1 }, { id: b, type: { switch-on: a, cases: { _: u1 } } }]",
    reads: { "0102": { a: 1, b: 2 } },
  },
  "a sized switch keeps the bytes of an unknown case": {
    ksy: `seq: [{ id: code, type: u1 }, { id: body, size: 2, type: { switch-on: code, cases: { 1: one } } }]
types: { one: { seq: [{ id: x, type: u1 }] } }`,
    has: [`body: Sized<Switch<"code", { 1: One; default: Bytes }>, 2>`],
    reads: { "010708": { code: 1, body: { x: 7 } }, "020708": { code: 2, body: [7, 8] } },
  },
  "operators bind as Kaitai's do": {
    ksy: `seq:
      - { id: n, type: u1 }
      - { id: a, type: u1, if: n & 6 == 2 }
      - { id: b, size: "(n - 10) / 4 + 3 - (1 - n % 2)", if: not n == 1 or n > 200 and false }`,
    reads: { "030708": { n: 3, a: 7, b: [8] }, "01": { n: 1 } },
  },
  "a constant comparison as a number": {
    ksy: "seq: [{ id: a, type: u1, repeat: expr, repeat-expr: (1 < 2).to_i, valid: true.to_i }]",
    reads: { "0101": { a: [1] }, "02": "invalid" },
  },
  "parameters make a struct for each set of arguments": {
    ksy: `seq:
      - { id: n, type: u1 }
      - { id: a, type: block(1) }
      - { id: b, type: block(n + _index), repeat: expr, repeat-expr: 2 }
      - { id: c, type: block(1) }
types:
  block:
    params: [{ id: count, type: u1 }]
    seq: [{ id: data, size: twice }]
    instances: { twice: { value: count * 2 } }`,
    has: ["a: Block;", "c: Block;", "b: List<Block2, 2>", `"($parent.n + $index) * 2"`],
    reads: {
      "0101020304050607080a0b": {
        n: 1,
        a: { data: [1, 2] },
        b: [{ data: [3, 4] }, { data: [5, 6, 7, 8] }],
        c: { data: [10, 11] },
      },
    },
  },
  "an import is its own root": {
    ksy: `meta: { id: main, imports: [parts/inner] }
seq: [{ id: n, type: u1 }, { id: inner, type: inner, size: 4 }]`,
    others: {
      "parts/inner.ksy": `meta: { id: inner, license: MIT }
seq: [{ id: n, type: u1 }, { id: leaf, type: leaf }]
types: { leaf: { seq: [{ id: data, size: _root.n }], instances: { last: { io: _root._io, pos: 3, type: u1 } } } }`,
    },
    has: ["With inner.ksy, licence MIT."],
    reads: { "0901020304": { n: 9, inner: { n: 1, leaf: { data: [2], last: 4 } } } },
  },
  "instances count from their stream, and move before what reads them": {
    ksy: `seq: [{ id: data, size: size }, { id: box, type: box, size: 2 }]
instances: { size: { pos: 3, type: u1 } }
types:
  box: { instances: { own: { pos: _io.size - 1, type: u1 }, outer: { io: _root._io, pos: 0, type: u1 } } }`,
    reads: { "0a0b0c01": { size: 1, data: [10], box: { own: 12, outer: 10 } } },
  },
  "a list of structs that are only instances": {
    ksy: `seq: [{ id: offsets, size: 2 }, { id: items, type: item(_index), repeat: expr, repeat-expr: 2 }]
types: { item: { params: [{ id: i }], instances: { byte: { pos: "_parent.offsets[i]", type: u1 } } } }`,
    reads: { "03020708": { offsets: [3, 2], items: [{ byte: 8 }, { byte: 7 }] } },
  },
  "recursion, and a byte order that a field chooses": {
    ksy: `seq: [{ id: mark, type: u1 }, { id: node, type: node }]
types:
  node:
    meta: { endian: { switch-on: _root.mark, cases: { 1: le, 2: be } } }
    seq: [{ id: x, type: u2 }, { id: next, type: node, if: x != 0 }]`,
    reads: {
      "0101000000": { mark: 1, node: { x: 1, next: { x: 0 } } },
      "0201000000": { mark: 2, node: { x: 256, next: { x: 0 } } },
      "0301000000": "invalid",
    },
  },
  "what takes the rest may have more after it": {
    ksy: `seq: [{ id: items, type: item, repeat: eos }, { id: more, size-eos: true }]
types: { item: { seq: [{ id: x, type: u1 }, { id: rest, size-eos: true }] } }`,
    reads: { "010203": { items: [{ x: 1, rest: [2, 3] }], more: [] } },
  },
  "a size too small for its type is a fault of the data": {
    ksy: `seq: [{ id: n, type: u1 }, { id: body, type: body, size: 1, if: n == 1 }]
types: { body: { seq: [{ id: x, type: u4 }] } }`,
    reads: { "00": { n: 0 }, "0100000000": "bounds" },
  },
  "an instance that reads the stream, where one field needs it": {
    ksy: `seq: [{ id: a, type: u1 }, { id: b, type: u1, if: has_more }, { id: c, size: _io.size - _io.pos }]
instances: { has_more: { value: not _io.eof } }`,
    has: [`c: Bytes<"$rest">`],
    reads: { "01": { a: 1, c: [] }, "010203": { a: 1, b: 2, c: [3] } },
  },
  "casts, sizeof and until": {
    ksy: `seq:
      - { id: head, type: { switch-on: 1, cases: { 1: head } } }
      - { id: data, size: head.as<head>.n - sizeof<head> }
      - { id: items, type: head, repeat: until, repeat-until: _.is_last }
types: { head: { seq: [{ id: n, type: u2 }], instances: { is_last: { value: n == 0 } } } }`,
    reads: { "03000705000000ff": { head: { n: 3 }, data: [7], items: [{ n: 5 }, { n: 0 }] } },
  },
  "names that are taken": {
    ksy: `meta: { id: bytes }
seq: [{ id: a, type: list }, { id: b, type: "list::object" }, { size: 1 }, { id: to_string, size: 1 }]
types: { list: { seq: [{ id: x, type: u1, repeat: expr, repeat-expr: 1 }], types: { object: {} } } }
enums: { map: { 1: infinity, 2: a_1, 3: a1 } }`,
    has: ["interface Bytes ", "interface BytesList ", "interface ListObject ", "enum BytesMap "],
    reads: { "010203": { a: { x: [1] }, b: {}, toString: [3] } },
  },
  "text stays text": {
    ksy: String.raw`meta: { id: main, title: "x\nthrow 1;\u2028throw 2;", license: "a\rthrow 3;", encoding: UTF-8 }
doc: "*/ throw 4; /* @ts-nocheck"
seq:
  - { id: a, contents: "\"\\\n", doc: "@ts-expect-error", doc-ref: "*/ b: u8; /*" }
  - { id: b, type: strz }
  - { id: c, type: u1, if: "b == \"'\\\"\\\\\u00e9\"" }
instances: { d: { value: "'\n throw 5;'" } }`,
    reads: { "225c0a27225cc3a90007": { a: '"\\\n', b: `'"\\é`, c: 7 } },
  },
};

const entries = Object.entries(CASES).map(([title, { ksy, others, ...expected }], i) => ({
  title,
  name: `case${i}`,
  ...importText(ksy, others),
  ...expected,
}));
const load = compileModules(
  Object.fromEntries(entries.flatMap(({ name, text }) => (text ? [[name, text]] : []))),
);

for (const { title, name, text, refusal, has = [], reads } of entries) {
  test(title, async () => {
    assert.is(refusal?.message, undefined);
    for (const part of has) assert.match(text, part);
    const layout = await load(name);
    for (const [hex, expected] of Object.entries(reads)) {
      const decode = () => layout.decode(Buffer.from(hex, "hex"));
      if (typeof expected === "string") {
        assert.throws(decode, (error) => error.code === expected, hex);
        continue;
      }
      assert.equal(bare(decode()), expected);
      if (!/\bAt</.test(text)) assert.equal(bare(layout.decode(layout.encode(decode()))), expected);
    }
  });
}

test.run();
