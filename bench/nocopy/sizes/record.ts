import { layout, type f32, type List, type NoCopy, type Str, type u8, type u16, type u32 } from "nocopy";

interface Message extends NoCopy<"little"> {
  id: u32;
  kind: u8;
  name: Str<u8>;
  values: List<u16, u8>;
  score: f32;
}

export const Message = layout<Message>();
