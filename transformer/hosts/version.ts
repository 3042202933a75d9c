import { readFileSync } from "node:fs";

/** The version of this package. */
export const VERSION = (
  JSON.parse(readFileSync(require.resolve("../../../../package.json"), "utf8")) as { version: string }
).version;
