// A walk of every box of an MP4, through the sample's declarations: once in views, once in decoded objects.
import { decode, view, type List, type Plain } from "nocopy";
import type { Box, Mp4 } from "../../samples/formats/mp4.js";

function weighViews(boxes: List<Box>): number {
  let sum = 0;
  for (const box of boxes) {
    sum += box.size;
    const body = box.body ?? box.largeBody ?? box.lastBody;
    switch (body?.case) {
      case "moov":
      case "trak":
      case "mdia":
      case "minf":
      case "stbl":
      case "moof":
      case "traf":
        sum += weighViews(body.value);
        break;
      case "mdhd":
        sum += body.value.timescale;
        break;
      case "stts":
        for (const [count, delta] of body.value.entries) sum += count * delta;
        break;
      case "stsz":
        for (const size of body.value.sizes ?? []) sum += size;
        break;
      case "stco":
        for (const offset of body.value.entries) sum += offset;
        break;
      case "trun":
        for (const sample of body.value.samples ?? []) sum += (sample.duration ?? 0) + (sample.size ?? 0);
    }
  }
  return sum;
}

export function walk({ bytes }: { bytes: Uint8Array }): number {
  return weighViews(view<Mp4>(bytes).boxes);
}

function weighObjects(boxes: Plain<Box>[]): number {
  let sum = 0;
  for (const box of boxes) {
    sum += box.size;
    const body = box.body ?? box.largeBody ?? box.lastBody;
    switch (body?.case) {
      case "moov":
      case "trak":
      case "mdia":
      case "minf":
      case "stbl":
      case "moof":
      case "traf":
        sum += weighObjects(body.value);
        break;
      case "mdhd":
        sum += body.value.timescale;
        break;
      case "stts":
        for (const [count, delta] of body.value.entries) sum += count * delta;
        break;
      case "stsz":
        for (const size of body.value.sizes ?? []) sum += size;
        break;
      case "stco":
        for (const offset of body.value.entries) sum += offset;
        break;
      case "trun":
        for (const sample of body.value.samples ?? []) sum += (sample.duration ?? 0) + (sample.size ?? 0);
    }
  }
  return sum;
}

export function decodeAndWalk({ bytes }: { bytes: Uint8Array }): number {
  return weighObjects(decode<Mp4>(bytes).boxes);
}
