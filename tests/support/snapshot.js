import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as assert from "uvu/assert";
import { root } from "./paths.js";

/** Compares with tests/snapshots/NAME. With UPDATE_SNAPSHOTS=1 it writes that file first. */
export function matchSnapshot(name, actual) {
  const file = join(root, "tests/snapshots", name);
  if (process.env.UPDATE_SNAPSHOTS && !process.env.CI) writeFileSync(file, actual);
  assert.fixture(actual, readFileSync(file, "utf8").replaceAll("\r\n", "\n"));
}
