// One packet's fields beside its bytes. Pointing at either lights up both.
import { byId, element } from "./dom.js";
import { layersOf, type Layer, type Span } from "./layers.js";

const BYTES_PER_LINE = 16;
const MOST_BYTES = 4096;
const COLOURS = 4;

const [fieldsPanel, hexPanel] = [byId("fields"), byId("hex")];

const holds = ({ start, end }: Span, at: number): boolean => start <= at && at < end;
const colourOf = (index: number): string => (index < 0 ? "" : `layer-${index % COLOURS}`);

interface ByteCells {
  readonly hex: HTMLElement;
  readonly text: HTMLElement;
}

function showBytes(frame: Uint8Array, layers: readonly Layer[]): ByteCells[] {
  const cells = Array.from({ length: Math.min(frame.length, MOST_BYTES) }, (_, at) => {
    const byte = frame[at];
    const colour = colourOf(layers.findIndex((layer) => holds(layer, at)));
    return {
      hex: element("span", `byte ${colour}`, byte.toString(16).padStart(2, "0")),
      text: element("span", "", byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : "·"),
    };
  });
  for (let at = 0; at < cells.length; at += BYTES_PER_LINE) {
    const line = cells.slice(at, at + BYTES_PER_LINE);
    hexPanel.append(
      element(
        "div",
        "line",
        element("span", "faint", at.toString(16).padStart(4, "0")),
        element("span", "", ...line.map(({ hex }) => hex)),
        element("span", "faint", ...line.map(({ text }) => text)),
      ),
    );
  }
  const hidden = frame.length - cells.length;
  if (hidden > 0) hexPanel.append(element("p", "faint", `and ${hidden} more bytes`));
  return cells;
}

function showFields(layers: readonly Layer[]): Map<HTMLElement, Span> {
  const rows = new Map<HTMLElement, Span>();
  layers.forEach(({ name, fields, start, end }, i) => {
    fieldsPanel.append(
      element("h2", colourOf(i), name, element("span", "faint", ` · ${end - start} bytes at ${start}`)),
    );
    for (const field of fields) {
      const row = element(
        "div",
        "field",
        element("span", "", field.name),
        element("span", "faint", field.type),
        element("span", "", field.value),
        element("span", "faint", field.pattern),
      );
      row.tabIndex = 0;
      rows.set(row, field);
      fieldsPanel.append(row);
    }
  });
  return rows;
}

export function clearInspector(): void {
  fieldsPanel.replaceChildren();
  hexPanel.replaceChildren();
}

export function inspect(frame: Uint8Array): void {
  clearInspector();
  const layers = layersOf(frame);
  const cells = showBytes(frame, layers);
  const rows = showFields(layers);

  const light = (spans: readonly Span[]): void => {
    for (const [row, span] of rows) row.classList.toggle("lit", spans.includes(span));
    cells.forEach(({ hex, text }, at) => {
      const isLit = spans.some((span) => holds(span, at));
      hex.classList.toggle("lit", isLit);
      text.classList.toggle("lit", isLit);
    });
  };
  for (const [row, span] of rows) row.onpointerenter = row.onfocus = () => light([span]);
  cells.forEach(({ hex, text }, at) => {
    hex.onpointerenter = text.onpointerenter = () => {
      light([...rows.values()].filter((span) => holds(span, at)));
      fieldsPanel.querySelector(".lit")?.scrollIntoView({ block: "nearest" });
    };
  });
}
