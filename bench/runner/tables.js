// The full report, as Markdown that reads in a terminal.
import { BEST_PEER } from "../contenders.js";
import { figure, limitText, table, verdict, withSpread } from "./format.js";
import { COLLECTIONS_OVER } from "./measure.js";
import { labelOf, median, ratioOf, targetsOf } from "./ratios.js";

/** One line for each contender that `pick` takes. The row's title heads its first. */
function perContender(rows, engines, header, pick, cell) {
  const lines = rows.flatMap((row) =>
    row.contenders
      .filter((contender) => pick(contender, row))
      .map((contender, i) => [
        i === 0 ? row.title : "",
        contender.name,
        ...engines.map((engine) => cell(engine.rows[row.id], contender)),
      ]),
  );
  return table([...header, ...engines.map(({ name }) => name)], lines);
}

function targetTable(targets, engines) {
  const cell = (ratio) =>
    `${withSpread(ratio)} ${verdict(ratio.isMet)}${ratio.best ? `, ${ratio.best}` : ""}`;
  const lines = targets.map(({ work, against, limit, ratios }) => [
    work,
    against,
    limitText(limit),
    ...ratios.map(cell),
  ]);
  return table(["Work", "Against", "At most", ...engines.map(({ name }) => name)], lines);
}

function summary(targets, { engines, costs }) {
  const groups = [
    ...engines.map(({ name }, i) => [`on ${name}`, targets.map(({ ratios }) => ratios[i])]),
    ["for size, memory and build time", costs],
  ];
  const counts = groups
    .filter(([, verdicts]) => verdicts.length > 0)
    .map(
      ([name, verdicts]) => `${verdicts.filter(({ isMet }) => isMet).length} of ${verdicts.length} ${name}`,
    );
  return counts.length > 0 ? `Targets met in the full report: ${counts.join("; ")}.` : "";
}

const mustNotAllocate = ({ kind, mayAllocate }) => kind === "ours" && !mayAllocate;

function allocations(rows, engines) {
  const counts = rows.flatMap((row) =>
    row.contenders
      .filter(mustNotAllocate)
      .map(({ name }) => engines.flatMap((engine) => engine.rows[row.id][name].collections ?? [])),
  );
  const counted = counts.filter((each) => each.length > 0);
  const clean = counted.filter((each) => each.every((collections) => collections === 0));
  return counted.length > 0
    ? `On Node, ${clean.length} of ${counted.length} local scans cause no garbage collection.`
    : "";
}

function collectionsCell(measured, contender) {
  const { collections } = measured[contender.name];
  if (collections === undefined) return "not counted";
  return mustNotAllocate(contender) ? `${collections} ${verdict(collections === 0)}` : `${collections}`;
}

/** The sections of the report by name. One that the run has nothing for is empty. */
export function sectionsOf(rows, results) {
  const { engines, costs, setup } = results;
  const targets = targetsOf(rows, engines);
  const againstOriginal = (measured, { name, of }) => withSpread(ratioOf(measured[name], measured[of]));
  const inlining = rows.flatMap((row) =>
    row.contenders
      .filter(({ kind }) => kind === "not inlined")
      .map((contender) => [
        labelOf(row, { name: contender.of }),
        ...engines.map((engine) => againstOriginal(engine.rows[row.id], contender)),
      ]),
  );
  return {
    setup,
    times: perContender(
      rows,
      engines,
      ["Work", "Nanoseconds each"],
      () => true,
      (measured, { name }) => figure(median(measured[name].times)),
    ),
    experiments: perContender(
      rows,
      engines,
      ["Work", "Time against the plain loop"],
      ({ kind }) => kind === "experiment",
      againstOriginal,
    ),
    inlining: table(["Time without inlining, against with", ...engines.map(({ name }) => name)], inlining),
    collections: perContender(
      rows,
      engines,
      ["Work", `Collections in ${COLLECTIONS_OVER.toLocaleString("en")} records`],
      ({ kind }, row) =>
        row.countsCollections && kind !== "peer" && kind !== "native" && kind !== "experiment",
      collectionsCell,
    ),
    peers: targetTable(
      targets.filter(({ against }) => against === BEST_PEER),
      engines,
    ),
    targets: targetTable(
      targets.filter(({ against }) => against !== BEST_PEER),
      engines,
    ),
    costs: table(
      ["Cost", "Measured", "Target", "Verdict"],
      costs.map(({ title, measured, target, isMet }) => [title, measured, target, verdict(isMet)]),
    ),
    summary: [summary(targets, results), allocations(rows, engines)].filter(Boolean).join("\n"),
  };
}
