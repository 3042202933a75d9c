// A value that needs loops to check is first encoded into bytes of its own, which are then copied into place.
import { runtime, type Prepared, type Site } from "./site.js";

/** A write of the bytes that `expression` gives. */
export function staged(expression: string, size: number | undefined, site: Site, checks: string[]): Prepared {
  const bytes = site.scope.name("bytes");
  checks.push(`const ${bytes} = ${expression};`);
  return {
    size: String(size ?? `${bytes}.length`),
    count: `${bytes}.length`,
    commit: ({ data, at }) => `${runtime(site, "put")}(${data}, ${at}, ${bytes});`,
  };
}
