// The results as an SVG of dot plots on logarithmic axes: one line for each label, one mark for each engine.
import { BEST_PEER } from "../contenders.js";
import { figure } from "./format.js";
import { spreadOf, targetsOf } from "./ratios.js";

const [WIDTH, LEFT, RIGHT, LINE] = [920, 440, 890, 22];
// Colours that stay apart under colour blindness, each with a shape of its own.
const MARKS = [
  { colour: "#0072b2", path: "m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0" },
  { colour: "#d55e00", path: "m-3.5-3.5h7v7h-7z" },
  { colour: "#009e73", path: "m0-4.5l4.5 8h-9z" },
  { colour: "#cc79a7", path: "m0-5l5 5l-5 5l-5-5z" },
];

const escaped = (words) => words.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
const text = (x, y, words, more = "") => `<text x="${x}" y="${y}" ${more}>${escaped(words)}</text>`;
const stroke = (path, colour, width = 1) => `<path d="${path}" stroke="${colour}" stroke-width="${width}"/>`;
const mark = (x, y, engine) => `<path d="M${x} ${y}${MARKS[engine].path}" fill="${MARKS[engine].colour}"/>`;
const limitMark = (x, y) => stroke(`M${x} ${y - 9}v18`, "#111", 2);

function axisOf(lines) {
  const values = lines.flatMap(({ spreads, limit }) =>
    [...spreads.flatMap(({ low, high }) => [low, high]), limit ?? []].flat(),
  );
  const [from, to] = [Math.log10(Math.min(...values) / 1.2), Math.log10(Math.max(...values) * 1.2)];
  const ticks = [];
  for (let power = Math.floor(from); power <= to; power++) {
    for (const step of to - from > 3 ? [1] : [1, 2, 5]) ticks.push(step * 10 ** power);
  }
  const x = (value) =>
    Math.round((LEFT + ((Math.log10(value) - from) / (to - from)) * (RIGHT - LEFT)) * 10) / 10;
  return { x, ticks: ticks.filter((tick) => x(tick) >= LEFT && x(tick) <= RIGHT) };
}

function panel(top, { title, lines }) {
  const { x, ticks } = axisOf(lines);
  const start = top + 34;
  const height = lines.length * LINE;
  const stripes = lines.map((_, i) =>
    i % 2
      ? ""
      : `<rect x="12" y="${start + i * LINE}" width="${WIDTH - 24}" height="${LINE}" fill="#f4f5f7"/>`,
  );
  const grid = ticks.flatMap((tick) => [
    stroke(`M${x(tick)} ${start}v${height}`, "#ccd"),
    text(x(tick), start - 6, tick.toLocaleString("en"), 'text-anchor="middle" fill="#555"'),
  ]);
  const plots = lines.flatMap(({ label, isOurs, limit, spreads }, i) => {
    const middle = start + (i + 0.5) * LINE;
    const marks = spreads.flatMap(({ median, low, high }, engine) => {
      const y = middle + (engine - (spreads.length - 1) / 2) * 5;
      const range = stroke(`M${x(low)} ${y}H${x(high)}`, MARKS[engine].colour);
      return `<g><title>${figure(median)}</title>${range}${mark(x(median), y, engine)}</g>`;
    });
    return [
      text(18, middle + 4, label, isOurs ? 'font-weight="bold"' : ""),
      limit ? limitMark(x(limit), middle) : "",
      ...marks,
    ];
  });
  return {
    bottom: start + height + 32,
    parts: [text(12, top + 6, title, 'font-size="15" font-weight="bold"'), ...stripes, ...grid, ...plots],
  };
}

function timesPanel(title, row, engines) {
  const lines = row.contenders
    .filter(({ kind }) => kind !== "experiment" && kind !== "not inlined")
    .map(({ name, kind }) => ({
      label: name,
      isOurs: kind === "ours",
      spreads: engines.map(({ rows }) => spreadOf(rows[row.id][name].times)),
    }));
  return { title, lines: lines.sort((a, b) => a.spreads[0].median - b.spreads[0].median) };
}

export function chartOf(rows, { engines }) {
  const row = (id) => rows.find((row) => row.id === id);
  // The word list's ratios are so small that they would squeeze all the others together.
  const charted = rows.filter(({ id }) => id !== "words");
  const targets = targetsOf(charted, engines).filter(({ against }) => against !== BEST_PEER);
  const panels = [
    timesPanel("Scanning one large buffer: nanoseconds per record", row("scan-big"), engines),
    timesPanel("One Buffer per packet: nanoseconds per packet", row("packet-local"), engines),
    {
      title: "nocopy's time ÷ the baseline's: left of the bar meets the target",
      lines: targets.map(({ work, against, limit, ratios }) => ({
        label: `${work} ÷ ${against}`,
        limit: limit.node ?? limit,
        spreads: ratios,
      })),
    },
  ];
  const parts = engines.flatMap(({ name }, i) => [mark(20 + i * 130, 20, i), text(30 + i * 130, 24, name)]);
  parts.push(
    text(
      WIDTH - 12,
      24,
      "Median and range of the rounds. Log scales; left is faster.",
      'text-anchor="end" fill="#555"',
    ),
  );
  let top = 56;
  for (const each of panels) {
    const drawn = panel(top, each);
    parts.push(...drawn.parts);
    top = drawn.bottom;
  }
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${top - 20}" font-family="Helvetica, Arial, sans-serif" font-size="12" role="img">`,
    "<title>nocopy's speed against hand-written code and libraries</title>",
    '<rect width="100%" height="100%" fill="#fff"/>',
    ...parts.filter(Boolean),
    "</svg>\n",
  ].join("\n");
}
