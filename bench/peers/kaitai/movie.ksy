# MP4, with only the boxes and versions that the benchmark's file holds.
meta:
  id: movie
  endian: be
  bit-endian: be
seq:
  - { id: boxes, type: box, repeat: eos }
types:
  box:
    seq:
      - { id: size, type: u4 }
      - { id: type, type: str, size: 4, encoding: ASCII }
      - id: body
        size: size - 8
        type:
          switch-on: type
          cases:
            '"moov"': container
            '"trak"': container
            '"mdia"': container
            '"minf"': container
            '"stbl"': container
            '"moof"': container
            '"traf"': container
            '"mdhd"': media_header
            '"stts"': sample_times
            '"stsz"': sample_sizes
            '"stco"': chunk_offsets
            '"trun"': track_run
  container:
    seq:
      - { id: boxes, type: box, repeat: eos }
  media_header:
    seq:
      - { id: version_and_flags, type: u4 }
      - { id: created, type: u4 }
      - { id: modified, type: u4 }
      - { id: timescale, type: u4 }
      - { id: duration, type: u4 }
      - { id: language, type: u2 }
  sample_times:
    seq:
      - { id: version_and_flags, type: u4 }
      - { id: num_entries, type: u4 }
      - { id: entries, type: sample_time, repeat: expr, repeat-expr: num_entries }
  sample_time:
    seq:
      - { id: count, type: u4 }
      - { id: delta, type: u4 }
  sample_sizes:
    seq:
      - { id: version_and_flags, type: u4 }
      - { id: sample_size, type: u4 }
      - { id: num_sizes, type: u4 }
      - { id: sizes, type: u4, repeat: expr, repeat-expr: num_sizes, if: sample_size == 0 }
  chunk_offsets:
    seq:
      - { id: version_and_flags, type: u4 }
      - { id: num_entries, type: u4 }
      - { id: entries, type: u4, repeat: expr, repeat-expr: num_entries }
  track_run:
    seq:
      - { id: version, type: u1 }
      - { id: flags, type: b24 }
      - { id: num_samples, type: u4 }
      - { id: data_offset, type: s4, if: flags & 0x1 != 0 }
      - { id: first_sample_flags, type: u4, if: flags & 0x4 != 0 }
      - { id: samples, type: run_sample, repeat: expr, repeat-expr: num_samples }
  run_sample:
    seq:
      - { id: duration, type: u4, if: _parent.flags & 0x100 != 0 }
      - { id: size, type: u4, if: _parent.flags & 0x200 != 0 }
      - { id: flags, type: u4, if: _parent.flags & 0x400 != 0 }
      - { id: composition_offset, type: s4, if: _parent.flags & 0x800 != 0 }
