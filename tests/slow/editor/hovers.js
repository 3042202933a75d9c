// A program, and what a hover says at each place in it. `^` marks the pointer.

export const FILES = {
  "src/layouts.ts": `import type * as N from "nocopy";
import type { At, Big, Bits, Bytes, Const, If, List, Little, NoCopy, Option, Str, Switch, u8, u16, u32 } from "nocopy";
/** A datagram. */
export interface Udp extends NoCopy<"big"> {
  sport: u16;
  /** Where it goes. */
  dport: u16;
}
export interface Ip extends NoCopy<"big"> { version: Bits<4>; words: Bits<4>; ttl: u8; more: N.Flag; fragment: Bits<15> }
export interface Packet extends NoCopy<"big"> { ip: Ip; udp: Udp; sum: Little<u32> }
export interface Signed extends Udp { mac: Bytes<6> }
export interface Padded extends NoCopy<"little", { repr: "C" }> { small: u8; large: u32 }
export interface Message extends NoCopy<"little"> { size: u8; name: Str<"size">; id: u16; text: Str<u16>; crc?: If<"id > 1", u32> }
export interface Word extends NoCopy<"dynamic"> { bits: u16; low: Bits<3>; high: Bits<5> }
export interface Host extends NoCopy { counter: u32 }
export interface Holder extends NoCopy<"little"> { word: Word; turned: Big<Padded>; maybe: Option<Word>; words: List<Word, 2>; turnedAll: Big<List<Padded, 2>> }
export interface Box<T> extends NoCopy<"big"> { content: T; after: u8 }
export type Boxed = Box<u32>;
export interface Ping extends NoCopy<"big"> { kind: Const<1, u8>; seq: u16 }
export interface Pong extends NoCopy<"big"> { kind: Const<2, u8>; delay: u8; seq: u16 }
export type Either = Ping | Pong;
export interface Chosen extends NoCopy<"big"> { which: u8; body: Switch<"which", { 1: Word; 2: Udp }> }
export interface Table extends NoCopy<"little"> { start: u8; entry: At<u32, "start"> }
export interface Overlay extends NoCopy<"little", { union: true }> { byte: u8; whole: u32 }
export interface Tree extends NoCopy<"big"> { count: u8; children: List<Tree, "count">; weight: u16 }
export interface Odd extends NoCopy<"big", { name: "[a](b) \`c\` <i>\\n#" }> { "*n*": u8; a: u8; data: Bytes<"a * a * a">; last: u8 }
export interface Faulty extends NoCopy<"big"> { fine: u8; wrong: number }
export interface Ordinary { dport: number }
export type Pair = [u8, u32];
`,
  "src/uses.ts": `import { decode, encode, layout, view, type Big, type Const, type u16 } from "nocopy";
import type { Box, Chosen, Either, Holder, Ordinary, Packet, Signed, Udp as Datagram, Word } from "./layouts.js";
import type * as all from "./layouts.js";
declare const bytes: Uint8Array, packet: Packet, holder: Holder, either: Either, chosen: Chosen, ordinary: Ordinary;
declare const absent: Signed | undefined, frozen: Readonly<Signed>, word: Word;
const udp = view<Datagram>(bytes);
udp.dport; udp["sport"]; absent?.dport; frozen.dport; ordinary.dport; packet.udp.dport; word.bits;
const { dport, sport: renamed, ...others } = udp;
const { ip: { ttl } } = packet;
let target = 0;
({ sport: target } = udp);
export function take({ mac }: Signed, qualified: all.Padded): void {}
export function generic<T extends Datagram>(some: T) { return some.sport; }
decode<Datagram>(bytes).sport; encode<Datagram>({ sport: 1, dport: 2 });
holder.word.bits; holder.word.low; holder.turned.large; holder.maybe?.bits; holder.words[1].bits;
const kept = holder.word; kept.high;
for (const item of holder.turnedAll) item.large;
view<Big<all.Padded>>(bytes).large; (udp as Datagram & { seen?: true }).sport;
view<Box<u16>>(bytes).after;
const tagged = view<Box<Const<7, u16>>>(bytes); tagged.after;
either.seq; if (either.kind === 2) either.seq + 1;
if (chosen.body.case === 1) chosen.body.value.bits;
/** As {@link Packet}. */
export type Port = Datagram["dport"];
export interface Twin extends Datagram {}
export const Twin = layout<Packet>();
`,
};

const DPORT = "Offset 2 in `Udp`, 2 bytes, big-endian\n\nWhere it goes.";
const SPORT = "Offset 0 in `Udp`, 2 bytes, big-endian";
const INHERITED = "Offset 2 in `Signed`, 2 bytes, big-endian\n\nWhere it goes.";
const UDP = "`Udp`: 4 bytes, big-endian\n\nA datagram.";
const PADDED = "`Padded`: 8 bytes, aligned to 4, 3 bytes of padding, little-endian";
const PACKET = "`Packet`: 12 bytes, mixed byte order";
const ODD = "`` [a](b) `c` <i>\\u{a}# ``";

