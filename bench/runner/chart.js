// The headlines as a dot plot in SVG, on a logarithmic axis: one line for each, and one mark for each engine.
import { figure } from "./format.js";
import { headlinesOf } from "./headlines.js";

const [WIDTH, LEFT, RIGHT, TOP, LINE] = [720, 210, 704, 72, 19];
// Colours that stay apart under colour blindness, each with a shape of its own.
const MARKS = [
  { colour: "#0072b2", path: "m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0" },
  { colour: "#d55e00", path: "m-3-3h6v6h-6z" },
  { colour: "#009e73", path: "m0-4l4 7h-8z" },
  { colour: "#cc79a7", path: "m0-4l4 4l-4 4l-4-4z" },
];
const HOLLOW = 'fill="none" stroke="#777"';

const escaped = (words) => words.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
const text = (x, y, words, more = "") => `<text x="${x}" y="${y}" ${more}>${escaped(words)}</text>`;
const stroke = (path, colour) => `<path d="${path}" stroke="${colour}"/>`;
const mark = (x, y, engine, paint = `fill="${MARKS[engine].colour}"`) =>
  `<path d="M${x} ${y}${MARKS[engine].path}" ${paint}/>`;

function axisOf(values) {
  const [from, to] = [Math.log10(Math.min(1, ...values) / 1.2), Math.log10(Math.max(1, ...values) * 1.2)];
  const ticks = [];
  for (let power = Math.floor(from); power <= to; power++)
    ticks.push(...[1, 2, 5].map((n) => n * 10 ** power));
  const x = (value) => Math.round(LEFT + ((Math.log10(value) - from) / (to - from)) * (RIGHT - LEFT));
  return { x, ticks: ticks.filter((tick) => x(tick) >= LEFT && x(tick) <= RIGHT) };
}

function plot({ label, hand, libraries }, i, x) {
  const middle = TOP + (i + 0.5) * LINE;
  const y = (engine) => middle + (engine - (hand.length - 1) / 2) * 4;
  const ours = hand.map(({ median, low, high }, engine) => {
    const range = stroke(`M${x(low)} ${y(engine)}H${x(high)}`, MARKS[engine].colour);
    return `<g><title>${figure(median)}</title>${range}${mark(x(median), y(engine), engine)}</g>`;
  });
  return [
    text(14, middle + 4, label.replaceAll("`", "")),
    ...libraries.map((ratio, engine) => mark(x(ratio), y(engine), engine, HOLLOW)),
    ...ours,
  ];
}

export function chartOf(rows, { engines }) {
  const lines = headlinesOf(rows, engines).map(({ label, hand, peer = [] }) => ({
    label,
    hand,
    libraries: peer.map(({ median }, engine) => hand[engine].median / median),
  }));
  const { x, ticks } = axisOf(
    lines.flatMap(({ hand, libraries }) => [...hand.flatMap(({ low, high }) => [low, high]), ...libraries]),
  );
  const height = lines.length * LINE;
  const stripe = (i) =>
    `<rect x="8" y="${TOP + i * LINE}" width="${WIDTH - 16}" height="${LINE}" fill="#f4f5f7"/>`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" viewBox="0 0 ${WIDTH} ${TOP + height + 8}" font-family="Helvetica, Arial, sans-serif" font-size="12" role="img">`,
    "<title>nocopy's speed against hand-written code and libraries</title>",
    '<rect width="100%" height="100%" fill="#fff"/>',
    text(14, 22, "Time ÷ the best hand-written code's. Left is faster.", 'font-size="14" font-weight="bold"'),
    text(14, 44, "nocopy, median and range:"),
    ...engines.flatMap(({ name }, i) => [mark(LEFT + i * 110, 40, i), text(LEFT + 9 + i * 110, 44, name)]),
    mark(RIGHT - 140, 40, 0, HOLLOW),
    text(RIGHT - 131, 44, "hollow: fastest library"),
    ...lines.flatMap((_, i) => (i % 2 ? [] : [stripe(i)])),
    ...ticks.flatMap((tick) => [
      stroke(`M${x(tick)} ${TOP}v${height}`, tick === 1 ? "#111" : "#ccd"),
      text(x(tick), TOP - 6, tick.toLocaleString("en"), 'text-anchor="middle" fill="#555"'),
    ]),
    ...lines.flatMap((line, i) => plot(line, i, x)),
    "</svg>\n",
  ].join("\n");
}
