import { inflateRawSync } from "node:zlib";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Method, zip } from "../../../build/samples/formats/zip.js";
import { file, filesEndingIn, hasFields, HELLO, readBothWays, survivesDamage } from "./support.js";

// The checksums, compressed sizes and offsets are those that `unzip -v` and `unzip -Zv` print.
const FILES = [
  ["hello.txt", HELLO.text, HELLO.crc],
  ["abc.txt", "abc", 0x352441c2],
];

function unpack({ name, info, local }) {
  assert.is(local.name.value, name.value);
  const data = info.method === Method.Deflated ? inflateRawSync(local.data) : local.data;
  return [name.value, Buffer.from(data).toString(), info.crc];
}

for (const name of ["plain.zip", "comment.zip", "streamed.zip", "zip64.zip"]) {
  test(`${name} unpacks`, () => {
    readBothWays(zip, file(name), ({ entries }) => {
      assert.equal(entries.map(unpack), FILES);
      const modified = { yearsSince1980: 44, month: 2, day: 29, hour: 12, minute: 34, twoSeconds: 28 };
      hasFields(entries[0].info, { modified, compressedSize: 11, hasDescriptor: name === "streamed.zip" });
    });
  });
}

test("an archive may be empty", () => {
  readBothWays(zip, file("empty.zip"), ({ entries, end }) =>
    assert.equal([entries.length, end.count], [0, 0]),
  );
});

test("the end record is found before a comment", () => {
  readBothWays(zip, file("comment.zip"), ({ end, entries, locator }) => {
    assert.equal([end.comment, locator, entries[1].localOffset], ["an archive comment", undefined, 78]);
    assert.equal(
      entries[1].extra.map(({ id, data }) => [id, data.length]),
      [
        [0x5455, 5],
        [0x7875, 11],
      ],
    );
  });
});

test("even the longest comment, and one that holds the record's signature", () => {
  const plain = file("plain.zip");
  for (const comment of ["x".repeat(0xffff), `PK\x05\x06${"x".repeat(30)}`]) {
    const bytes = Buffer.concat([plain, Buffer.from(comment)]);
    bytes.writeUInt16LE(comment.length, plain.length - 2);
    readBothWays(zip, bytes, ({ end, entries }) => {
      assert.equal([end.comment, entries.map(unpack)], [comment, FILES]);
    });
  }
});

test("in a file that is no archive, the search stops at the start or after the longest comment", () => {
  for (const [size, probes] of [
    [100, 79],
    [1_000_000, 65_536],
  ]) {
    const bytes = new Uint8Array(size);
    assert.is(zip.view(bytes).search.length, probes);
    assert.throws(() => zip.validate(bytes), /Zip.end.signature holds 0x00000000/);
  }
});

test("a streamed file has its checksum and sizes after its data", () => {
  readBothWays(zip, file("streamed.zip"), ({ entries: [{ local }] }) => {
    hasFields(local.info, { crc: 0, compressedSize: 0 });
    hasFields(local.descriptor, { crc: HELLO.crc, sizes: { case: "false", value: [11, 120] } });
  });
});

test("UTF-8 names, and a descriptor with 64-bit sizes", () => {
  readBothWays(zip, file("python.zip"), ({ entries }) => {
    assert.equal(entries.map(unpack), [
      ["café.txt", HELLO.text, HELLO.crc],
      ["wide.txt", "wide", 0xace38ce2],
    ]);
    assert.is(entries[0].comment.value, "déjà");
    hasFields(entries[1].local.descriptor.sizes, { case: "true", value: [4n, 4n] });
  });
});

test("ZIP64 moves values into a second end record and an extra field", () => {
  readBothWays(zip, file("zip64.zip"), ({ locator, entries }) => {
    hasFields(locator, { endOffset: 366n });
    hasFields(locator.end, { count: 2n });
    assert.equal(
      entries.map(({ zip64 }) => zip64.size),
      [120n, 3n],
    );
  });
});

test("a stored file can be rewritten in place", () => {
  const bytes = file("plain.zip");
  const { local } = zip.view(bytes).entries[1];
  local.data.set(Buffer.from("xyz"));
  local.name.value = "xyz.txt";
  const expected = Buffer.from(file("plain.zip"));
  expected.write("xyz.txtxyz", expected.indexOf("abc.txtabc"));
  assert.equal(bytes, new Uint8Array(expected));
});

for (const name of filesEndingIn(".zip")) {
  test(`${name} survives damage`, () => survivesDamage(zip, file(name)));
}

test.run();
