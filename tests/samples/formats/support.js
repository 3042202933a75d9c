// The checks that every format gets.
import { readdirSync, readFileSync } from "node:fs";
import { NoCopyError, toPlain } from "nocopy";
import { Cursor, Reader } from "nocopy/io";
import * as assert from "uvu/assert";

const FOLDER = new URL("files/", import.meta.url);

/** A fresh copy, which a test may change. */
export const file = (name) => new Uint8Array(readFileSync(new URL(name, FOLDER)));

export function filesEndingIn(suffix) {
  const names = readdirSync(FOLDER).filter((name) => name.endsWith(suffix));
  assert.ok(names.length > 0, `no file ends in ${suffix}`);
  return names;
}

export const utf8 = (text) => new TextEncoder().encode(text);

/** What hello.txt held when it was compressed, and the CRC-32 that `unzip -v` and `gzip -lv` print for it. */
export const HELLO = { text: "hello\n".repeat(20), crc: 0x665afc4c };

/** Runs `check` on a view of the bytes, and then on their decoded value. */
export function readBothWays(layout, bytes, check) {
  check(layout.view(bytes));
  check(layout.decode(bytes));
}

/** Compares only the fields that `expected` names. */
export function hasFields(actual, expected) {
  const found = Object.keys(expected).map((key) => [key, toPlain(actual[key])]);
  assert.equal(Object.fromEntries(found), expected);
}

/** A copy of a decoded value, in which each struct lacks the fields that `solvableIn` names for it. */
export function leaveOut(value, solvableIn) {
  if (Array.isArray(value)) return value.map((item) => leaveOut(item, solvableIn));
  if (typeof value !== "object" || value instanceof Uint8Array) return value;
  const solvable = solvableIn(value);
  const kept = Object.entries(value).filter(([key]) => !solvable.includes(key));
  return Object.fromEntries(kept.map(([key, field]) => [key, leaveOut(field, solvableIn)]));
}

export function encodesBack(layout, bytes, solvableIn) {
  const value = layout.decode(bytes);
  assert.equal(layout.encode(value), bytes);
  const shorter = leaveOut(value, solvableIn);
  assert.not.equal(shorter, value);
  assert.equal(layout.encode(shorter), bytes);
}

function* damaged(bytes, end) {
  for (const [at, byte] of bytes.subarray(0, end).entries()) {
    yield [`cut at ${at}`, bytes.subarray(0, at)];
    for (const other of new Set([0x00, 0xff, byte ^ (1 << (at % 8))])) {
      if (other !== byte) yield [`${other} at ${at}`, bytes.with(at, other)];
    }
  }
}

/** Each cut and each changed byte gives a value or a NoCopyError, and the ways of reading agree on which. */
export function survivesDamage(layout, bytes, end = bytes.length) {
  let refusals = 0;
  for (const [damage, copy] of damaged(bytes, end)) {
    const succeeds = (read) => {
      try {
        read();
        return true;
      } catch (error) {
        if (error instanceof NoCopyError) return false;
        throw new Error(`${layout.name}, ${damage}: ${error.stack}`, { cause: error });
      }
    };
    const decodes = succeeds(() => layout.decode(copy));
    const validates = succeeds(() => layout.validate(copy));
    const copies = succeeds(() => toPlain(layout.view(copy)));
    const measures = succeeds(() => layout.measure(copy));
    assert.equal([validates, copies, measures || !decodes], [decodes, decodes, true], damage);
    if (!decodes) refusals++;
  }
  assert.ok(refusals > 0);
}

/** Views of the records in a stream, read through a Cursor. */
export function recordsIn(layout, bytes) {
  const cursor = new Cursor(bytes);
  const records = [];
  while (cursor.remaining > 0) records.push(cursor.read(layout));
  return records;
}

/** The same, read through a Reader that gets `size` bytes at a time. */
export async function recordsInChunks(layout, bytes, size) {
  function* chunks() {
    for (let at = 0; at < bytes.length; at += size) yield bytes.slice(at, at + size);
  }
  const records = [];
  for await (const record of new Reader(chunks()).records(layout)) records.push(record);
  return records;
}
