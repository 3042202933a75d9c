// A loop over a long field is linear where it cannot change the bytes, and never sees what they once were.
import { encode, layout, view } from "nocopy";
import type {
  At,
  Bytes,
  CStr,
  List,
  NoCopy,
  Sized,
  Str,
  Switch,
  u8,
  u16,
  u32,
  Until,
  VarZeroVec,
} from "nocopy";
import { Reader } from "nocopy/io";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { dataViewOf, fails, opaque } from "./support.js";

interface Names extends NoCopy<"little"> {
  count: u32;
  items: List<Str<u8>, "count">;
  scale: u8;
}
interface Sheet extends NoCopy<"little"> {
  title: CStr<"utf16">;
  rows: List<Names, u16>;
}

const wordsOf = (count: number) => Array.from({ length: count }, (_, i) => `w${i % 10}x`);
const namesOf = (count: number) => view<Names>(encode<Names>({ items: wordsOf(count), scale: 2 }));

/** The number of calls of a method while `work` runs. Unlike time, that does not depend on the machine. */
async function calls(prototype: object, name: string, work: () => unknown): Promise<number> {
  const original = opaque(prototype)[name];
  let count = 0;
  opaque(prototype)[name] = function (...args: unknown[]) {
    count++;
    return original.apply(this, args);
  };
  try {
    await work();
  } finally {
    opaque(prototype)[name] = original;
  }
  return count;
}

async function assertLinear(work: (size: number) => unknown, title = String(work)): Promise<void> {
  const small = await calls(DataView.prototype, "getUint8", () => work(300));
  const large = await calls(DataView.prototype, "getUint8", () => work(3000));
  assert.ok(small > 0 && large < small * 20, `${small} reads, then ${large}, in ${title}`);
}

function lengthAt(names: Names, index: number): number {
  return names.items[index].length;
}

class Counter {
  total = 0;
  constructor(private readonly names: Names) {}
  run(): number {
    for (let i = 0; i < this.names.count; i++) this.take(new Word(this.names.items[i]));
    return this.total;
  }
  private take({ text }: Word): void {
    if (text === "") throw new EmptyWord("no text");
    this.total += text.length;
  }
}
class Word {
  constructor(readonly text: string) {}
}
class EmptyWord extends Error {}

test("indexing a list field, and reading a field behind it, are linear in a loop", async () => {
  const loops: ((names: Names) => number)[] = [
    (names) => {
      let total = 0;
      for (let i = 0; i < names.items.length; i++) total += names.items[i].length;
      return total;
    },
    (names) => {
      let total = 0;
      for (const word of names.items) total += (word.length * names.scale) / 2;
      return total;
    },
    (names) => {
      const [kept, seen] = [[] as string[], new Map<string, number>()];
      const stats = { total: 0 };
      let i = names.count;
      outer: while (i-- > 0) {
        const { items } = names;
        for (const letter of items[i]) if (letter === "?") continue outer;
        kept.push(`${items[i].toUpperCase()}`);
        seen.set(items[i], Math.max(i, 1));
        stats.total += kept[kept.length - 1].length;
      }
      return stats.total;
    },
    (names) => {
      const lengths = new Uint32Array(names.count);
      for (let i = 0; i < lengths.length; i++) lengths[i] = lengthAt(names, i);
      return lengths.reduce((a, b) => a + b);
    },
    (names) => Array.from({ length: names.count }, (_, i) => names.items[i]).join("").length,
    (names) => names.items.reduce((total, word) => total + word.length + names.scale - 2, 0),
    (names: { items: List<string>; count: number }, stats = { letters: 0 }) => {
      for (let i = 0; i < names.count; i++) stats.letters += Object.keys(names.items[i]).length;
      return stats.letters;
    },
    (names) => new Counter(names).run(),
  ];
  for (const loop of loops)
    await assertLinear((size) => assert.is(loop(namesOf(size)), size * 3), String(loop));
});

