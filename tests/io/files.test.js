// A FileHandle as a source and as a sink.
import { createWriteStream, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { open } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { toPlain } from "nocopy";
import { Reader, Writer } from "nocopy/io";
import { collect, failingOnHangs, fails, layouts, never, rejection, rejectsWith } from "./support.js";

const { point, word } = layouts;
const check = failingOnHangs(test);
const folder = mkdtempSync(join(tmpdir(), "nocopy-files-"));
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
const file = join(folder, "points.bin");

const points = Array.from({ length: 50_000 }, (_, x) => ({ x, y: x % 251 }));
const bytes = Buffer.from(points.flatMap(({ x, y }) => [x >> 8, x & 255, y]));

/** Has a real handle move at most `most` bytes at a time, as a pipe or a nearly full disk does. */
function limited(handle, method, most) {
  const whole = handle[method].bind(handle);
  handle[method] = (chunk, offset, length, ...rest) => whole(chunk, offset, Math.min(length, most), ...rest);
  return handle;
}

for (const most of [Infinity, 1000]) {
  check(`a file gets every byte in order, at most ${most} at a time, and is closed`, async () => {
    const handle = limited(await open(file, "w"), "write", most);
    const writer = new Writer(handle);
    const sizes = [writer.write(point, points[0]), writer.writeList(point, points.slice(1, -1))];
    await writer.flush();
    assert.ok(readFileSync(file).equals(bytes.subarray(0, -3)));
    sizes.push(writer.writeBytes(bytes.subarray(-3)));
    await writer.close();
    assert.equal([handle.fd, ...(await Promise.all(sizes))], [-1, 3, bytes.length - 6, 3]);
    assert.ok(readFileSync(file).equals(bytes));
  });

  check(
    `a file is read from its position, at most ${most} at a time, and earlier views stay right`,
    async () => {
      writeFileSync(file, bytes);
      const handle = await open(file);
      await handle.read(Buffer.alloc(3), 0, 3, null);
      const reader = new Reader(limited(handle, "read", most));
      const batches = await collect(reader.batches(point));
      assert.is(JSON.stringify(batches.flatMap((batch) => toPlain(batch))), JSON.stringify(points.slice(1)));
      assert.ok(handle.fd >= 0);
      await reader.close();
      assert.is(handle.fd, -1);
    },
  );
}

check("a file that is closed, or open the wrong way, fails each call and is released", async () => {
  for (const isClosed of [true, false]) {
    const [sink, source] = [await open(file, isClosed ? "w" : "r"), await open(file, isClosed ? "r" : "w")];
    if (isClosed) await Promise.all([sink.close(), source.close()]);
    const [writer, reader] = [new Writer(sink), new Reader(source)];
    const calls = [writer.write(word, 1), writer.flush(), writer.close(), reader.read(word), reader.skip(1)];
    for (const { code } of await Promise.all(calls.map(rejection))) assert.match(code, /EBADF|EPERM/);
    await reader.close();
    assert.equal([sink.fd, source.fd], [-1, -1]);
  }
});

check("a file that takes nothing is an error, and abort closes a file", async () => {
  const [full, aborted] = [limited(await open(file, "w"), "write", 0), await open(file, "w")];
  const writer = new Writer(full);
  await fails(writer.write(word, 1), "bounds", "takes no more");
  await fails(writer.close(), "bounds", "takes no more");
  await new Writer(aborted).abort();
  assert.equal([full.fd, aborted.fd], [-1, -1]);
});

check("close reports a file that cannot be closed", async () => {
  const problem = new Error("quota exceeded");
  await rejectsWith(
    new Writer({ fd: 3, write: never, close: () => Promise.reject(problem) }).close(),
    problem,
  );
});

check("a reader closes while a file's read waits, as that of a pipe can", async () => {
  let isClosing = false;
  const reader = new Reader({ fd: 3, read: never, close: () => ((isClosing = true), never()) });
  await Promise.all([fails(reader.read(word), "bounds", "closed"), reader.close()]);
  assert.ok(isClosing);
});

check("a file's streams are still streams, and one that cannot open fails close", async () => {
  const writer = new Writer((await open(file, "w")).createWriteStream());
  await writer.writeList(word, [1, 2]);
  await writer.close();
  assert.equal(await collect(new Reader((await open(file)).createReadStream()).records(word)), [1, 2]);

  const missing = new Writer(createWriteStream(join(folder, "no/such/file")));
  await missing.write(word, 1);
  assert.is((await rejection(missing.close())).code, "ENOENT");
});

test.run();
