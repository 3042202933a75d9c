// The transformer's own modules, which the package does not export.
import { createRequire } from "node:module";

const require = createRequire(import.meta.url);

/** The exports of these files of `transformer/`, together. */
export function internals(...files) {
  return Object.assign({}, ...files.map((file) => require(`../../dist/cjs/transformer/${file}.js`)));
}
