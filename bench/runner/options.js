import { existsSync } from "node:fs";
import { parseArgs } from "node:util";
import { costs } from "../costs/index.js";
import { rows } from "../rows/index.js";
import { ENGINES, PUBLISHED_ENGINES } from "./engines.js";

const IDS = [...rows, ...costs].map(({ id }) => id);

export const USAGE = `Usage: npm run bench -- [options]

  --row A,B      only the rows whose names start with A or B
  --engine A,B   ${ENGINES.join(", ")}; "node", the default, is the one running, and the others are downloaded
  --rounds N     how many times each contender runs (default 3, or 5 with --publish). Those with
                 inline: false, and all but a row's two fastest libraries, run once
  --quick        one short round, without the other costs unless --row names them
  --no-peers     leave the libraries out
  --check        time nothing: only check that all contenders give the same answers
  --publish      run everything on ${PUBLISHED_ENGINES.join(", ")}, and rewrite docs/performance.md and its chart
  --from FILE    measure nothing: print, or with --publish rewrite the page from, saved results. Every run saves
                 build/bench/results.json, and --publish also keeps bench/build/published.json

Rows: ${rows.map(({ id }) => id).join(" ")}
Other costs: ${costs.map(({ id }) => id).join(" ")}`;

function fail(message) {
  console.error(`bench: ${message}\n\n${USAGE}`);
  process.exit(2);
}

function parse() {
  const [list, flag] = [{ type: "string", multiple: true }, { type: "boolean" }];
  const options = {
    row: list,
    engine: list,
    rounds: { type: "string" },
    quick: flag,
    "no-peers": flag,
    check: flag,
    publish: flag,
    from: { type: "string" },
    help: { ...flag, short: "h" },
  };
  try {
    return parseArgs({ options }).values;
  } catch (error) {
    return fail(error.message);
  }
}

export function readOptions() {
  const { row, engine, rounds, quick, "no-peers": noPeers, check, publish, from, help } = parse();
  if (from !== undefined && (row || engine || rounds || quick || noPeers || check))
    fail("--from measures nothing, and takes only --publish");
  if (from !== undefined && !existsSync(from)) fail(`there is no file "${from}"`);
  if (publish && (row || engine || quick || noPeers || check))
    fail("--publish runs everything, and takes only --rounds or --from");
  if (rounds !== undefined && !/^[1-9]\d*$/.test(rounds))
    fail(`--rounds needs a whole number above 0, not "${rounds}"`);

  const split = (values) => values && [...new Set(values.flatMap((value) => value.split(",")))];
  const engines = split(engine) ?? (publish ? PUBLISHED_ENGINES : ["node"]);
  for (const id of engines) if (!ENGINES.includes(id)) fail(`there is no engine "${id}"`);
  const prefixes = split(row);
  for (const prefix of prefixes ?? [])
    if (!IDS.some((id) => id.startsWith(prefix))) fail(`there is no row "${prefix}"`);
  const isChosen = ({ id }) => prefixes?.some((prefix) => id.startsWith(prefix)) ?? true;

  return {
    help,
    check,
    publish,
    from,
    engines,
    withPeers: !noPeers,
    rows: rows.filter(isChosen),
    costs: check || (quick && !prefixes) ? [] : costs.filter(isChosen),
    rounds: Number(rounds ?? (quick || check ? 1 : publish ? 5 : 3)),
    milliseconds: check ? 0 : quick ? 50 : 80,
  };
}
