// The table of packets, of which one is chosen.
import type { Packet } from "../pcap/capture.js";
import { describe } from "../pcap/summary.js";
import { utcTime } from "../pcap/time.js";
import { byId, element } from "./dom.js";
import { clearInspector, inspect } from "./inspector.js";

const body = byId("packets");
let chosen: HTMLElement | undefined;

function choose(row: HTMLElement, packet: Packet): void {
  if (chosen) Object.assign(chosen, { ariaCurrent: null, tabIndex: -1 });
  chosen = Object.assign(row, { ariaCurrent: "true", tabIndex: 0 });
  inspect(packet.frame);
}

export function clearPackets(): void {
  body.replaceChildren();
  chosen = undefined;
  clearInspector();
}

export function addPacket(packet: Packet): void {
  const { source, destination, protocol, details } = describe(packet);
  const cells = [packet.number, utcTime(packet.time), source, destination, protocol, packet.length, details];
  const row = element("tr", "", ...cells.map((cell) => element("td", "", String(cell))));
  row.tabIndex = -1;
  row.onfocus = () => choose(row, packet);
  row.onkeydown = (event) => {
    const next = { ArrowUp: row.previousElementSibling, ArrowDown: row.nextElementSibling }[event.key];
    if (!(next instanceof HTMLElement)) return;
    event.preventDefault();
    next.focus();
  };
  body.append(row);
  if (!chosen) choose(row, packet);
}
