import { gunzipSync } from "node:zlib";
import { bytesOf } from "nocopy";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Opcode, webSocketFrame } from "../../../build/samples/formats/websocket.js";
import { encodesBack, file, recordsIn, recordsInChunks, survivesDamage } from "./support.js";

const binary = (size, ...lengths) => [Opcode.Binary, true, lengths, "\x07".repeat(size)];

/** What makers/record-websocket.js sends: each frame's opcode, FIN bit, length fields and payload. */
const framesOf = (side) => [
  [Opcode.Text, false, [3], "h\xc3\xa9"],
  [Opcode.Continuation, true, [3], "llo"],
  binary(0, 0),
  binary(125, 125),
  binary(126, 126, 126),
  binary(65_535, 126, 65_535),
  binary(65_536, 127, 65_536n),
  [side === "client" ? Opcode.Ping : Opcode.Pong, true, [6], "there?"],
  [Opcode.Close, true, [6], "\x03\xe8done"],
];

function describe({ opcode, isFinal, length7, length16, length64, mask, payload }) {
  const lengths = [length7, length16, length64].filter((length) => length !== undefined);
  const unmasked = mask ? payload.map((byte, index) => byte ^ mask[index % 4]) : payload;
  return [opcode, isFinal, lengths, Buffer.from(unmasked).toString("latin1")];
}

for (const side of ["client", "server"]) {
  // The streams are kept compressed, since the longest length needs a payload of 64 KiB.
  const stream = new Uint8Array(gunzipSync(file(`${side}.websocket.gz`)));
  const frameBytes = () => recordsIn(webSocketFrame, stream).map(bytesOf);
  const check = (frames) => {
    assert.equal(frames.map(describe), framesOf(side));
    for (const { isMasked } of frames) assert.is(isMasked, side === "client");
  };

  test(`the ${side}'s frames read through a Cursor`, () => check(recordsIn(webSocketFrame, stream)));
  test(`the ${side}'s frames read through a Reader, in small chunks`, async () => {
    for (const size of [1, 7, 1000]) check(await recordsInChunks(webSocketFrame, stream, size));
  });
  test(`the ${side}'s frames decode`, () => check(frameBytes().map((bytes) => webSocketFrame.decode(bytes))));
  test(`the ${side}'s frames encode back`, () => {
    for (const bytes of frameBytes()) encodesBack(webSocketFrame, bytes, () => ["isMasked"]);
  });
  test(`the ${side}'s frames survive damage`, () => {
    // No formula reads a payload, so the two of 64 KiB are damaged only near their headers.
    for (const bytes of frameBytes()) survivesDamage(webSocketFrame, bytes, 200);
  });
}

test.run();
