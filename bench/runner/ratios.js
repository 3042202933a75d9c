// From times to ratios, and from ratios to verdicts.

export const FASTEST_PEER = "fastest library";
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

/** Each round is compared with itself, so that a slow spell of the machine falls on both sides. */
export const ratioOf = (a, b) => spreadOf(a.times.map((time, round) => time / b.times[round]));

export const labelOf = (row, { name }) => name.replace("nocopy", row.title);

function againstFastestPeer(row, subject, measured) {
  const peers = row.contenders.filter(({ kind, name }) => kind === "peer" && measured[name]);
  const [fastest] = peers.toSorted((a, b) => median(measured[a.name].times) - median(measured[b.name].times));
  return { ...ratioOf(measured[subject.name], measured[fastest.name]), peer: fastest.name };
}

function flatness(engines) {
  if (!engines[0].rows["scale-1m"] || !engines[0].rows["scale-10m"]) return [];
  const name = "nocopy, for…of";
  const ratios = engines.map(({ rows }) => ratioOf(rows["scale-10m"][name], rows["scale-1m"][name]));
  return [{ work: "Time per record at ten million", against: "one million", limit: FLAT, ratios }];
}

/** Every target of the rows, with one ratio for each engine. */
export function targetsOf(rows, engines) {
  const ofSubject = (row, subject) => {
    const work = labelOf(row, subject);
    const each = (ratio) => engines.map((engine) => ratio(engine.rows[row.id]));
    const targets = Object.entries(subject.limits).map(([against, limit]) => ({
      work,
      against,
      limit,
      ratios: each((measured) => ratioOf(measured[subject.name], measured[against])),
    }));
    if (subject.hasNoPeer || !row.contenders.some(({ kind }) => kind === "peer")) return targets;
    const ratios = each((measured) => againstFastestPeer(row, subject, measured));
    return [...targets, { work, against: FASTEST_PEER, limit: 1, ratios }];
  };
  const ofRow = (row) =>
    row.contenders.filter(({ kind }) => kind === "ours").flatMap((subject) => ofSubject(row, subject));
  return [...rows.flatMap(ofRow), ...flatness(engines)];
}
