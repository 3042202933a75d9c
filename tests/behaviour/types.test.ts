// The editor's view, which needs no plugin. A wrong type here fails the build of the tests.
import { alloc, assign, decode, encode, layout, list, view } from "nocopy";
import type {
  Big,
  Bits,
  bool,
  ByteOrder,
  Bytes,
  char,
  Const,
  CStr,
  EndianRule,
  Enum,
  Flag,
  i16,
  Layout,
  List,
  NoCopy,
  Option,
  Pad,
  Plain,
  Str,
  u8,
  u16,
  u32,
  u64,
  Unalign,
  Wrapping,
} from "nocopy";
import type { CodePointInversionList, VarZeroVecOwned } from "nocopy/collections";
import { test } from "uvu";
import * as assert from "uvu/assert";

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
const holds = <_ extends true>() => {};

enum Kind {
  A = 1,
  B = 2,
}
interface Point extends NoCopy<"little"> {
  x: i16;
  y: i16;
}
interface Overlay extends NoCopy<"little", { union: true }> {
  whole: u32;
  point: Point;
}
interface Dynamic extends NoCopy<"dynamic"> {
  a: u16;
}
interface All extends NoCopy<"big"> {
  magic: Const<"AB", Str<2>>;
  kind: Big<Enum<Kind, u16>>;
  small: Bits<7>;
  flag: Flag;
  gap: Pad<2>;
  readonly wide: Wrapping<u64>;
  yes: Option<bool>;
  letter: char;
  pair: Option<[u8, Point]>;
  overlay: Overlay;
  grid: Big<List<List<u16, 2>, 2>>;
  count: u8;
  points: List<Point, "count">;
  name: CStr;
  rest: Bytes;
}

holds<
  Same<
    Plain<All>,
    {
      magic: "AB";
      kind: Kind;
      small: number;
      flag: boolean;
      wide: bigint;
      yes: boolean | null;
      letter: string;
      pair: [number, { x: number; y: number }] | null;
      overlay: Uint8Array;
      grid: number[][];
      count: number;
      points: { x: number; y: number }[];
      name: string;
      rest: Uint8Array;
    }
  >
>();
holds<Same<All["kind"], Kind>>();
holds<Same<keyof Point, "x" | "y">>();
holds<Same<Plain<Big<Point>>, { x: number; y: number }>>();
holds<Same<Layout<Point>["size"], number>>();
holds<Same<Layout<List<u8, 4>>["size"], number>>();
holds<Same<Layout<All>["size"], undefined>>();
holds<Same<Layout<Str<u8>>["size"], undefined>>();

holds<Same<Layout<List<Point, 2>>["size"], number>>();
holds<Same<Layout<[Str<2>, List<bool, 2>]>["size"], number>>();
holds<Same<EndianRule<List<Point, u16>>, "any">>();

holds<Same<Plain<Unalign<Point>>, { x: number; y: number }>>();
holds<Same<Plain<Unalign<[u8, Big<u64>]>>, [number, bigint]>>();
holds<Same<Unalign<Enum<Kind, u16>>, Kind>>();
holds<Same<EndianRule<Unalign<Big<u32>>>, "fixed">>();
holds<Same<Layout<Unalign<u32>>["size"], number>>();
holds<Same<Plain<CodePointInversionList<{ version: "1.x" }>>, number[]>>();
holds<Same<Layout<CodePointInversionList>["size"], undefined>>();

type Kept = { at: Date; test: RegExp; error: TypeError; make: typeof Map; call: (x: Point) => void };
type Memory = { buffer: ArrayBuffer; shared: SharedArrayBuffer; data: DataView; samples: Float32Array };
holds<Same<Plain<Kept>, Kept>>();
holds<Same<Plain<Memory>, Memory>>();
holds<Same<Plain<ReadonlyMap<Point, List<u8>>>, Map<{ x: number; y: number }, number[]>>>();
holds<Same<Plain<Set<Point>[]>, Set<{ x: number; y: number }>[]>>();
holds<Same<Plain<VarZeroVecOwned<Point>>, { x: number; y: number }[]>>();

// These look like errors, and are none.
interface Report extends NoCopy {
  name: CStr;
  message: CStr;
  stack: CStr;
}
holds<Same<Plain<Report>, { name: string; message: string; stack: string }>>();
holds<Same<Plain<{ name: string; message: string; at: Point }>["at"], { x: number; y: number }>>();

interface On extends NoCopy {
  tag: Const<1, u8>;
  version: Const<7, u8>;
  words: List<CStr, u8>;
}

export function inputs(on: Layout<On>) {
  on.encode({ words: [] });
  // @ts-expect-error words is missing
  on.encode({});
}

export function refused(bytes: Uint8Array, point: Point, fixed: Layout<Point>, dynamic: Layout<Dynamic>) {
  // @ts-expect-error a dynamic layout requires a byte order
  dynamic.view(bytes);
  // @ts-expect-error a fixed one refuses it
  fixed.decode(bytes, 0, "big");
  // @ts-expect-error y is missing
  fixed.encode({ x: 1 });
  // @ts-expect-error there is no z
  assign(point, { z: 1 });
}

export function filled<T extends object>(of: Layout<T>, fields: Partial<T>): T {
  return assign(of.alloc(), fields);
}

export function generic<T>(of: Layout<T>, bytes: Uint8Array, endian: ByteOrder): Layout<unknown> {
  of.encode(of.view(bytes));
  of.list(bytes, 0, 1, endian).set([of.decode(bytes)]);
  return of;
}

test("encode takes a value without its constants, lengths and padding", () => {
  const bytes = encode<All>({
    kind: Kind.B,
    small: 1,
    flag: true,
    wide: 1n,
    yes: null,
    letter: "x",
    pair: [1, { x: 1, y: 2 }],
    overlay: { whole: 1 },
    grid: [
      [1, 2],
      [3, 4],
    ],
    points: [{ x: 3, y: 4 }],
    name: "n",
    rest: [9],
  });
  assert.equal(encode<All>(decode<All>(bytes)), bytes);
  assert.equal(encode<All>(view<All>(bytes)), bytes);
  assert.is(view<All>(bytes).count, 1);
});

test("fields are ordinary numbers, and a plain object will do for a struct", () => {
  const point = alloc<Point>();
  const other: Point = { x: 1, y: 2 };
  point.x = other.y * 2;
  const items: List<Point> = list<Point>(new Uint8Array(4));
  items[0] = point;
  const any: Layout<unknown> = layout<Dynamic>();
  assert.equal([items[0].x, any.name], [4, "Dynamic"]);
});

test.run();
