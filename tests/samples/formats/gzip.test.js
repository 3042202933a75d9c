import { gunzipSync, inflateRawSync } from "node:zlib";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Effort, gzip, System } from "../../../build/samples/formats/gzip.js";
import {
  encodesBack,
  file,
  hasFields,
  HELLO,
  leaveOut,
  readBothWays,
  survivesDamage,
  utf8,
} from "./support.js";

const ABSENT = { extra: undefined, name: undefined, comment: undefined, headerCrc: undefined };
const HEADERS = {
  "bare.gz": { ...ABSENT, isText: false, modified: 0 },
  "named.gz": {
    ...ABSENT,
    name: "hello.txt",
    modified: Date.parse("2024-02-29T12:34:56Z") / 1000,
    effort: Effort.Smallest,
    system: System.Unix,
  },
  "full.gz": {
    isText: true,
    modified: 1000,
    effort: Effort.Fastest,
    system: System.Ntfs,
    extra: [
      { id: "AB", data: utf8("xyz") },
      { id: "CD", data: utf8("") },
    ],
    name: "café",
    comment: "a note",
    // As Python's `zlib.crc32` gives it for the 35 bytes before.
    headerCrc: 0x780e,
  },
};

const solvableIn = () => ["magic", "method", "reserved", "hasExtra", "hasName", "hasComment", "hasHeaderCrc"];

for (const [name, header] of Object.entries(HEADERS)) {
  test(`${name} has its header, data and trailer`, () => {
    readBothWays(gzip, file(name), (member) => {
      hasFields(member, { ...header, crc: HELLO.crc, size: HELLO.text.length });
      assert.is(inflateRawSync(member.deflated).toString(), HELLO.text);
    });
  });
  test(`${name} encodes back`, () => encodesBack(gzip, file(name), solvableIn));
  test(`${name} survives damage`, () => survivesDamage(gzip, file(name)));
}

test("zlib reads a member that is given more optional fields", () => {
  const bare = leaveOut(gzip.decode(file("bare.gz")), solvableIn);
  const bytes = gzip.encode({ ...bare, extra: [{ id: "AB", data: [1] }], comment: "hi" });
  assert.is(bytes.length, file("bare.gz").length + 7 + 3);
  assert.is(gunzipSync(bytes).toString(), HELLO.text);
});

test.run();
