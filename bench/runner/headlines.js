// The headline figures: each kind of work against the best hand-written code and the fastest library.
import { BEST_HAND, BEST_PEER } from "../contenders.js";
import { headlines } from "../rows/headlines.js";
import { figure } from "./format.js";
import { compare, targetsOfSubject } from "./ratios.js";

/** For each headline: its ratios on each engine, and the last of its targets against hand-written code. */
export function headlinesOf(rows, engines) {
  return headlines.map(([label, id, name]) => {
    const row = rows.find((row) => row.id === id);
    const subject = row?.contenders.find((contender) => contender.name === name);
    if (!subject) throw new Error(`The results lack "${name}" of the row ${id}, which the page shows`);
    const targets = targetsOfSubject(row, subject, engines);
    return {
      label,
      hand: engines.map((engine) => compare(row, engine, subject, BEST_HAND)),
      peer: targets.find(({ against }) => against === BEST_PEER)?.ratios,
      target: targets.findLast(({ against }) => against !== BEST_PEER),
    };
  });
}

const marked = (text, isMet = true) => (isMet ? text : `**${text}**`);
const judged = ({ median, isMet }) => marked(figure(median), isMet);

function speedCells({ label, hand, peer, target }) {
  const isTargetOnBest = hand.map(({ best }) => [BEST_HAND, best].includes(target?.against));
  const ratios = hand.map((ratio, i) => {
    if (!target) return judged(ratio);
    return isTargetOnBest[i] ? judged(target.ratios[i]) : `${judged(ratio)} (${judged(target.ratios[i])})`;
  });
  const baseline = isTargetOnBest.every(Boolean) ? "" : ` (${target?.against.replace("hand-written ", "")})`;
  const libraries = peer && [...new Set(peer.map(({ best }) => best))].join(", ");
  return [
    label,
    ...ratios,
    target ? `${target.limit}${baseline}` : "",
    peer ? `${peer.map(judged).join(" / ")} ${libraries}` : "",
  ];
}

/** The page's table. It is not padded, which would double its size. */
export function headlineTable(rows, { engines, costs }) {
  const names = engines.map(({ name }) => name.replace(/^(Node \d+|Bun).*/, "$1"));
  const header = ["Work", ...names, "Target", "Against the fastest library"];
  const costCells = ({ headline: [label, value, limit], isMet }) => [
    label,
    ...names.map((_, i) => (i === 0 ? marked(value, isMet) : "")),
    limit,
    "",
  ];
  const lines = [
    header,
    header.map(() => "---"),
    ...headlinesOf(rows, engines).map(speedCells),
    ...costs.filter(({ headline }) => headline).map(costCells),
  ];
  return ["<!-- prettier-ignore -->", ...lines.map((cells) => `| ${cells.join(" | ")} |`)].join("\n");
}
