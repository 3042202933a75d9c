// Field types that hold bytes, text or other values.
import { fault } from "../diagnostics.js";
import { arrange } from "../layout/arrange.js";
import type {
  BytesNode,
  CountedNode,
  Encoding,
  Node,
  ScalarNode,
  TextNode,
  TupleNode,
} from "../layout/model.js";
import { contains } from "../layout/graph.js";
import * as nodes from "../layout/nodes.js";
import { bitsOf } from "../layout/numbers.js";
import { itemProblem, unordered } from "../layout/queries.js";
import { applicationOf } from "./application.js";
import {
  analyzeInner,
  choice,
  formatOf,
  guarded,
  refuseArgument,
  resolved,
  soleLiteral,
  wholeNumber,
  type Context,
} from "./context.js";
import { analyzeDelimited } from "./delimiters.js";
import { constantFormula, formulaOf } from "./formulas.js";
import { analyzeLength } from "./lengths.js";
import { refuse } from "./problem.js";
import { withinOrder, type FieldType } from "./scalar-types.js";
import { soleOptions } from "./sole-options.js";
import { isNullish } from "./symbols.js";
import type { WrittenType } from "./written-type.js";

/** Analyses a type that stands alone or in a container, where it shares no bytes with neighbouring fields. */
export function analyzeItem(written: WrittenType, context: Context): Node {
  const node = analyzeInner(written, context);
  const needsStruct = bitsOf(node) ?? node.kind === "pad";
  return needsStruct ? refuse(context.at, fault("misplaced-type", context.path, node.name)) : node;
}

function withLength(
  written: WrittenType,
  context: Context,
  make: (count?: number) => CountedNode["content"],
): Node {
  const length = analyzeLength(written, context);
  if (typeof length !== "object") return make(length);
  return "term" in length ? nodes.counted(make(), length) : nodes.prefixed(make(), length);
}

/** As `withLength`, for bytes and text, which may also be `UpTo` a terminator or `Padded`. */
function withByteLength(
  written: WrittenType,
  context: Context,
  make: (size?: number) => BytesNode | TextNode,
): Node {
  const content = make();
  const unit = content.kind === "text" ? nodes.unitOf(content.encoding) : 1;
  const nameOf = (length: string): string => nodes.sequenceName(content, length);
  return analyzeDelimited(content, written, unit, nameOf, context) ?? withLength(written, context, make);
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
    const node = context.settle(() => analyzeItem(targetType, { ...context, c: undefined, depth: 0 }));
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
  withByteLength(length, context, (size) => {
    const encoding = encodingOf(encodingType, context);
    if ((size ?? 0) % nodes.unitOf(encoding) !== 0)
      refuseArgument(context, "length", "an even number of bytes for UTF-16");
    return nodes.text(size, encoding);
  });

/** Items that are only an `At` take no bytes, so they are counted as those of a variable size are. */
function countable(item: Node, context: Context): Node {
  if (item.size !== 0 || !contains(item, ({ kind }) => kind === "at")) return item;
  return { ...nodes.sized(item, constantFormula(0, context)), name: item.name };
}

const list: FieldType = ([itemType, length], context) => {
  const isFixed = typeof soleLiteral(length, context) === "number";
  const item = countable(analyzeItem(itemType, isFixed ? context : guarded(context)), context);
  const problem = itemProblem(item);
  if (problem) refuse(context.at, fault("bad-item", context.path, problem));
  const ending = applicationOf(context.reader.spellOut(length), context);
  if (ending?.name === "Until")
    return nodes.until(nodes.list(item, undefined), formulaOf(ending.args[0], context));
  return withLength(length, context, (count) => nodes.list(item, count));
};

const pad: FieldType = ([size], context) =>
  nodes.pad(
    typeof soleLiteral(size, context) === "string"
      ? formulaOf(size, context)
      : wholeNumber(size, "size", context),
  );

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
type Unnamed = "struct" | "tuple" | "tagged" | "counted" | "ordered" | "restricted";

/** These are declared by the types of `format-types.ts`. */
export type FormatKind = "sized" | "if" | "switch" | "at" | "varint" | "until" | "littleIf";

/** For each other kind of container, the field types that declare one. */
export const containerTypes: Record<
  Exclude<Node["kind"], ScalarNode["kind"] | Unnamed | FormatKind>,
  Record<string, FieldType>
> = {
  pad: { Pad: pad, Assert: ([formula], context) => nodes.assertion(formulaOf(formula, context)) },
  bytes: { Bytes: ([length], context) => withByteLength(length, context, nodes.bytes) },
  text: { Str: text, CStr: ([encoding], context) => nodes.terminatedText(encodingOf(encoding, context)) },
  list: { List: list },
  option: { Option: option },
  vector: { VarZeroVec: vector },
  inversionList: { CodePointInversionList: inversionList },
  ref: { Ref: ref },
};
