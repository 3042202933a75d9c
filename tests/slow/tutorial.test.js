// The README's first example and the tutorial, run as they are told in an empty folder.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { crc32, inflateSync } from "node:zlib";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Project, succeeds } from "../hosts/support/project.js";
import { root } from "../support/paths.js";
import { tarball } from "./support/tools.js";

const pageOf = (name) => readFileSync(join(root, name), "utf8").replaceAll("\r\n", "\n");
const blocksOf = (page, language) =>
  page
    .split(`\`\`\`${language}\n`)
    .slice(1)
    .map((rest) => rest.split("```")[0]);

/** Runs the lines of a shell block, and gives what they print. */
function follow(project, block) {
  Object.assign(project.env, { npm_config_prefer_offline: "true", npm_config_audit: "false" });
  const script = block.replace(/\/path\/to\/nocopy-[\d.]+tgz/, tarball).replace(/^mkdir \S+ && cd .*\n/, "");
  return succeeds(project.run("sh", ["-ec", script]));
}

test("the README's first example prints what it says", () => {
  const page = pageOf("README.md");
  const [source] = blocksOf(page, "ts");
  const printed = follow(new Project({ "src/main.ts": source }), blocksOf(page, "sh")[0]);
  assert.is(printed.split("\n").at(-1), /; \/\/ (.*)\n$/.exec(source)[1]);
});

test("the tutorial reads a PNG file, and writes one", () => {
  const page = pageOf("docs/tutorial.md");
  const [setUp, inspect, read, write] = blocksOf(page, "sh");
  const [first, declarations, reader, writer] = blocksOf(page, "ts");
  const project = new Project({});
  follow(project, setUp);

  project.write({ "src/png.ts": declarations, "src/read.ts": reader, "src/write.ts": writer });
  assert.match(follow(project, write), blocksOf(page, "text")[0]);
  const bytes = readFileSync(project.path("squares.png"));
  const chunks = {};
  for (let at = 8; at < bytes.length; at += 12 + bytes.readUInt32BE(at)) {
    const end = at + 8 + bytes.readUInt32BE(at);
    assert.is(bytes.readUInt32BE(end), crc32(bytes.subarray(at + 4, end)));
    chunks[bytes.toString("latin1", at + 4, at + 8)] = bytes.subarray(at + 8, end);
  }
  assert.equal(
    [Object.keys(chunks), inflateSync(chunks.IDAT).length],
    [["IHDR", "tEXt", "IDAT", "IEND"], 65 * 64],
  );

  follow(project, "cp squares.png picture.png");
  assert.match(follow(project, read), "IEND: 0 bytes");
  assert.match(follow(project.write({ "src/png.ts": first }), inspect), 'type: Str<4> = "IEND"');
});

test.run();
