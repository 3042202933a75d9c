// Field types that hold bytes, text or other values.
import { fault } from "../diagnostics.js";
import { arrange } from "../layout/arrange.js";
import type { CountedNode, Encoding, Node, ScalarNode, TupleNode } from "../layout/model.js";
import * as nodes from "../layout/nodes.js";
import { bitsOf } from "../layout/numbers.js";
import { formulaOf, itemProblem, unordered } from "../layout/queries.js";
import { applicationOf } from "./application.js";
import {
  analyzeInner,
  choice,
  formatOf,
  refuseArgument,
  resolved,
  soleLiteral,
  wholeNumber,
  type Context,
} from "./context.js";
import { refuse } from "./problem.js";
import { isLengthType, withinOrder, type FieldType } from "./scalar-types.js";
import { soleOptions } from "./sole-options.js";
import { isNullish, membersOf } from "./symbols.js";
import type { WrittenType } from "./written-type.js";

/** Analyses a type that stands alone or in a container, where it has no neighbouring fields to lean on. */
export function analyzeItem(written: WrittenType, context: Context): Node {
  const node = analyzeInner(written, context);
  const needsStruct = bitsOf(node) ?? (node.kind === "pad" || formulaOf(node) !== undefined);
  return needsStruct ? refuse(context.at, fault("misplaced-type", context.path, node.name)) : node;
}

function checkItem(item: Node, context: Context): void {
  const problem = itemProblem(item);
  if (problem) refuse(context.at, fault("bad-item", context.path, problem));
}

function withLength(
  length: WrittenType,
  context: Context,
  make: (count?: number) => CountedNode["content"],
): Node {
  const choices = membersOf(resolved(length, context));
  if (choices.every(isNullish)) return make();
  if (choices.some(isNullish)) refuseArgument(context, "length", "one length, or none for the rest");
  const given = soleLiteral(length, context);
  if (typeof given === "number") return make(wholeNumber(length, "length", context));
  if (typeof given === "string") return nodes.counted(make(), { op: "field", name: given });
  const prefix = applicationOf(context.reader.spellOut(length), context) && analyzeInner(length, context);
  if (prefix && isLengthType(prefix)) return nodes.prefixed(make(), prefix);
  return refuseArgument(
    context,
    "length",
    "a number literal, an earlier field's name, or an integer type if the length is stored just before the data",
  );
}

function encodingOf(written: WrittenType, context: Context): Encoding {
  const name = soleLiteral(written, context);
  const encoding = (["utf8", "ascii", "latin1", "utf16"] as const).find((known) => known === name);
  return encoding ?? refuseArgument(context, "encoding", 'one of "utf8", "ascii", "latin1" and "utf16"');
}

/** Names a reference's target without analysing it, which for a struct that refers to itself would never end. */
function describeTarget(written: WrittenType, context: Context): { label: string; hasLength: boolean } {
  const spelled = context.reader.spellOut(written);
  const { name, args = [] } = applicationOf(spelled, context) ?? {};
  const length = name === "List" ? args[1] : name === "Str" || name === "Bytes" ? args[0] : undefined;
  const hasLength = length !== undefined && isNullish(resolved(length, context));
  const item = name === "List" ? `<${describeTarget(args[0], context).label}>` : "";
  return { label: (name ?? spelled.type.getSymbol()?.name ?? "…") + item, hasLength };
}

const ref: FieldType = ([targetType, sizeType], context) => {
  const { label, hasLength } = describeTarget(targetType, context);
  let target: Node | undefined;
  const analyzeTarget = (): Node => {
    const node = analyzeItem(targetType, { ...context, c: undefined, depth: 0 });
    const isSized = hasLength
      ? node.kind !== "list" || node.item.size !== undefined
      : node.size !== undefined;
    return isSized
      ? node
      : refuse(context.at, fault("variable-size", node.name, "a Ref's target or its item"));
  };
  return withinOrder(analyzeInner(sizeType, context), (word) => {
    if (word.kind !== "integer" || !/^u(8|16|32|64)$/.test(word.name)) {
      return refuseArgument(context, "size type", "u8, u16, u32 or u64");
    }
    return nodes.ref(label, word, hasLength, () => (target ??= analyzeTarget()));
  });
};

export function analyzeTuple(types: readonly WrittenType[], context: Context): TupleNode {
  const members = types.map((written, i) => ({
    name: String(i),
    type: analyzeItem(written, { ...context, path: `${context.path}[${i}]` }),
  }));
  const c = context.c && { pack: context.c.pack, align: 1 };
  const fields = arrange(context.path, members, { c }, (_, problem) => refuse(context.at, problem));
  return { kind: "tuple", ...fields, name: `[${members.map(({ type }) => type.name).join(", ")}]` };
}

const text: FieldType = ([length, encodingType], context) =>
  withLength(length, context, (size) => {
    const encoding = encodingOf(encodingType, context);
    if ((size ?? 0) % nodes.unitOf(encoding) !== 0)
      refuseArgument(context, "length", "an even number of bytes for UTF-16");
    return nodes.text(size, encoding);
  });

const list: FieldType = ([itemType, length], context) => {
  const item = analyzeItem(itemType, context);
  checkItem(item, context);
  return withLength(length, context, (count) => nodes.list(item, count));
};

const option: FieldType = ([type], context) => {
  const content = analyzeItem(type, context);
  if (unordered(content).kind === "option") refuse(context.at, fault("nested-option", context.path));
  return nodes.option(content, context.c?.pack ?? 1);
};

const vector: FieldType = ([item, format], context) =>
  nodes.vector(
    analyzeItem(item, { ...context, c: undefined }),
    formatOf(soleOptions(format, context), [16, 32], context),
  );

const inversionList: FieldType = ([format], context) =>
  nodes.inversionList(
    choice(soleOptions(format, context), "version", ["1.x", "2.x"] as const, context) ?? "2.x",
  );

/** These come from TypeScript's own syntax, from a length or from a modifier, and have no type of their own. */
type Unnamed = "struct" | "tuple" | "tagged" | "counted" | "ordered";

/** For each other kind of container, the field types that declare one. */
export const containerTypes: Record<
  Exclude<Node["kind"], ScalarNode["kind"] | Unnamed>,
  Record<string, FieldType>
> = {
  pad: { Pad: ([size], context) => nodes.pad(wholeNumber(size, "size", context)) },
  bytes: { Bytes: ([length], context) => withLength(length, context, nodes.bytes) },
  text: { Str: text, CStr: ([encoding], context) => nodes.terminatedText(encodingOf(encoding, context)) },
  list: { List: list },
  option: { Option: option },
  vector: { VarZeroVec: vector },
  inversionList: { CodePointInversionList: inversionList },
  ref: { Ref: ref },
};
