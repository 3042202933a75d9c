// Rewrites the marked parts of docs/performance.md, and its chart.
import { readFileSync, writeFileSync } from "node:fs";
import { format, resolveConfig } from "prettier";
import { chartOf } from "./chart.js";
import { headlineTable } from "./headlines.js";
import { pathOf } from "./paths.js";
import { sectionsOf } from "./tables.js";

const PAGE = pathOf("../docs/performance.md");

export async function publish(rows, results) {
  const { setup, summary } = sectionsOf(rows, results);
  let page = readFileSync(PAGE, "utf8");
  for (const [name, text] of Object.entries({ table: headlineTable(rows, results), summary, setup })) {
    const marked = new RegExp(`(<!-- ${name} -->).*?(<!-- /${name} -->)`, "s");
    if (!marked.test(page))
      throw new Error(`${PAGE} lacks the markers <!-- ${name} --> and <!-- /${name} -->`);
    page = page.replace(marked, (_, open, close) => `${open}\n\n${text}\n\n${close}`);
  }
  writeFileSync(pathOf("../docs/performance.svg"), chartOf(rows, results));
  writeFileSync(PAGE, await format(page, { ...(await resolveConfig(PAGE)), filepath: PAGE }));
}
