// A WebSocket frame, after RFC 6455, section 5.2.
import { layout } from "nocopy";
import type { Bits, Bytes, Enum, Flag, If, Layout, NoCopy, u16, u64 } from "nocopy";

export interface WebSocketFrame extends NoCopy<"big"> {
  isFinal: Flag;
  /** For extensions. RFC 7692 sets the highest on a compressed message. */
  reserved: Bits<3>;
  opcode: Enum<Opcode, Bits<4>>;
  isMasked: Flag;
  /** `encode` does not choose among the three lengths, so it must be given them. */
  length7: Bits<7>;
  length16?: If<"length7 == 126", u16>;
  length64?: If<"length7 == 127", u64>;
  mask?: If<"isMasked", Bytes<4>>;
  /** As it is sent: with a mask, byte `i` is XORed with `mask[i % 4]`. */
  payload: Bytes<"length7 == 127 ? length64 : length7 == 126 ? length16 : length7">;
}

export enum Opcode {
  Continuation = 0,
  Text = 1,
  Binary = 2,
  Close = 8,
  Ping = 9,
  Pong = 10,
}

export const webSocketFrame: Layout<WebSocketFrame> = layout<WebSocketFrame>();
