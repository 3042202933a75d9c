// Loops name an item only once it has failed.
import { decode, encode, validate, view } from "nocopy";
import type { bool, Bytes, Enum, List, NoCopy, Str, u8 } from "nocopy";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { fails, fromHex, opaque } from "./support.js";

interface Row extends NoCopy<"big"> {
  cells: List<Str<u8>, u8>;
}

interface Table extends NoCopy<"big"> {
  rows: List<Row, u8>;
}

test("an error has the index in every list around it", () => {
  const bytes = fromHex("02  00  03 00 01 61 01 ff");
  const message = "Table.rows[1].cells[2] holds 1 bytes that are not valid UTF-8";
  fails(() => decode<Table>(bytes), "invalid", "Table.rows[1].cells[2]", message);
  fails(() => validate<Table>(bytes), "invalid", "Table.rows[1].cells[2]", message);
  fails(() => decode<Table>(bytes.subarray(0, -1)), "bounds", "Table.rows[1].cells[2]");
  const rows = [{ cells: [] }, { cells: ["", "a", opaque(5)] }];
  fails(
    () => encode<Table>({ rows }),
    "range",
    "Table.rows[1].cells[2]",
    /^Table\.rows\[1\]\.cells\[2\] cannot/,
  );
});

test("an error from the value that is written stays as it is", () => {
  interface Grid extends NoCopy<"big"> {
    rows: List<List<bool, u8>, u8>;
  }
  const grid = view<Grid>(fromHex("02  01 00  02 01 07"));
  fails(() => encode<Grid>(grid), "invalid", "Grid.rows[1][1]");
  const own = new Error("own");
  const row = {
    get cells(): string[] {
      throw own;
    },
  };
  assert.throws(
    () => encode<Table>({ rows: [row] }),
    (error: unknown) => error === own,
  );
});

test("an outer field that an item's formula reads keeps its own path", () => {
  interface Part extends NoCopy<"big"> {
    data: Bytes<"$parent.width">;
    end: u8;
  }
  interface Group extends NoCopy<"big"> {
    width: Enum<1 | 2, u8>;
    parts: List<Part, u8>;
  }
  fails(() => decode<List<Group>>(fromHex("01 01 aa 00  07 01 aa 00")), "invalid", "List<Group>[1].width");
});

test.run();
