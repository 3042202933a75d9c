// Opens captures. A file is read only as far as its packets are shown, so it may be of any size.
import type { ChunkSource, Reader } from "nocopy/io";
import type { Packet } from "../pcap/capture.js";
import { exampleCapture } from "../pcap/example.js";
import { captureReader, openCapture } from "../pcap/packets.js";
import { byId } from "./dom.js";
import { addPacket, clearPackets } from "./packet-list.js";

const PACKETS_PER_PAGE = 500;

const [status, problem, more] = [byId("status"), byId("problem"), byId("more")];
const input = byId("file") as HTMLInputElement;
let current: Reader | undefined;

function askForMore(): Promise<void> {
  more.hidden = false;
  return new Promise((resolve) => {
    more.onclick = () => {
      more.hidden = true;
      resolve();
    };
  });
}

async function* packetsOf(reader: Reader): AsyncGenerator<Packet> {
  for await (const packets of await openCapture(reader)) yield* packets;
}

async function open(name: string, source: ChunkSource): Promise<void> {
  void current?.close();
  const reader = (current = captureReader(source));
  clearPackets();
  [status.textContent, problem.textContent, more.hidden] = [name, "", true];

  let count = 0;
  try {
    for await (const packet of packetsOf(reader)) {
      if (reader !== current) return;
      if (count > 0 && count % PACKETS_PER_PAGE === 0) {
        status.textContent = `${name}: the first ${count} packets`;
        await askForMore();
      }
      addPacket(packet);
      count++;
    }
  } catch (error) {
    if (reader === current) problem.textContent = `${name}: ${(error as Error).message}`;
  }
  if (reader === current) status.textContent = `${name}: ${count} ${count === 1 ? "packet" : "packets"}`;
}

function openFirst(files: FileList | null | undefined): void {
  const file = files?.item(0);
  if (file) void open(file.name, file.stream());
}

input.onchange = () => {
  openFirst(input.files);
  input.value = ""; // So that the same file can be chosen again.
};
document.ondragover = (event) => {
  event.preventDefault();
  document.body.classList.add("dragging");
};
document.ondragleave = () => document.body.classList.remove("dragging");
document.ondrop = (event) => {
  event.preventDefault();
  document.body.classList.remove("dragging");
  openFirst(event.dataTransfer?.files);
};

void open("Example", [exampleCapture()]);