test("so are two views at once, lists within lists, and long text", async () => {
  await assertLinear((size) => {
    const [a, b] = [namesOf(size), view<Names>(encode<Names>({ items: wordsOf(size).reverse(), scale: 2 }))];
    let same = 0;
    for (let i = 0; i < size; i++) if (a.items[i] === b.items[size - 1 - i]) same++;
    assert.is(same, size);
  });
  await assertLinear((size) => {
    const rows = Array.from({ length: size / 2 }, (_, i) => ({ items: wordsOf(20), scale: i % 2 }));
    const sheet = view<Sheet>(encode<Sheet>({ title: "t".repeat(size), rows }));
    let total = 0;
    for (let i = 0; i < sheet.rows.length; i++) total += sheet.rows[i].scale + sheet.title[i].length;
    assert.is(total, size * 0.75);
  });
});

test("a vector field is checked once in a loop", async () => {
  interface Tagged extends NoCopy<"little"> {
    id: u32;
    tags: VarZeroVec<Str, { index: 32 }>;
  }
  const tagged = view<Tagged>(encode<Tagged>({ id: 1, tags: wordsOf(1000) }));
  const checks = await calls(TextDecoder.prototype, "decode", () => {
    let total = 0;
    for (let i = 0; i < 1000; i++) total += tagged.tags.get(i).length;
    assert.is(total, 3000);
  });
  assert.is(checks, 1);
});

/** Turns the first two items, of three bytes each, into ones of one and five. */
const RESPLIT = Uint8Array.of(1, 97, 5, 98, 98, 98, 98, 98);

test("a loop that changes the bytes, in whatever way, sees the change", async () => {
  interface Raw extends NoCopy<"little"> {
    count: u32;
    head: List<u8, 8>;
  }
  type Loop = (names: Names, bytes: Uint8Array, seen: string[]) => unknown;
  const elsewhere = opaque((bytes: Uint8Array) => bytes.set(RESPLIT, 4));
  const loops: Loop[] = [
    (names, bytes, seen) => {
      for (let i = 0; i < 2; i++) {
        seen.push(names.items[1]);
        for (let k = 0; k < 8; k++) bytes[4 + k] = RESPLIT[k];
      }
    },
    (names, bytes, seen) => {
      for (let i = 0; i < 2; i++, bytes.set(RESPLIT, 4)) seen.push(names.items[1]);
    },
    (names, bytes, seen) => {
      for (let i = 0; i < 2; i++, elsewhere(bytes)) seen.push(names.items[1]);
    },
    (names, bytes, seen) => {
      const rewrite = () => dataViewOf(bytes).setBigUint64(4, 0x0161056262626262n);
      for (let i = 0; i < 2; i++, rewrite()) seen.push(names.items[1]);
    },
    (names, bytes, seen) => {
      const raw = view<Raw>(bytes);
      for (let i = 0; i < 2; i++, raw.head = opaque(RESPLIT)) seen.push(names.items[1]);
    },
    (names, bytes, seen) => {
      const sly: { readonly rewritten: number } = {
        get rewritten() {
          return elsewhere(bytes) ?? 1;
        },
      };
      for (let i = 0; i < 2; i += sly.rewritten) seen.push(names.items[1]);
    },
    (names, bytes, seen) => {
      const sly = { toString: () => elsewhere(bytes) ?? "" };
      // eslint-disable-next-line @typescript-eslint/restrict-template-expressions -- the conversion is what writes
      for (let i = 0; i < 2; i++) seen.push(`${names.items[1]}${sly}`);
    },
    (names, bytes, seen) => {
      function* rounds() {
        yield 0;
        elsewhere(bytes);
        yield 1;
      }
      const all = rounds();
      for (const _ of all) seen.push(names.items[1]);
    },
    async (names, bytes, seen) => {
      const later = Promise.resolve().then(() => elsewhere(bytes));
      for (let i = 0; i < 2; i++, await later) seen.push(names.items[1]);
    },
    (names, bytes, seen) => {
      const handlers = [() => elsewhere(bytes)];
      for (let i = 0; i < 2; i++, handlers[0]()) seen.push(names.items[1]);
    },
    (names, bytes, seen) => {
      const handlers = [() => elsewhere(bytes)];
      for (let i = 0; i < 2; i++, [1].forEach(handlers[0])) seen.push(names.items[1]);
    },
    (names, bytes, seen) => {
      const handlers: [() => string] = [() => elsewhere(bytes)];
      for (let i = 0; i < 2; i++, "x".replace("x", ...handlers)) seen.push(names.items[1]);
    },
    (names, bytes, seen) => {
      const held = [{ toJSON: () => elsewhere(bytes) }];
      for (let i = 0; i < 2; i++, JSON.stringify(held)) seen.push(names.items[1]);
    },
    (names, bytes, seen) => {
      const lying: number[] = opaque(bytes);
      for (let i = 0; i < 2; i++) {
        seen.push(names.items[1]);
        for (let k = 0; k < 8; k++) lying[4 + k] = RESPLIT[k];
      }
    },
    (names, bytes, seen) => {
      class Rewriting extends Set<number> {
        override delete() {
          return elsewhere(bytes);
        }
      }
      const set: Set<number> = new Rewriting();
      for (let i = 0; i < 2; i++, set.delete(0)) seen.push(names.items[1]);
    },
    (names, bytes, seen) => {
      const parts: Uint8Array[] = view<[Bytes<4>, Bytes<8>]>(bytes);
      for (let i = 0; i < 2; i++, parts[1] = RESPLIT) seen.push(names.items[1]);
    },
    (_, bytes, seen) => {
      const own = new Uint8Array(bytes.length);
      own.set(bytes);
      const names = view<Names>(own);
      for (let i = 0; i < 2; i++) {
        seen.push(names.items[1]);
        for (let k = 0; k < 8; k++) own[4 + k] = RESPLIT[k];
      }
    },
    (names, bytes, seen) => {
      for (let round = 0; round < 2; round++, elsewhere(bytes))
        for (let i = 1; i < 2; i++) seen.push(names.items[i]);
    },
  ];
  for (const loop of loops) {
    const [bytes, seen] = [encode<Names>({ items: wordsOf(300), scale: 2 }), []];
    await loop(view<Names>(bytes), bytes, seen);
    assert.equal(seen, ["w1x", "bbbbb"], String(loop));
  }
});

