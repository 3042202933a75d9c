// Whole formats through a Cursor, a Reader and a Writer.
import { Cursor, Reader, Writer } from "nocopy/io";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { IMPORTS, run } from "../support/compile.js";

const { Message, Cut, Pointer, Relative, Line, Word, LastLine, toPlain } = await run(`${IMPORTS}
  interface Message extends NoCopy<"big"> {
    kind: u8;
    size: Varint;
    body: Sized<Switch<"kind", { 1: List<Message>; 2: Str }>, "size">;
    marks: List<u8, Until<"$item == 0">>;
    pad: Pad<"$position % 2">;
  }
  interface Cut extends NoCopy<"big"> { size: u8; data: Bytes<"min(size, $rest)">; isLast: If<"$rest == 0", Bytes<0>> }
  interface Pointer extends NoCopy<"big"> { to: u8; target: At<u8, "to"> }
  interface Relative extends NoCopy<"big"> { to: u8; target: At<u8, "to", "struct"> }
  export const [Message, Cut, Pointer, Relative] = [layout<Message>(), layout<Cut>(), layout<Pointer>(), layout<Relative>()];
  interface Word extends NoCopy<"big"> { first: u8; text: Str<UpTo<" ", { terminator: "leave" }>> }
  export const [Line, Word, LastLine] = [layout<Str<UpTo<"\\r\\n">>>(), layout<Word>(), layout<Str<UpTo<10, { optional: true }>>>()];
  export { toPlain };`);

const text = (value) => ({ body: { case: 2, value }, marks: [5, 0] });
const values = [
  text("a"),
  { body: { case: 1, value: [text("x".repeat(200)), text("")] }, marks: [0] },
  text("bc"),
];
const records = values.map((value) => Message.decode(Message.encode(value)));

function* chunked(bytes, size) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.slice(at, at + size);
}

async function collect(iterable) {
  const all = [];
  for await (const each of iterable) all.push(toPlain(each));
  return all;
}

function written() {
  const bytes = new Uint8Array(400);
  const cursor = new Cursor(bytes, { position: 1 });
  cursor.write(Message, values[0]);
  cursor.writeList(Message, values.slice(1));
  return bytes.slice(1, cursor.position);
}

test("a Cursor writes and reads records wherever they start", () => {
  const cursor = new Cursor(written());
  assert.equal(toPlain([cursor.read(Message), ...cursor.readList(Message)]), records);
  assert.is(cursor.tryRead(Message), undefined);
});

test("a Reader finds records however they are split, and a Writer gives the same bytes", async () => {
  for (const size of [1, 2, 7, 1000]) {
    assert.equal(await collect(new Reader(chunked(written(), size)).records(Message)), records);
    assert.equal((await collect(new Reader(chunked(written(), size)).batches(Message))).flat(), records);
  }
  const chunks = [];
  await new Writer((chunk) => void chunks.push(...chunk)).writeList(Message, values);
  assert.equal(Uint8Array.from(chunks), written());
});

test("a record that reads $rest has the rest of the stream, as it would have that of a buffer", async () => {
  const bytes = Uint8Array.of(1, 7, 2, 8, 8, 5, 9);
  const expected = toPlain(Cut.list(bytes));
  assert.equal(
    expected.map(({ data, isLast }) => [data.length, !!isLast]),
    [
      [1, false],
      [2, false],
      [1, true],
    ],
  );
  for (const size of [1, 3, 100]) {
    assert.equal(await collect(new Reader(chunked(bytes, size)).records(Cut)), expected);
    assert.equal((await collect(new Reader(chunked(bytes, size)).batches(Cut))).flat(), expected);
    assert.equal(toPlain(await new Reader(chunked(bytes, size)).readList(Cut, 2)), expected.slice(0, 2));
  }
});

test("an At reaches past its record, but not into bytes that a Reader has let go", async () => {
  const bytes = Uint8Array.of(2, 2, 7, 8);
  const relative = new Reader(chunked(bytes, 1));
  assert.equal([(await relative.read(Relative)).target, (await relative.read(Relative)).target], [7, 8]);
  const reader = new Reader(chunked(bytes, 1));
  assert.is((await reader.read(Pointer)).target, 7);
  assert.is((await reader.read(Pointer).catch((error) => error)).code, "range");
  assert.is(new Cursor(bytes, { position: 1 }).read(Pointer).target, 7);
});

test("a missing terminator asks for more bytes, and no more than it needs", async () => {
  const long = "\r".repeat(2000);
  async function* unending(text, size) {
    yield* chunked(new TextEncoder().encode(text), size);
    await new Promise(() => {});
  }
  for (const size of [1, 3, 5000]) {
    const reader = new Reader(unending(`a\r\n${long}\r\n bc d `, size));
    assert.equal([await reader.read(Line), await reader.read(Line)], ["a", long]);
    assert.equal([(await reader.read(Word)).text, (await reader.readBatch(Word))[0].text], ["bc", "d"]);
    const lines = new TextEncoder().encode("ab\n\ncd");
    assert.equal(await collect(new Reader(chunked(lines, size)).records(LastLine)), ["ab", "", "cd"]);
    assert.is((await new Reader(chunked(lines, size)).read(Line).catch((error) => error)).code, "bounds");
  }
  const cursor = new Cursor(new TextEncoder().encode("a\r\n b c"));
  assert.equal([cursor.read(Line), cursor.read(Word).text, cursor.read(LastLine)], ["a", "b", " c"]);
});

test.run();
