// Finds the case of a `Switch` among many numbers, or by a short name that is never made a string.
//
//   Switch<"type", { IHDR: …; IEND: … }>   ->   (code = data.getInt32(at + 4)) === 0x49484452 ? 1 : …
import { assign, call, choose, name, op, sequence, UNDEFINED } from "../../code/expressions.js";
import { func, returns } from "../../code/statements.js";
import type { Expr } from "../../code/tree.js";
import { soleField } from "../../layout/formula/terms.js";
import { DEFAULT_KEY } from "../../layout/kinds/formats.js";
import { unitsOf } from "../../layout/kinds/sequences.js";
import type { SwitchNode, TextNode } from "../../layout/model.js";
import { contextOf } from "../context.js";
import { loadInteger } from "../numbers.js";
import type { Place } from "../types.js";

type Pair = readonly [code: number, index: number];

const CODE = name("code");
/** Up to this many codes are compared one after another. */
const MOST_IN_A_ROW = 4;
const LONGEST_NAME = 4;

function halve(sorted: readonly Pair[]): Expr {
  if (sorted.length <= MOST_IN_A_ROW)
    return sorted.reduceRight<Expr>(
      (others, [code, index]) => choose(op(CODE, "===", code), index, others),
      UNDEFINED,
    );
  const half = sorted.length >> 1;
  return choose(op(CODE, "<", sorted[half][0]), halve(sorted.slice(0, half)), halve(sorted.slice(half)));
}

/** The index that goes with a code, or `undefined`. */
export function searchAmong({ scope }: Place, pairs: readonly Pair[], code: Expr): Expr {
  const sorted = [...pairs].sort(([a], [b]) => a - b);
  const search = scope.emit.module.declare(`case among ${sorted.join(" ")}`, "caseOf", (declared) =>
    func(declared, [CODE], returns(halve(sorted))),
  );
  return call(search, code);
}

/** The bytes of a key as one big-endian number. Undefined unless the key fills the field, and so has only one form. */
function codeOf(text: TextNode, key: string): number | undefined {
  const units = unitsOf(text, key);
  const fills = units !== undefined && units.length === text.size && !units.includes(0);
  return fills ? units.reduce((code, unit) => (code << 8) | unit) : undefined;
}

/** The index of the case, if its formula is a field of short text. `byText` finds what the code leaves open. */
export function findByCode(node: SwitchNode, place: Place, byText: () => Expr): Expr | undefined {
  const [text, stored] = contextOf(place).fields?.get(soleField(node.formula) ?? "") ?? [];
  if (text?.kind !== "text" || text.encoding === "utf16" || !text.size || text.size > LONGEST_NAME)
    return undefined;
  const keyed = node.cases.filter(({ key }) => key !== DEFAULT_KEY);
  const pairs = keyed.flatMap(({ key }, index) => {
    const code = codeOf(text, String(key));
    return code === undefined ? [] : [[code, index] as const];
  });
  if (pairs.length === 0) return undefined;
  const held = place.scope.temp();
  const load = loadInteger({ ...stored!, scope: place.scope, little: false }, text.size, text.size === 4);
  const isDefault = pairs.length === keyed.length && keyed.length < node.cases.length;
  const isValid = text.encoding === "latin1" || op(op(held, "&", 0x80808080), "===", 0);
  const other =
    isDefault && isValid === true ? keyed.length : choose(isDefault && isValid, keyed.length, byText());
  return sequence([assign(held, load)], op(searchAmong(place, pairs, held), "??", other));
}
