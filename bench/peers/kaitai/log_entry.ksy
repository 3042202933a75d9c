meta:
  id: log_entry
  endian: be
  encoding: UTF-8
seq:
  - { id: sequence, type: u4 }
  - { id: len_host, type: u1 }
  - { id: host, type: str, size: len_host }
  - { id: level, type: u1 }
  - { id: num_delays, type: u1 }
  - { id: delays, type: u2, repeat: expr, repeat-expr: num_delays }
  - { id: len_text, type: u2 }
  - { id: text, type: str, size: len_text }
  - { id: time, type: f8 }
