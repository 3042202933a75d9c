// A FlatBuffers vector of strings. The JavaScript library has no verifier, so opening checks nothing.
import { Builder, ByteBuffer } from "flatbuffers";
import { search } from "../../baselines/search.js";
import { Words } from "./generated.js";

export function store(words) {
  const builder = new Builder();
  const offsets = words.map((word) => builder.createString(word));
  builder.finish(Words.createWords(builder, Words.createWordsVector(builder, offsets)));
  return builder.asUint8Array();
}

export function find({ bytes, word }) {
  const root = Words.getRootAsWords(new ByteBuffer(bytes));
  return search(root.wordsLength(), (i) => {
    const found = root.words(i);
    return found < word ? -1 : found > word ? 1 : 0;
  });
}
