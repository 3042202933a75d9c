# Descriptions that random ones seldom reach. Each must be refused, or read as Kaitai reads it. The test adds `meta`.

_index in repeat-until:
  seq: [{ id: a, type: u1, repeat: until, repeat-until: _index == 2 }]
a constant boolean as a count:
  seq: [{ id: a, type: u1, repeat: expr, repeat-expr: (1 < 2).to_i }, { id: b, type: u1, valid: true.to_i }]
a cast to a float:
  seq: [{ id: a, type: u1 }, { id: b, size: 2, if: a.as<f4> / 2 == 0 }]
_sizeof of a sized item:
  seq: [{ id: a, type: t, size: 3, repeat: expr, repeat-expr: 2 }, { id: b, size: "a[0]._sizeof" }]
  types: { t: { seq: [{ id: x, type: u1 }] } }
a cast to the wrong case:
  seq:
    - { id: k, type: u1 }
    - { id: a, type: { switch-on: k & 1, cases: { 0: t, 1: u } } }
    - { id: b, size: a.as<t>.x }
  types:
    t: { seq: [{ id: y, type: u1 }], instances: { x: { value: y + 2 } } }
    u: { seq: [{ id: y, type: u1 }], instances: { x: { value: y + 1 } } }
cases that are equal:
  seq: [{ id: a, type: u1 }, { id: b, type: { switch-on: a, cases: { 3: u1, 1 + 2: u2 } } }]
cases that may overlap:
  seq: [{ id: a, type: u1 }, { id: z, type: u1 }, { id: b, type: { switch-on: a, cases: { z: u1, a: u2 } } }]
_io.eof with bits left:
  seq: [{ id: b, type: t, size: 1 }]
  types:
    t: { seq: [{ id: x, type: u }, { id: c, size: 0, if: _io.eof }] }
    u: { seq: [{ id: x, type: b2 }] }
an unnamed field with valid:
  seq: [{ size: 1, valid: "[0]" }, { id: a, type: u1 }]
whole bytes among bit fields:
  seq:
    [
      { id: a, type: b8 },
      { id: b, type: b3 },
      { id: c, type: b8 },
      { id: d, type: b5 },
      { id: e, type: b16le },
    ]
an absent field between bit fields:
  seq: [{ id: a, type: b3 }, { id: b, type: u1, if: a == 7 }, { id: c, type: b5 }]
a number in a sized switch:
  seq:
    [
      { id: a, type: u1 },
      { id: b, type: { switch-on: a, cases: { 0: u1, 1: u2 } }, size: 3 },
      { id: c, type: u1 },
    ]
text cases that are JavaScript's words:
  seq:
    - { id: a, type: str, size: 1, encoding: ASCII }
    - { id: b, type: { switch-on: a, cases: { '"true"': u2, '"constructor"': u1, '"A"': u4 } } }
fields that are named as properties are:
  seq: [{ id: a, type: t }, { id: constructor, size: a.length }, { id: min, size: a.size }]
  types: { t: { seq: [{ id: length, type: u1 }, { id: size, type: u1 }] } }
a stream as a parameter:
  seq: [{ id: a, type: u1 }, { id: b, type: t(_io), size: 2 }]
  types: { t: { params: [{ id: p, type: io }], instances: { x: { io: p, pos: 1, type: u1 } } } }
a list as a parameter:
  seq: [{ id: s, type: u1, repeat: expr, repeat-expr: 2 }, { id: a, type: t(s) }]
  types:
    t:
      params: [{ id: p, type: "u1[]" }]
      seq: [{ id: x, size: "p[_index]", repeat: expr, repeat-expr: p.size }]
an instance that leaves its stream:
  seq: [{ id: a, type: t, size: 4 }]
  types: { t: { instances: { b: { io: _root._io, pos: 2, size-eos: true } } } }
_io.pos in a value instance:
  seq: [{ id: a, type: u1 }, { id: b, size: v, if: v > 0 }]
  instances: { v: { value: _io.pos } }
a type that hides another:
  seq: [{ id: a, type: t }]
  types:
    t: { seq: [{ id: b, type: u }], types: { u: { seq: [{ id: x, type: u1 }] } } }
    u: { seq: [{ id: y, type: u2 }] }
a chosen byte order within another:
  seq: [{ id: k, type: u1 }, { id: a, type: t }]
  types:
    t:
      meta: { endian: { switch-on: _parent.k, cases: { 0: be, _: le } } }
      seq: [{ id: j, type: u1 }, { id: m, type: u }, { id: z, type: u2 }]
      types:
        u:
          meta: { endian: { switch-on: _parent.j, cases: { 0: be, 1: le } } }
          seq: [{ id: x, type: u2 }]
a byte order chosen by the size of the source:
  seq: [{ id: k, type: u1 }, { id: a, type: t, size: 4 }]
  types:
    t:
      meta: { endian: { switch-on: _root._io.size & 1, cases: { 0: be, _: le } } }
      seq: [{ id: x, type: u2 }]
an instance whose items share a byte:
  instances: { a: { pos: 0, type: t, repeat: expr, repeat-expr: 2 } }
  types: { t: { seq: [{ id: x, type: b4 }] } }
