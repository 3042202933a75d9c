import { layout, list } from "nocopy";
import type { Const, f32, i16, NoCopy, u8, u16, u32 } from "nocopy";
import { Cursor } from "nocopy/io";

interface Move extends NoCopy<"little"> {
  kind: Const<1, u8>;
  time: u32;
  x: i16;
  y: i16;
}

interface Key extends NoCopy<"little"> {
  kind: Const<2, u8>;
  time: u32;
  code: u16;
  modifiers: u8;
}

interface Scroll extends NoCopy<"little"> {
  kind: Const<3, u8>;
  time: u32;
  lines: i16;
}

interface Touch extends NoCopy<"little"> {
  kind: Const<4, u8>;
  time: u32;
  finger: u8;
  x: f32;
  y: f32;
  pressure: u32;
}

type Event = Move | Key | Scroll | Touch;
const eventLayout = layout<Event>();

export function scan({ bytes }: { bytes: Uint8Array }): number {
  let sum = 0;
  for (const event of list<Event>(bytes)) {
    switch (event.kind) {
      case 1:
        sum = (sum + event.x - event.y) | 0;
        break;
      case 2:
        sum = (sum + event.code) | 0;
        break;
      case 3:
        sum = (sum + event.lines) | 0;
        break;
      case 4:
        sum = (sum + event.pressure) | 0;
    }
  }
  return sum;
}

export function scanWithCursor({ bytes }: { bytes: Uint8Array }): number {
  let sum = 0;
  for (const cursor = new Cursor(bytes); cursor.remaining > 0;) {
    const event = cursor.read(eventLayout);
    if (event.kind === 1) sum = (sum + event.x - event.y) | 0;
    else if (event.kind === 2) sum = (sum + event.code) | 0;
    else if (event.kind === 3) sum = (sum + event.lines) | 0;
    else sum = (sum + event.pressure) | 0;
  }
  return sum;
}
