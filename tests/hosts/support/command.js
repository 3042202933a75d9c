import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../../support/paths.js";

export const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

/** The command, as installed in a project. */
export const NOCOPY = `node_modules/nocopy/${manifest.bin.nocopy}`;
