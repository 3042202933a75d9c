import { search } from "./search.js";

export const store = (words) => Buffer.from(JSON.stringify(words));

export function find({ bytes, word }) {
  const words = JSON.parse(bytes.toString());
  return search(words.length, (i) => (words[i] < word ? -1 : words[i] > word ? 1 : 0));
}
