// Bad input must end in a NoCopyError, and quickly. Each case runs in a process with a small heap and the usual stack.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile, IMPORTS } from "./support/compile.js";

const DEEPEST = 1000;

const { diagnostics, folder } = compile(`${IMPORTS}
  declare const process: { argv: string[] };
  declare const console: { log(text: string): void };
  interface Chain extends NoCopy<"big"> { more: u8; next?: If<"more", Chain> }
  interface Box extends NoCopy<"big"> {
    size: u32;
    kind: u8;
    body: Sized<Switch<"kind", { 1: List<Box>; default: Bytes }>, "size - $offset">;
  }
  interface Block extends NoCopy<"big"> { op: u8; body?: If<"op == 2", List<Block, Until<"$item.op == 11">>> }
  interface Late extends NoCopy<"big"> { more: u8; children?: If<"more", List<Late, Until<"$item.isLast">>>; isLast: u8; name: CStr }
  interface Behind extends NoCopy<"big"> { more: u8; next?: If<"more", Behind>; size: u8; name: CStr; data: Bytes<"more ? next.size : 0"> }
  interface Loop extends NoCopy<"big"> { next?: If<"$rest", Loop>; last: u8 }
  interface Link extends NoCopy<"big"> { to: u32; next?: If<"to", At<Link, "to - 1">> }
  interface Fork extends NoCopy<"big"> { to: u8; left?: If<"to", At<Fork, "to">>; right?: If<"to", At<Fork, "to">> }
  interface Slice<T> extends NoCopy<"big"> { size: u16; data: At<Sized<T, "size">, "0"> }
  interface Cell extends NoCopy<"big"> { value: u8 }
  interface Grid extends NoCopy<"big"> { width: u32; height: u32; rows: List<Bytes<"width">, "height"> }
  interface Optional extends NoCopy<"big"> { has: u8; items: List<If<"has", u8>> }
  interface Endless extends NoCopy<"big"> { has: u8; items: List<If<"has", u8>, Until<"has">> }
  interface Targets extends NoCopy<"big"> { count: u32; items: List<At<u8, "$index & 1">, "count"> }

  const repeated = (count: number, ...unit: number[]) => Uint8Array.from({ length: count * unit.length }, (_, i) => unit[i % unit.length]);
  const joined = (...parts: ArrayLike<number>[]) => Uint8Array.from(parts.flatMap((part) => Array.from(part)));
  const words = (...values: number[]) => encode<List<u32>>(values, "big");
  const nested = (depth: number) => ({
    chain: [layout<Chain>(), joined(repeated(depth - 1, 1), [0])],
    box: [layout<Box>(), joined(...Array.from({ length: depth }, (_, i) => joined(words(5 * (depth - i)), [i < depth - 1 ? 1 : 0])))],
    block: [layout<Block>(), joined(repeated(depth - 1, 2), repeated(depth - 1, 11))],
    link: [layout<Link>(), encode<List<u32>>(Array.from({ length: depth }, (_, i) => (i < depth - 1 ? 4 * i + 5 : 0)), "big")],
  });
  const inputs: Record<string, () => Record<string, unknown[]>> = {
    deepest: () => nested(${DEEPEST}),
    tooDeep: () => ({ ...nested(50_000), cycle: [layout<Link>(), words(1)], atOnce: [layout<Loop>(), new Uint8Array(9)] }),
    multiplied: () => ({
      doubling: [layout<Fork>(), Uint8Array.from({ length: 64 }, (_, i) => (i + 1) % 64)],
      bytes: [layout<List<Slice<Bytes>>>(), repeated(32768, 255, 255)],
      numbers: [layout<List<Slice<List<u8>>>>(), repeated(32768, 255, 255)],
      structs: [layout<List<Slice<List<Cell>>>>(), repeated(32768, 255, 255)],
      targets: [layout<List<Targets>>(), repeated(16384, 0, 0, 255, 255)],
    }),
    counts: () => ({
      large: [layout<Grid>(), words(1, 2 ** 32 - 1)],
      empty: [layout<Grid>(), words(0, 2 ** 32 - 1)],
      rest: [layout<Optional>(), new Uint8Array(2)],
      until: [layout<Endless>(), new Uint8Array(2)],
      targets: [layout<Targets>(), words(2 ** 32 - 1)],
    }),
    honest: () => ({
      shared: [layout<List<Slice<Str<undefined, "latin1">>>>(), repeated(2000, 4, 0)],
      rewalked: [layout<Behind>(), joined(repeated(200, 1), repeated(403, 0))],
      untilBehind: [layout<Late>(), joined(repeated(100, 1), [0], repeated(101, 1, 0))],
    }),
  };

  const outcomes: Record<string, string> = {};
  for (const [name, [given, source]] of Object.entries(inputs[process.argv[2]]())) {
    const [of, bytes] = [given as Layout<unknown>, source as Uint8Array];
    const operations: Record<string, () => unknown> = {
      validate: () => of.validate(bytes),
      decode: () => of.decode(bytes),
      toPlain: () => toPlain(of.view(bytes)),
      json: () => JSON.stringify(of.view(bytes)),
      ...(process.argv[2] === "deepest" && name !== "link" && { encode: () => of.encode(of.decode(bytes)) }),
    };
    for (const [operation, run] of Object.entries(operations)) {
      try {
        outcomes[\`\${name} \${operation}\`] = (run(), "value");
      } catch (error) {
        outcomes[\`\${name} \${operation}\`] = error instanceof NoCopyError ? error.code : String(error);
      }
    }
  }
  if (process.argv[2] === "tooDeep") {
    const ring: { more: number; next?: unknown } = { more: 1 };
    ring.next = ring;
    try {
      encode<Chain>(ring as Input<Chain>);
    } catch (error) {
      outcomes["ring encode"] = error instanceof NoCopyError && error.code === "range" ? "invalid" : String(error);
    }
  }
  console.log(JSON.stringify(outcomes));`);

/** The cases of a group whose outcome is not one of those expected. */
function surprisesIn(group, expected, ...flags) {
  assert.equal(diagnostics, []);
  const args = ["--max-old-space-size=128", ...flags, join(folder, "main.js"), group];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    encoding: "utf8",
    timeout: 120_000,
  });
  assert.is(status, 0, stderr.slice(0, 1000));
  const outcomes = Object.entries(JSON.parse(stdout));
  assert.ok(outcomes.length >= 8);
  return outcomes.filter(([, outcome]) => !expected.includes(outcome));
}

test("the greatest depth is read and written", () => {
  assert.equal(surprisesIn("deepest", ["value"]), []);
});

test("deeper nesting, and a cycle of offsets or of objects, are refused", () => {
  assert.equal(surprisesIn("tooDeep", ["invalid", "bounds"]), []);
});

test("a stack that ends before that depth gives an error of ours", () => {
  assert.equal(surprisesIn("deepest", ["invalid", "range"], "--stack-size=120"), []);
});

test("offsets cannot multiply a small file into a huge value", () => {
  assert.equal(surprisesIn("multiplied", ["invalid"]), []);
});

test("a count that the bytes cannot hold, and items of no bytes, are refused", () => {
  assert.equal(surprisesIn("counts", ["invalid", "bounds"]), []);
});

test("shared targets, and formulas that look into nested values, are within the limits", () => {
  assert.equal(surprisesIn("honest", ["value"]), []);
});

test.run();
