import { isOptional } from "../syntax.js";
import type { TS } from "../compiler.js";
import { fault } from "../diagnostics.js";
import { arrange, type Member, type Rules } from "../layout/arrange.js";
import { integer } from "../layout/kinds/scalars.js";
import { limits, type Endian, type Node, type StructNode } from "../layout/model.js";
import { analyzeInner, choice, formatOf, resolved, soleLiteral, type Context } from "./context.js";
import { declaredFields } from "./members.js";
import { hasModifier } from "./modifiers.js";
import { attempt, Refusal, refuse, type Problem } from "./problem.js";
import { soleOptions } from "./sole-options.js";
import { basesOf, interfaceDeclarations, ownName, typeArguments, typeOfProperty } from "./symbols.js";
import type { SpelledType, WrittenType } from "./written-type.js";

const OPTIONS = ["repr", "pack", "align", "union", "bitOrder", "tails", "name"];
const ALIGNMENTS = Array.from({ length: 17 }, (_, power) => 2 ** power);

function refuseOption(context: Context, option: string, expected: string): never {
  return refuse(context.at, fault("bad-option", context.path, option, expected));
}

function rulesOf(options: WrittenType, context: Context): Rules {
  const type = resolved(soleOptions(options, context), context);
  const unknown = type.getProperties().find(({ name }) => !OPTIONS.includes(name));
  if (unknown) refuseOption(context, unknown.name, `one of the options ${OPTIONS.join(", ")}`);

  const isC = choice(options, "repr", ["packed", "C"], context) === "C";
  const pack = choice(options, "pack", [1, 2, 4, 8, 16], context);
  const align = choice(options, "align", ALIGNMENTS, context);
  if (!isC && (pack ?? align))
    refuseOption(
      context,
      pack ? "pack" : "align",
      'it only with repr: "C", which adds padding between the fields',
    );

  const overlay = choice(options, "union", [true, false], context);
  const tails = typeOfProperty(context.checker, type, "tails");
  if (tails && (isC || overlay))
    refuseOption(context, "tails", "it only for zerovec's format, on a packed struct that is no union");
  return {
    c: isC ? { pack: pack ?? Infinity, align: align ?? 1 } : undefined,
    overlay,
    bitOrder: choice(options, "bitOrder", ["msb", "lsb"] as const, context),
    tails: tails && formatOf(soleOptions({ ...options, type: tails }, context), [32], context),
  };
}

function endianOf(written: WrittenType, context: Context): Endian {
  const given = soleLiteral(written, context);
  const endian = (["big", "little", "native", "dynamic"] as const).find((known) => known === given);
  return endian ?? refuseOption(context, "Endian", 'one of "big", "little", "native" and "dynamic"');
}

/** A derived interface inherits every option but the name, which would then name two layouts. */
function nameOf(type: TS.Type, options: WrittenType, context: Context): string {
  const given = typeOfProperty(context.checker, resolved(options, context), "name");
  const [base] = basesOf(interfaceDeclarations(type));
  const baseType = base && context.checker.getTypeFromTypeNode(base);
  const isInherited = baseType && !ownName(context.checker, baseType.getSymbol()) && !base.typeArguments;
  if (!given || isInherited) return context.path;
  const name = soleLiteral({ ...options, type: given }, context);
  return typeof name === "string" && name !== "" ? name : refuseOption(context, "name", "one string literal");
}

function analyzeField(written: WrittenType, isOptional: boolean, context: Context): Node {
  const { at, path, checker } = context;
  if (isOptional && !hasModifier(checker, written.type, "If")) refuse(at, fault("optional-field", path));
  return analyzeInner(written, context);
}

/** `spec` is the struct's `[Endian, Options]`. */
export function analyzeStruct(written: SpelledType, spec: TS.Type, outer: Context): StructNode {
  const [declaration] = interfaceDeclarations(written.type);
  const context = { ...outer, at: declaration?.name ?? outer.at, path: declaration?.name.text ?? outer.path };
  const problems: Problem[] = [];
  const [order, options] = typeArguments(context.checker, spec).map((type) => ({
    type,
    bindings: written.bindings,
  }));
  const endian = attempt(problems, () => endianOf(order, context));
  const rules = attempt(problems, () => rulesOf(options, context)) ?? {};
  const name = attempt(problems, () => nameOf(written.type, options, context)) ?? context.path;

  const declared = declaredFields(written, context, problems);
  if (declared.length > limits.fields)
    refuse(context.at, fault("limit-exceeded", name, `${limits.fields} fields`));
  const positions = new Map<Member, TS.Node>();
  const earlier = new Set<string>();
  for (const { name: field, declaration, bindings } of declared) {
    const { name: at, type: node } = declaration;
    const type = typeOfProperty(context.checker, written.type, field)!;
    const fieldContext = { ...context, at, path: `${name}.${field}`, c: rules.c, earlier };
    const layout = attempt(problems, () =>
      analyzeField({ type, node, bindings }, isOptional(declaration), fieldContext),
    );
    earlier.add(field);
    // The limits are there to bound the time that analysis takes, so the first one ends it.
    if (problems.at(-1)?.code === "limit-exceeded") throw new Refusal(problems);
    // A field that failed counts as a u8, so that the others are still checked.
    positions.set({ name: field, type: layout ?? integer(1) }, at);
  }

  const hasLostBits = problems.some(({ code }) =>
    ["bit-width", "value-too-large", "bad-argument"].includes(code),
  );
  const fields = arrange(name, [...positions.keys()], rules, (member, problem) => {
    if (problem.code !== "unfinished-bits" || !hasLostBits)
      problems.push({ ...problem, at: positions.get(member)! });
  });
  if (!endian || problems.length > 0) throw new Refusal(problems);
  return { kind: "struct", ...fields, endian, overlay: rules.overlay ?? false };
}
