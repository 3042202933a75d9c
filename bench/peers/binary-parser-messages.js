// Messages of variable size, each kind with one parser for the whole array.
import { Parser } from "binary-parser";
import { weighEntry, weighEvent } from "./shared.js";

const arrayOf = (type) => new Parser().array("items", { type, readUntil: "eof" });

const Entries = arrayOf(
  new Parser()
    .uint32be("sequence")
    .uint8("hostLength")
    .string("host", { length: "hostLength" })
    .uint8("level")
    .uint8("delayCount")
    .array("delays", { type: "uint16be", length: "delayCount" })
    .uint16be("textLength")
    .string("text", { length: "textLength" })
    .doublebe("time"),
);

const choices = {
  1: new Parser().int16le("x").int16le("y"),
  2: new Parser().uint16le("code").uint8("modifiers"),
  3: new Parser().int16le("lines"),
  4: new Parser().uint8("finger").floatle("x").floatle("y").uint32le("pressure"),
};
const Events = arrayOf(new Parser().uint8("kind").uint32le("time").choice({ tag: "kind", choices }));

export const decodeMessages = ({ bytes }) => Entries.parse(bytes).items;

export function scanMessages({ bytes }) {
  let sum = 0;
  for (const entry of Entries.parse(bytes).items) sum += weighEntry(entry);
  return sum;
}

export function scanEvents({ bytes }) {
  let sum = 0;
  for (const event of Events.parse(bytes).items) sum = (sum + weighEvent(event.kind, event)) | 0;
  return sum;
}
