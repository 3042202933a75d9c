// Cuts a capture into packets.
import { sizeOf, view } from "nocopy";
import {
  cutShort,
  formatOf,
  frameLength,
  packetOf,
  type FileHeader,
  type Packet,
  type RecordHeader,
} from "./capture.js";

/** Checks the file header at once. The packets follow lazily, and a cut file throws after its whole ones. */
export function packetsIn(file: Uint8Array): Iterable<Packet> {
  const format = formatOf(file);
  return (function* () {
    for (let at = sizeOf<FileHeader>(), number = 1; at < file.length; number++) {
      if (at + sizeOf<RecordHeader>() > file.length)
        throw cutShort(`the header of packet ${number}`, sizeOf<RecordHeader>(), file.length - at);
      const record = view<RecordHeader>(file, at, format.endian);
      const length = frameLength(record, number);
      at += sizeOf<RecordHeader>();
      if (at + length > file.length) throw cutShort(`packet ${number}`, length, file.length - at);
      yield packetOf(format, record, new DataView(file.buffer, file.byteOffset + at, length), number);
      at += length;
    }
  })();
}
