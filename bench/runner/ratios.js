// From times to ratios, and from ratios to verdicts.
import { BEST_HAND, BEST_PEER } from "../contenders.js";

const KINDS = { [BEST_HAND]: ["baseline", "experiment"], [BEST_PEER]: ["peer"] };
/** How far time per record may grow from one to ten million records and still count as flat. */
const FLAT = 1.25;

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export const spreadOf = (values) => ({
  median: median(values),
  low: Math.min(...values),
  high: Math.max(...values),
});

/** Each round is compared with itself, so that a slow spell of the machine falls on both sides. Some contenders run only the first. */
export const ratioOf = (a, b) =>
  spreadOf(a.times.slice(0, b.times.length).map((time, round) => time / b.times[round]));

export const labelOf = (row, { name }) => name.replace("nocopy", row.title);

/** One engine's ratio of two contenders. Against a group, `best` names its fastest of those that ran every round. */
export function compare(row, engine, subject, against) {
  const measured = engine.rows[row.id];
  if (!KINDS[against]) return ratioOf(measured[subject.name], measured[against]);
  const rounds = measured[subject.name].times.length;
  const [best] = row.contenders
    .filter(({ kind, name }) => KINDS[against].includes(kind) && measured[name].times.length === rounds)
    .map(({ name }) => name)
    .sort((a, b) => median(measured[a].times) - median(measured[b].times));
  return { ...ratioOf(measured[subject.name], measured[best]), best };
}

function target(work, against, limit, engines, ratioOn) {
  const ratios = engines.map((engine) => {
    const ratio = ratioOn(engine);
    return {
      ...ratio,
      isMet: ratio.median <= (limit[engine.name.startsWith("Bun") ? "bun" : "node"] ?? limit),
    };
  });
  return { work, against, limit, ratios };
}

function flatness(engines) {
  if (!engines[0].rows["scale-1m"] || !engines[0].rows["scale-10m"]) return [];
  const name = "nocopy, for…of";
  const growth = ({ rows }) => ratioOf(rows["scale-10m"][name], rows["scale-1m"][name]);
  return [target("Time per record at ten million", "one million", FLAT, engines, growth)];
}

/** The targets of one of nocopy's contenders: its own, and to be no slower than any library. */
export function targetsOfSubject(row, subject, engines) {
  const hasPeer = !subject.hasNoPeer && row.contenders.some(({ kind }) => kind === "peer");
  return Object.entries({ ...subject.limits, ...(hasPeer && { [BEST_PEER]: 1 }) }).map(([against, limit]) =>
    target(labelOf(row, subject), against, limit, engines, (engine) =>
      compare(row, engine, subject, against),
    ),
  );
}

/** Every target of the rows, with one ratio for each engine. */
export function targetsOf(rows, engines) {
  const ofRow = (row) =>
    row.contenders
      .filter(({ kind }) => kind === "ours")
      .flatMap((subject) => targetsOfSubject(row, subject, engines));
  return [...rows.flatMap(ofRow), ...flatness(engines)];
}
