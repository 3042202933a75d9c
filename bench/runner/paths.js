import { fileURLToPath } from "node:url";

/** The absolute path of a file named from bench/. */
export const pathOf = (file) => fileURLToPath(new URL(`../${file}`, import.meta.url));

export const TSPC = pathOf("../node_modules/ts-patch/bin/tspc.js");
export const OUTPUT = pathOf("../build/bench");
