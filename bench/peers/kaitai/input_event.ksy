meta:
  id: input_event
  endian: le
seq:
  - { id: kind, type: u1 }
  - { id: time, type: u4 }
  - id: body
    type:
      switch-on: kind
      cases: { 1: move, 2: key, 3: scroll, 4: touch }
types:
  move:
    seq:
      - { id: x, type: s2 }
      - { id: y, type: s2 }
  key:
    seq:
      - { id: code, type: u2 }
      - { id: modifiers, type: u1 }
  scroll:
    seq:
      - { id: lines, type: s2 }
  touch:
    seq:
      - { id: finger, type: u1 }
      - { id: x, type: f4 }
      - { id: y, type: f4 }
      - { id: pressure, type: u4 }