test("nothing is kept once a loop has returned or thrown", () => {
  const bytes = encode<Names>({ items: wordsOf(300), scale: 2 });
  const names = view<Names>(bytes);
  const find = (start: number) => {
    for (let i = start; ; i++) if (names.items[i] === "w1x") return i;
  };
  assert.is(find(0), 1);
  fails(() => find(295), "bounds");
  bytes.set(RESPLIT, 4);
  assert.is(names.items[1], "bbbbb");
});

test("shared memory is walked afresh, as another thread may write it", async () => {
  const plain = encode<Names>({ items: wordsOf(300), scale: 2 });
  const shared = new Uint8Array(new SharedArrayBuffer(plain.length));
  shared.set(plain);
  const names = view<Names>(shared);
  const reads = await calls(DataView.prototype, "getUint8", () => {
    for (let i = 0; i < 10; i++) if (names.scale !== 2) break;
  });
  assert.ok(reads >= 3000, `${reads} reads`);
});

interface Row extends NoCopy<"big"> {
  pixels: List<u8, "$parent.width">;
}
interface Image extends NoCopy<"big"> {
  width: u8;
  rows: List<Row>;
}
interface Chunk extends NoCopy<"big"> {
  type: u8;
  data: Sized<Bytes<"$root.version - 1">, u8>;
}
interface Chunks extends NoCopy<"big"> {
  version: u8;
  chunks: List<Chunk, Until<"$item.type == 0">>;
  trailer: u8;
}
interface Elsewhere extends NoCopy<"big"> {
  words: At<List<Str<u8>>, "0">;
}
interface Terminated extends NoCopy<"big"> {
  items: List<u8, Until<"$item == 0">>;
}
interface Page extends NoCopy<"big"> {
  count: u16;
  cells: List<At<Str<u8>, "2 + $index * 2">, "count">;
}
interface Chosen extends NoCopy<"big"> {
  body: Sized<Switch<"1", { 1: List<Str<u8>> }>, "$rest">;
}

