// Uses the library through its values alone, so it runs the same with the plugin and without.
import { deepStrictEqual as equal, throws } from "node:assert";
import { assign, bytesOf, NoCopyError, toPlain, type Str } from "nocopy";
import { Buf, OwnedBuf, Ref, VarZeroVec, VarZeroVecOwned } from "nocopy/collections";
import { Cursor, Reader, Writer } from "nocopy/io";
import * as library from "shapes";

const { Article, Message, Person, Point, Shape, Text } = library;

const hex = (bytes: Uint8Array): string => Buffer.from(bytes).toString("hex");

function fails(action: () => unknown, code: string, path: string): void {
  throws(action, (error) => error instanceof NoCopyError && error instanceof library.NoCopyError);
  throws(action, { code, path });
}

const SHAPE = {
  isClosed: true,
  layer: 3,
  origin: { x: 1, y: 2 },
  corners: [
    { x: 3, y: 4 },
    { x: 5, y: 6 },
  ],
  id: 7n,
  scale: 1.5,
  colour: Uint8Array.of(8, 9, 10),
  label: "é",
  parent: null,
};

function useViews(open: (bytes: Uint8Array) => Uint8Array | DataView): void {
  const bytes = Shape.encode(SHAPE);
  equal(
    hex(bytes),
    "83 00010002 0003000400050006 0000000000000007 3e00 08090a c3a90000 0000".replace(/ /g, ""),
  );
  const shape = Shape.view(open(bytes));
  equal([toPlain(shape), library.toPlain(shape), Shape.decode(open(bytes))], [SHAPE, SHAPE, SHAPE]);
  equal(
    [shape.layer, shape.corners[1].y, shape.id, JSON.stringify(shape.origin)],
    [3, 6, 7n, '{"x":1,"y":2}'],
  );

  shape.layer++;
  shape.corners[0] = { x: 20, y: 21 };
  assign(shape, { label: "abcd", parent: 1, origin: { x: 1, y: 12 } });
  library.move(shape.origin, 10);
  equal([bytes[0], hex(bytesOf(shape.origin)), library.totalX(shape.corners)], [0x84, "000b000c", 25]);
  equal([shape.label, shape.parent], ["abcd", 1]);
  equal(hex(library.afterPoint(open(Uint8Array.of(0, 0, 0, 0, 9)))), "09");

  fails(() => library.move(shape.origin, 65535), "range", "Point.x");
  fails(() => Shape.view(open(bytes), 1), "bounds", "Shape");
  bytes[30] = 2;
  fails(() => shape.parent, "invalid", "Shape.parent");
}

function useCollections(): void {
  // From the layout of another copy of the package, the checker infers a bare `string`.
  const tags = VarZeroVecOwned.from<Str>(Text, ["a", "bc"]);
  const article = Article.view(Article.encode({ title: "hi", tags }));
  equal([hex(bytesOf(article)), article.tags.get(1)], ["02686902000100616263", "bc"]);
  equal(toPlain(article), { title: "hi", tags: ["a", "bc"] });
  const copy = VarZeroVecOwned.from<Str>(Text, article.tags).toBytes();
  equal(VarZeroVec.parse(Text, copy).binarySearch("bc"), { found: true, index: 1 });

  const out = new OwnedBuf({ endian: "little" });
  const { offset, length } = out.store(Text, "Ada");
  const root = out.store(Person, { age: 36, name: { offset, length } });
  const buf = new Buf(out.toBytes());
  const { age, name } = buf.load(Ref.to(Person, root.offset));
  equal([age, buf.load(Ref.to(Text, { offset: name.offset, length: name.length }))], [36, "Ada"]);
}

async function useStreams(): Promise<void> {
  const messages = [
    { kind: 2, count: 2, words: ["one", "two"] },
    { kind: 1, at: 5 },
  ] as const;
  const written: number[] = [];
  const writer = new Writer((chunk) => written.push(...chunk), { endian: "little" });
  await writer.writeList(Message, messages);
  await writer.close();
  equal(hex(Uint8Array.from(written)), "0202006f6e650074776f000105000000");
  equal(toPlain(new Cursor(Uint8Array.from(written)).readList(Message, undefined, "little")), messages);

  const seen: unknown[] = [];
  const reader = new Reader(written.map((byte) => Uint8Array.of(byte)));
  for await (const message of reader.records(Message, "little")) seen.push(toPlain(message));
  equal(seen, messages);
}

useViews((bytes) => bytes);
useViews((bytes) => new DataView(bytes.buffer, bytes.byteOffset, bytes.length));
useCollections();
equal(Point.list(Uint8Array.of(0, 1, 0, 2, 0, 3, 0, 4)).at(-1)?.x, 3);
void useStreams().then(() => console.log("used"));
