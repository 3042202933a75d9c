import { layout, type Str } from "nocopy";
import { VarZeroVec, VarZeroVecOwned } from "nocopy/collections";

interface Input {
  bytes: Uint8Array;
  word: string;
}

const Word = layout<Str>();
const FORMAT = { index: 32 } as const;

export function store(words: string[]): Uint8Array {
  return VarZeroVecOwned.from(Word, words, FORMAT).toBytes();
}

export function findUnchecked({ bytes, word }: Input): number {
  const { found, index } = VarZeroVec.parseUnchecked(Word, bytes, FORMAT).binarySearch(word);
  return found ? index : -1;
}

export function findValidated({ bytes, word }: Input): number {
  const { found, index } = VarZeroVec.parse(Word, bytes, FORMAT).binarySearch(word);
  return found ? index : -1;
}
