// Holds one imported layout to what Kaitai makes of one input.
import { isDeepStrictEqual } from "node:util";
import { NoCopyError } from "nocopy";
import { compare, Difference } from "./compare.js";
import { Endless } from "./mended.js";

/** Where nocopy throws on purpose, although Kaitai's JavaScript goes on. */
const STRICTER = {
  // Kaitai's JavaScript replaces or passes what is not of the encoding.
  "malformed text": (message, leniencies) =>
    leniencies.has("malformed text") && /valid|ASCII|UTF/i.test(message),
  // It moves such a position to the nearest end.
  "a pos outside its stream": (_, leniencies) => leniencies.has("a pos outside its stream"),
  // After a wrong cast, or past the end of a list, it computes with `undefined`.
  "an absent value": (message) => message.includes("and that is absent"),
  // It adds no item to a list for an unknown case.
  "an unknown case in a list": (message) => /\] at offset .* but must give one of/.test(message),
  // See the limits in docs/formats.md.
  "items of no bytes": (message) => message.includes("so its list would not advance"),
};

function outcomeOf(work) {
  try {
    return { value: work() };
  } catch (error) {
    if (error instanceof NoCopyError) return { error };
    throw error;
  }
}

function checkEncoding(layout, value) {
  const { value: bytes } = outcomeOf(() => layout.encode(value));
  if (!bytes) return 0;
  const again = outcomeOf(() => layout.decode(bytes));
  if (isDeepStrictEqual(again.value, value)) return 1;
  throw new Difference(`it encodes to [${bytes}], which decodes to ${again.error ?? "another value"}`);
}

/** Gives counts of what happened, or throws. */
export function tryInput(layout, bytes, theirs, { isEncodable }) {
  const ours = outcomeOf(() => layout.decode(bytes));
  if (theirs.error) {
    if (ours.error) return { rejected: 1 };
    if (theirs.error instanceof Endless) return { endless: 1 };
    throw new Difference(`it decodes here, but Kaitai throws ${theirs.error}`);
  }
  if (ours.error) {
    const reason = Object.keys(STRICTER).find((name) =>
      STRICTER[name](ours.error.message, theirs.leniencies),
    );
    if (reason) return { [reason]: 1 };
    throw new Difference(`Kaitai reads it, but here: ${ours.error.message}`);
  }
  const values = compare(theirs.value, ours.value);
  compare(theirs.value, layout.view(bytes), "view");
  return { read: 1, values, encoded: isEncodable ? checkEncoding(layout, ours.value) : 0 };
}
