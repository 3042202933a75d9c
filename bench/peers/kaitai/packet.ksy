# One record of the capture, with only the protocols that it holds. It has no substreams, and reads addresses
# as numbers: either would cost a typed array each.
meta:
  id: packet
  endian: be
  bit-endian: be
seq:
  - { id: seconds, type: u4le }
  - { id: fraction, type: u4le }
  - { id: captured_length, type: u4le }
  - { id: original_length, type: u4le }
  - { id: addresses, type: u4, repeat: expr, repeat-expr: 3 }
  - { id: type, type: u2 }
  - id: next
    type:
      switch-on: type
      cases: { 0x0800: ipv4, 0x86dd: ipv6, 0x8100: vlan }
types:
  vlan:
    seq:
      - { id: priority, type: b4 }
      - { id: id, type: b12 }
      - { id: type, type: u2 }
      - id: next
        type:
          switch-on: type
          cases: { 0x0800: ipv4, 0x86dd: ipv6 }
  ipv4:
    seq:
      - { id: version, type: b4 }
      - { id: words, type: b4 }
      - { id: service, type: u1 }
      - { id: length, type: u2 }
      - { id: identification, type: u2 }
      - { id: reserved, type: b1 }
      - { id: dont_fragment, type: b1 }
      - { id: fragment, type: b14 }
      - { id: ttl, type: u1 }
      - { id: protocol, type: u1 }
      - { id: checksum, type: u2 }
      - { id: source, type: u4 }
      - { id: destination, type: u4 }
      - { id: options, size: words * 4 - 20, if: words > 5 }
      - id: transport
        type: &transport
          switch-on: protocol
          cases: { 6: tcp, 17: udp }
  ipv6:
    seq:
      - { id: version, type: b4 }
      - { id: traffic_class, type: b8 }
      - { id: flow_label, type: b20 }
      - { id: length, type: u2 }
      - { id: protocol, type: u1 }
      - { id: ttl, type: u1 }
      - { id: addresses, type: u4, repeat: expr, repeat-expr: 8 }
      - { id: transport, type: *transport }
  tcp:
    seq:
      - { id: source_port, type: u2 }
      - { id: destination_port, type: u2 }
      - { id: sequence, type: u4 }
      - { id: acknowledgement, type: u4 }
      - { id: words, type: b4 }
      - { id: flags, type: b12 }
      - { id: window, type: u2 }
  udp:
    seq:
      - { id: source_port, type: u2 }
      - { id: destination_port, type: u2 }
      - { id: length, type: u2 }
