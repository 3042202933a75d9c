// The field types whose size, presence, case or place depends on the data.
import { ts, type TS } from "../compiler.js";
import { fault } from "../diagnostics.js";
import { limits, type Case, type Node, type VarintNode } from "../layout/model.js";
import * as nodes from "../layout/nodes.js";
import { isWhole, widthOf } from "../layout/numbers.js";
import { analyzeItem, type FormatKind } from "./container-types.js";
import {
  analyzeInner,
  guarded,
  literalOf,
  refuseArgument,
  resolved,
  soleLiteral,
  type Context,
} from "./context.js";
import { analyzeDelimited, requireRoom } from "./delimiters.js";
import { constantFormula, formulaOf } from "./formulas.js";
import { analyzeLength } from "./lengths.js";
import { attempt, Refusal, refuse, type Problem } from "./problem.js";
import type { FieldType } from "./scalar-types.js";
import { membersOf, typeOfProperty } from "./symbols.js";
import type { WrittenType } from "./written-type.js";

const sized: FieldType = ([type, lengthType], context) => {
  const content = analyzeItem(type, guarded(context));
  const delimited = analyzeDelimited(
    content,
    lengthType,
    1,
    (shown) => `Sized<${content.name}, ${shown}>`,
    context,
  );
  if (delimited) return delimited;
  const length = analyzeLength(lengthType, context);
  requireRoom(content, length, context);
  return nodes.sized(content, length);
};

function isUndefined(type: TS.Type): boolean {
  return (type.flags & ts.TypeFlags.Undefined) !== 0;
}

/** A value that is always absent. */
function nothing(context: Context): Node {
  return { ...nodes.conditional(constantFormula(0, context), nodes.integer(1)), name: nodes.NOTHING };
}

function caseOf(cases: WrittenType, keyType: TS.Type, context: Context): Case {
  const { checker, reader } = context;
  const key = literalOf(keyType, checker);
  if (typeof key !== "string" && !Number.isSafeInteger(key))
    refuseArgument(context, "key", "whole numbers, text and `default`. Put a number past 2^53 in quotes");
  const type = typeOfProperty(checker, resolved(cases, context), String(key))!;
  const written = { bindings: cases.bindings, ...reader.propertyOf(cases, keyType), type };
  const inner = { ...guarded(context), path: `${context.path}[${String(key)}]` };
  return { key: key as Case["key"], type: isUndefined(type) ? nothing(inner) : analyzeItem(written, inner) };
}

const switched: FieldType = ([formula, cases, keys], context) => {
  const keyTypes = membersOf(resolved(keys, context));
  if (keyTypes.length > limits.fields)
    refuse(context.at, fault("limit-exceeded", context.path, `${limits.fields} cases`));
  const problems: Problem[] = [];
  const analyzed = keyTypes.flatMap((key) => {
    const each = attempt(problems, () => caseOf(cases, key, context));
    // The limits are there to bound the time that analysis takes, so the first one ends it.
    if (problems.at(-1)?.code === "limit-exceeded") throw new Refusal(problems);
    return each ?? [];
  });
  if (problems.length > 0) throw new Refusal(problems);
  return nodes.switched(formulaOf(formula, context), analyzed);
};

const at: FieldType = ([type, formula, origin], context) => {
  const from = soleLiteral(origin, context);
  if (from !== "source" && from !== "struct" && from !== "sized")
    return refuseArgument(context, "origin", '"source", "struct" or "sized"');
  return nodes.elsewhere(analyzeItem(type, guarded(context)), formulaOf(formula, context), from);
};

/** For each kind: the signedness that it needs, if any, and the most bits that it holds. */
const VARINTS: Record<VarintNode["encoding"], [signed: boolean | undefined, bits: number]> = {
  leb128: [undefined, 128],
  zigzag: [true, 128],
  vlq: [false, 128],
  sqlite: [undefined, 64],
  quic: [false, 64],
};

const varint: FieldType = ([integerType, kind], context) => {
  const encoding = soleLiteral(kind, context) as VarintNode["encoding"];
  if (!Object.hasOwn(VARINTS, encoding))
    refuseArgument(
      context,
      "kind",
      `one of ${Object.keys(VARINTS)
        .map((each) => `"${each}"`)
        .join(", ")}`,
    );
  const [signed, bits] = VARINTS[encoding];
  // Outside a struct's run of bit fields, the rules of C do not limit a width.
  const type = analyzeInner(integerType, { ...context, c: undefined });
  if (isWhole(type) && !type.wrapping && type.signed === (signed ?? type.signed) && widthOf(type) <= bits)
    return nodes.varint(type, encoding);
  const article = signed === undefined ? "an" : signed ? "a signed" : "an unsigned";
  return refuseArgument(
    context,
    "type in Varint",
    `${article} integer type of up to ${bits} bits for "${encoding}"`,
  );
};

function onlyAsLength(name: string): FieldType {
  return (_, context) => refuseArgument(context, name, "it only as the whole length of Bytes, Str or Sized");
}

export const formatTypes: Record<FormatKind, Record<string, FieldType>> = {
  sized: { Sized: sized, UpTo: onlyAsLength("UpTo"), Padded: onlyAsLength("Padded") },
  littleIf: {
    LittleIf: ([formula, type], context) =>
      nodes.littleIf(formulaOf(formula, context), analyzeItem(type, context)),
  },
  if: {
    If: ([formula, type], context) =>
      nodes.conditional(formulaOf(formula, context), analyzeItem(type, guarded(context))),
  },
  switch: { Switch: switched },
  at: { At: at },
  varint: { Varint: varint },
  until: { Until: (_, context) => refuseArgument(context, "Until", "it only as the length of a List") },
};
