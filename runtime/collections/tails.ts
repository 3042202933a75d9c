// Two or more rest-length fields that share the rest of a struct. For a single one, no table is emitted.
import { itemsIn, joinItems, OffsetTable, type FullFormat } from "./offset-table.js";

/** Where each of `count` fields starts in `bytes`, and where the last ends. */
export function $splitTails(bytes: Uint8Array, count: number, format: FullFormat, path: string): number[] {
  const table = new OffsetTable(bytes, format, path, count);
  const offsets = [table.start(0)];
  for (let index = 0; index < count; index++) offsets.push(table.end(index, offsets[index]));
  return offsets;
}

export function $joinTails(parts: readonly Uint8Array[], format: FullFormat, path: string): Uint8Array {
  return joinItems(itemsIn(parts), format, path, true);
}
