# Compresses standard input with every optional gzip field, which only zlib's own C interface can set.
import sys
from ctypes import CDLL, Structure, byref, c_char_p, c_int, c_uint, c_ulong, c_void_p, cast, create_string_buffer, sizeof


def struct(*types):
    return type("Struct", (Structure,), {"_fields_": [(f"f{i}", t) for i, t in enumerate(types)]})


Stream = struct(*[c_char_p, c_uint, c_ulong] * 2, *[c_void_p] * 5, c_int, c_ulong, c_ulong)
Header = struct(c_int, c_ulong, c_int, c_int, c_char_p, c_uint, c_uint, *[c_char_p, c_uint] * 2, c_int, c_int)

zlib = CDLL("libz.so.1")
data, extra, out = sys.stdin.buffer.read(), b"AB\3\0xyzCD\0\0", create_string_buffer(1000)
stream = Stream(data, len(data), 0, cast(out, c_char_p), len(out))
header = Header(1, 1000, 0, 11, extra, len(extra), 0, b"caf\xe9", 0, b"a note", 0, 1)
assert zlib.deflateInit2_(byref(stream), 1, 8, 31, 8, 0, b"1", sizeof(stream)) == 0
assert zlib.deflateSetHeader(byref(stream), byref(header)) == 0
assert zlib.deflate(byref(stream), 4) == 1
sys.stdout.buffer.write(out.raw[: stream.f5])