export const HOVERS = {
  "src/layouts.ts": {
    "interface ^Udp": UDP,
    "udp: U^dp": UDP,
    "extends ^Udp": UDP,
    "^dport: u16": DPORT,
    "^version": "Offset 0 in `Ip`, 4 bits (bits 7:4 of 1 byte), big-endian",
    "^more": "Offset 2 in `Ip`, 1 bit (bit 15 of 2 bytes), big-endian",
    "^ttl: u8": "Offset 1 in `Ip`, 1 byte",
    "^Packet": PACKET,
    "^udp: Udp": "Offset 4 in `Packet`, 4 bytes, big-endian",
    "^sum": "Offset 8 in `Packet`, 4 bytes, little-endian",
    "^mac": "Offset 4 in `Signed`, 6 bytes",
    "^Padded": PADDED,
    "^large": "Offset 4 in `Padded`, 4 bytes, little-endian",
    "^Message": "`Message`: at least 5 bytes, little-endian",
    "^name: Str": "Offset 1 in `Message`, variable size; as many bytes as size says",
    "^id: u16": "Offset `end(name)` in `Message`, 2 bytes, little-endian",
    "^text": "Offset `end(name)+2` in `Message`, at least 2 bytes, little-endian",
    "^crc": "Offset `end(text)` in `Message`, variable size, little-endian; `only if id > 1`",
    "^low":
      "Offset 2 in `Word`, 3 bits (bits 7:5 of 1 byte if big-endian, bits 2:0 of 1 byte if little-endian), dynamic byte order",
    "^counter": "Offset 0 in `Host`, 4 bytes, native byte order",
    "interface ^Box": "The layout of `Box` depends on its type arguments.",
    "^after": "The layout of `Box` depends on its type arguments.",
    "^Boxed": "`Boxed`: 5 bytes, big-endian",
    "^Box<u32>": "`Box`: 5 bytes, big-endian",
    "^Either": "`Either`: at least 3 bytes, a union, big-endian",
    "^entry":
      "Stored apart from `Table`, 4 bytes, little-endian; lies at start, from the start of the source",
    "^whole": "Offset 0 in `Overlay`, 4 bytes, little-endian",
    "^weight": "Offset `end(children)` in `Tree`, 2 bytes, big-endian",
    '"^*n*"': `Offset 0 in ${ODD}, 1 byte`,
    "^data: Bytes": `Offset 2 in ${ODD}, variable size; \`as many bytes as a * a * a says\``,
    "^fine": "`Faulty` has no layout until its errors are fixed.",
    "^Ordinary": "",
    "^dport: number": "",
    "^Pair": "",
    "sport: ^u16": "An unsigned 16-bit integer.",
  },
  "src/uses.ts": {
    "as ^Datagram": UDP,
    "view<^Datagram>": UDP,
    "all.^Padded": PADDED,
    "@link ^Packet": PACKET,
    "udp.^dport;": DPORT,
    'udp["^sport"]': SPORT,
    "absent?.^dport": INHERITED,
    "frozen.^dport": INHERITED,
    "ordinary.^dport": "",
    "packet.udp.^dport": "Offset 2 in `Udp` (6 in `Packet`), 2 bytes, big-endian\n\nWhere it goes.",
    " word.^bits": "Offset 0 in `Word`, 2 bytes, dynamic byte order",
    "const { ^dport": DPORT,
    "^sport: renamed": SPORT,
    "^renamed": "",
    "^others": "",
    "{ ^ttl }": "Offset 1 in `Ip` (1 in `Packet`), 1 byte",
    "^sport: target": SPORT,
    "{ ^mac }": "Offset 4 in `Signed`, 6 bytes",
    "some.^sport": SPORT,
    "(bytes).^sport": SPORT,
    "^sport: 1": SPORT,
    "holder.word.^bits": "Offset 0 in `Word` (0 in `Holder`), 2 bytes, little-endian",
    "holder.word.^low": "Offset 2 in `Word` (2 in `Holder`), 3 bits (bits 2:0 of 1 byte), little-endian",
    "turned.^large": "Offset 4 in `Padded` (7 in `Holder`), 4 bytes, big-endian",
    "maybe?.^bits": "Offset 0 in `Word` (12 in `Holder`), 2 bytes, little-endian",
    "words[1].^bits": "Offset 0 in `Word`, 2 bytes, little-endian",
    "kept.^high": "Offset 2 in `Word` (2 in `Holder`), 5 bits (bits 7:3 of 1 byte), little-endian",
    "item.^large": "Offset 4 in `Padded`, 4 bytes, big-endian",
    "(bytes).^large": "Offset 4 in `Padded`, 4 bytes, big-endian",
    "true }).^sport": SPORT,
    "(bytes).^after": "Offset 2 in `Box`, 1 byte",
    "tagged.^after": "Offset 2 in `Box`, 1 byte",
    "either.^seq;": "Offset 1 in `Ping`, 2 bytes, big-endian\n\nOffset 2 in `Pong`, 2 bytes, big-endian",
    "either.^seq + 1": "Offset 2 in `Pong`, 2 bytes, big-endian",
    "value.^bits": "Offset 0 in `Word` (1 in `Chosen`), 2 bytes, big-endian",
    "const ^Twin": "",
  },
};
