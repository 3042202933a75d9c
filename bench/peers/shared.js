/** The byte order of this process's input, known at load, when the libraries build their schemas. */
export const isLittle = process.env.BENCH_ORDER === "little";

/** The five fields that the reading rows add up. A process loads one library, so this sees one shape. */
export const weigh = (flow) => flow.sport - flow.dport + flow.ttl + flow.length + flow.source;

export const weighEntry = (entry) => entry.sequence + entry.level + entry.delays[1] + entry.time;

export function weighEvent(kind, body) {
  if (kind === 1) return body.x - body.y;
  if (kind === 2) return body.code;
  return kind === 3 ? body.lines : body.pressure;
}

export function weighPacket({ type, next }) {
  let sum = type;
  if (type === 0x8100) {
    sum += next.id;
    ({ type, next } = next);
  }
  if (type === 0x0806) return sum;
  const { transport } = next;
  sum += next.length + next.ttl + (type === 0x0800 ? next.dontFragment : next.flowLabel);
  sum += transport.sourcePort - transport.destinationPort;
  return (
    sum + (next.protocol === 6 ? transport.sequence + transport.flags + transport.window : transport.length)
  );
}

export function weighBoxes(boxes, typeOf, bodyOf) {
  let sum = 0;
  for (const box of boxes) {
    const body = bodyOf(box);
    sum += box.size;
    switch (typeOf(box)) {
      case "moov":
      case "trak":
      case "mdia":
      case "minf":
      case "stbl":
      case "moof":
      case "traf":
        sum += weighBoxes(body.boxes, typeOf, bodyOf);
        break;
      case "mdhd":
        sum += body.timescale;
        break;
      case "stts":
        for (const { count, delta } of body.entries) sum += count * delta;
        break;
      case "stsz":
        for (const size of body.sizes ?? []) sum += size;
        break;
      case "stco":
        for (const offset of body.entries) sum += offset;
        break;
      case "trun":
        for (const sample of body.samples) sum += (sample.duration ?? 0) + (sample.size ?? 0);
    }
  }
  return sum;
}