test("indexing the lists of a whole format is linear in a loop", async () => {
  const ones = (length: number) => new Uint8Array(length).fill(1);
  const loops: ((size: number) => number)[] = [
    (size) => {
      const image = view<Image>(ones(1 + size));
      let total = 0;
      for (let i = 0; i < image.rows.length; i++) total += image.rows[i].pixels[0];
      return total;
    },
    (size) => {
      const file = view<Chunks>(
        ones(2 * size + 4)
          .map((byte, at) => (at > 0 && at % 2 === 0 ? 0 : byte))
          .fill(0, -3, -1),
      );
      let total = 0;
      for (let i = 0; i < file.chunks.length; i++) total += file.chunks[i].type * file.trailer;
      return total;
    },
    (size) => {
      const file = view<Elsewhere>(dataViewOf(ones(2 * size)));
      let total = 0;
      for (let i = 0; i < file.words.length; i++) total += file.words[i].length;
      return total;
    },
    (size) => {
      const file = view<Terminated>(dataViewOf(ones(size + 1).fill(0, -1)));
      let total = 0;
      for (let i = 0; i < file.items.length; i++) total += file.items[i];
      return total;
    },
    (size) => {
      const file = view<Chosen>(dataViewOf(ones(2 * size)));
      let total = 0;
      for (let i = 0; i < file.body.value.length; i++) total += file.body.value[i].length;
      return total;
    },
    (size) => {
      const data = dataViewOf(ones(2 + 2 * size));
      data.setUint16(0, size);
      const page = view<Page>(data);
      let total = 0;
      for (let i = 0; i < page.cells.length; i++) total += page.cells[i].length;
      return total;
    },
  ];
  for (const loop of loops) {
    assert.is(loop(50), 50, String(loop));
    await assertLinear(loop);
  }
});

test("a Reader is linear in one record that arrives in small chunks", async () => {
  function* chunksOf(bytes: Uint8Array) {
    const reused = new Uint8Array(7);
    for (let at = 0; at < bytes.length; at += 7) {
      const part = bytes.subarray(at, at + 7);
      reused.set(part);
      yield reused.subarray(0, part.length);
    }
  }
  await assertLinear(async (size) => {
    const rows = [wordsOf(size), wordsOf(size), ["last"]].map((items) => ({ items, scale: 1 }));
    const sheet = encode<Sheet>({ title: "t".repeat(size), rows });
    const reader = new Reader(chunksOf(Uint8Array.of(...sheet, ...sheet)));
    const [first, second] = [await reader.read(layout<Sheet>()), await reader.readList(layout<Sheet>(), 1)];
    assert.equal(
      [first!.title.length, second[0].rows[2].items[0], reader.position],
      [size, "last", 2 * sheet.length],
    );
  });

  let scanned = 0;
  const { indexOf } = opaque(Uint8Array.prototype);
  Uint8Array.prototype.indexOf = function (value) {
    scanned += this.length;
    return indexOf.call(this, value);
  };
  const text = await new Reader(chunksOf(encode<CStr>("a".repeat(20_000)))).read(layout<CStr>());
  delete opaque(Uint8Array.prototype).indexOf;
  assert.ok(text?.length === 20_000 && scanned > 0 && scanned < 100_000, `${scanned} bytes scanned`);
});

test("an impossible count is refused without a walk", async () => {
  const bytes = new Uint8Array(1_000_000).fill(255, 0, 4);
  const reads = await calls(DataView.prototype, "getUint8", () =>
    fails(
      () => view<Names>(bytes),
      "bounds",
      "Names.items",
      /needs at least 4294967295 bytes at offset 4, but only 999996/,
    ),
  );
  assert.is(reads, 0);
});

test.run();
