// Turns types into layouts.
import { ts, type TS } from "../compiler.js";
import { fault } from "../diagnostics.js";
import { contains, fold, targetsIn } from "../layout/graph.js";
import { limits, type Node, type OptionNode, type StructNode } from "../layout/model.js";
import { unordered } from "../layout/queries.js";
import { applicationOf } from "./application.js";
import { analyzeItem, analyzeTuple, containerTypes } from "./container-types.js";
import { resolved, type Context } from "./context.js";
import { problemsOfEnclosed, problemsOfEnclosures } from "./enclosures.js";
import { formatTypes } from "./format-types.js";
import { formulaProblems, problemsAlone } from "./formula-checks.js";
import { joinsModifiers, mixesModifiers } from "./modifiers.js";
import { attempt, Refusal, refuse, type Problem } from "./problem.js";
import { Round } from "./recursion.js";
import { modifierTypes, scalarTypes, withinOrder } from "./scalar-types.js";
import { analyzeStruct } from "./struct.js";
import { isNullish, membersOf, specOf, typeArguments, withoutReadonly } from "./symbols.js";
import { analyzeTaggedUnion } from "./tagged-union.js";
import { TypeReader, type SpelledType, type WrittenType } from "./written-type.js";

const fieldTypes = new Map(
  Object.values({ ...scalarTypes, ...containerTypes, ...formatTypes, modifierTypes }).flatMap((types) =>
    Object.entries(types),
  ),
);

export interface Analysis {
  /** Absent where there are problems. */
  readonly layout: Node | undefined;
  readonly problems: readonly Problem[];
}

const NULLABLE =
  "the type alone if it is always stored, or Option<T> if the format puts a 0/1 byte before it";

function adviceFor(type: TS.Type): string {
  const { TypeFlags } = ts;
  const members = membersOf(type);
  if (type.flags & TypeFlags.Boolean) return "bool for a byte, or Flag for a bit";
  if (type.flags & TypeFlags.String)
    return "Str<N> for N bytes, Str<u8> after a length byte, or CStr up to a NUL";
  if (members.some(isNullish)) return NULLABLE;
  if (type.isStringLiteral()) return `Const<${JSON.stringify(type.value)}, Str<N>>`;
  if (members.every((member) => member.flags & (TypeFlags.Literal | TypeFlags.EnumLike))) {
    return "one Enum<V, S> or Const<V, S>, with the type that stores it as S, written directly or through plain aliases";
  }
  if (type.isUnion())
    return "the one type that is stored: only structs that start with a Const tag form a union";
  const name = type.getSymbol()?.name ?? "";
  if (name === "Uint8Array" || name === "Buffer") return "Bytes<N>";
  return name.endsWith("Array")
    ? "List<T, N>"
    : "one of nocopy's field types, or an interface that extends NoCopy";
}

function mayDropNull(node: TS.TypeNode): boolean {
  return ts.isIntersectionTypeNode(node) || ts.isConditionalTypeNode(node) || ts.isTypeQueryNode(node);
}

function isPlainTuple(type: TS.Type): boolean {
  const generic = (type as Partial<TS.TupleTypeReference>).target;
  if (!(type.flags & ts.TypeFlags.Object) || !generic || !(generic.objectFlags & ts.ObjectFlags.Tuple))
    return false;
  return generic.elementFlags.every((flags) => flags === ts.ElementFlags.Required);
}

// Each node's is worked out when it is made, so that a struct within itself counts as its stand-in.
const depthOf = fold((depths) => Math.max(-1, ...depths) + 1);

/** Sizes that have not settled by then grow without end. */
const MOST_ROUNDS = 32;

export class Layouts {
  readonly reader: TypeReader;
  private readonly structs = new Map<TS.Type, StructNode | Refusal>();
  /** Each with the `guards` of its context. */
  private readonly unfinished = new Map<TS.Type, number>();
  private readonly recursive = new Map<TS.Type, StructNode>();
  private round = new Round(this.recursive);
  private budget = 0;

  constructor(private readonly checker: TS.TypeChecker) {
    this.reader = new TypeReader(checker);
  }

  /** As `analyze`, for the outermost value, which has no struct or list around it for its formulas to read. */
  analyzeAlone(written: WrittenType, at: TS.Node): Analysis {
    const analysis = this.analyze(written, at);
    const problems = analysis.layout ? problemsAlone(analysis.layout, at) : [];
    return problems.length > 0 ? { layout: undefined, problems } : analysis;
  }

  /** The layout of a type. Problems with the type itself point at `at`. */
  analyze(written: WrittenType, at: TS.Node): Analysis {
    const { checker, reader } = this;
    const path =
      written.type.aliasSymbol?.name ?? written.type.getSymbol()?.name ?? checker.typeToString(written.type);
    const context: Context = {
      checker,
      reader,
      at,
      path,
      depth: 0,
      guards: 0,
      analyze: (inner, where) => this.dispatch(inner, where),
      settle: (analyze) => this.settle(analyze, at),
    };
    const problems: Problem[] = [];
    this.budget = limits.types;
    const layout = attempt(problems, () => context.settle(() => analyzeItem(written, context)));

    const reached = new Set(layout ? [layout] : []);
    for (const root of reached) {
      problems.push(...formulaProblems(root), ...problemsOfEnclosures(root, at));
      if (root !== layout) problems.push(...problemsOfEnclosed(root, at));
      for (const analyzeTarget of targetsIn(root)) {
        const target = problems.length === 0 && attempt(problems, analyzeTarget);
        if (target) reached.add(target);
      }
    }
    return { layout: problems.length === 0 ? layout : undefined, problems };
  }

  private settle(analyze: () => Node, at: TS.Node): Node {
    const { budget } = this;
    for (let count = 1; ; count++) {
      const round = (this.round = new Round(this.recursive));
      this.budget = budget;
      let node: Node | undefined;
      try {
        node = analyze();
      } finally {
        if (round.usedStandIn && (!node || round.unsettled))
          for (const type of round.stored) this.structs.delete(type);
      }
      const { unsettled } = round;
      if (!unsettled) {
        round.finishCopies(node);
        return node;
      }
      if (count === MOST_ROUNDS) refuse(at, fault("recursive-layout", unsettled.name, unsettled.name));
    }
  }

  private store(type: TS.Type, result: StructNode | Refusal): void {
    this.structs.set(type, result);
    this.round.stored.push(type);
  }

  private dispatch(start: WrittenType, context: Context): Node {
    const exceed = (limit: string): never => refuse(context.at, fault("limit-exceeded", context.path, limit));
    const hint =
      context.guards > limits.depth / 4 ? " (only an interface can contain itself, not a type alias)" : "";
    if (context.depth > limits.depth) exceed(`${limits.depth} levels of nesting${hint}`);
    if (--this.budget < 0) exceed(`${limits.types} distinct types`);
    const node = this.classify(this.reader.spellOut(start), context);
    // A struct that is already known is not descended into again, so its own depth counts too.
    if (context.depth + depthOf(node) > limits.depth + 1) exceed(`${limits.depth} levels of nesting`);
    return node.minSize > limits.size ? exceed(`${limits.size} bytes`) : node;
  }

  private classify(spelled: SpelledType, context: Context): Node {
    const { checker, reader } = this;
    const application = applicationOf(spelled, context);
    const fieldType = application && fieldTypes.get(application.name);
    const type = withoutReadonly(fieldType ? spelled.type : resolved(spelled, context));
    const written = { ...spelled, type };
    const unsupported = (advice: string): never =>
      refuse(context.at, fault("unsupported-type", context.path, checker.typeToString(type), advice));

    // Without strictNullChecks the checker drops the null of `u8 | null`; with them, it keeps the u8's mark.
    const spellsNull =
      written.node &&
      ts.isUnionTypeNode(written.node) &&
      written.node.types.some((node) => isNullish(reader.of(node).type));
    if (spellsNull && application?.name !== "Option") unsupported(NULLABLE);
    if (mixesModifiers(checker, type)) refuse(context.at, fault("mixed-union", context.path));
    if (joinsModifiers(checker, type)) unsupported("one modifier inside the other, as in Big<Wrapping<u16>>");
    if (fieldType) {
      const node = fieldType(application.args, context);
      if (unordered(node).kind !== "option" || membersOf(type).some(isNullish)) return node;
      // `NonNullable` takes an option's null away, but not its mark.
      if (checker.getNullableType(type, ts.TypeFlags.Null) !== type)
        return withinOrder(node, (option) => (option as OptionNode).content);
      // Without strictNullChecks there is no telling, and a layout must not depend on that option.
      return written.node && mayDropNull(written.node)
        ? unsupported("the Option or its content by name, or turn on strictNullChecks")
        : node;
    }
    if (isPlainTuple(type)) return analyzeTuple(reader.argumentsOf(written), context);
    if (type.isUnion() && type.types.every((member) => specOf(checker, member, "~struct"))) {
      return analyzeTaggedUnion(written, context);
    }
    const spec = specOf(checker, type, "~struct");
    if (spec) return this.struct(written, spec, context);
    if (type.flags & (ts.TypeFlags.Number | ts.TypeFlags.BigInt)) {
      refuse(context.at, fault("unsized-number", context.path, checker.typeToString(type)));
    }
    return unsupported(adviceFor(type));
  }

  private struct(written: SpelledType, spec: TS.Type, context: Context): StructNode {
    const { type } = written;
    const known = this.structs.get(type);
    if (known instanceof Refusal) throw known;
    if (known) return known;
    if (this.unfinished.has(type)) {
      const name = type.getSymbol()?.name ?? context.path;
      if (context.guards > this.unfinished.get(type)!) return this.round.standInFor(type, name);
      refuse(context.at, fault("recursive-layout", context.path, name));
    }
    // To the checker, Box<Const<1, u8>> and Box<Const<1, u16>> are one type.
    const isShared = !this.mayHideStorage(type);
    this.unfinished.set(type, context.guards);
    try {
      const node = this.round.finish(type, analyzeStruct(written, spec, context));
      if (isShared || !contains(node, ({ kind }) => ["const", "enum", "restricted", "ref"].includes(kind)))
        this.store(type, node);
      return node;
    } catch (error) {
      const isOwn = error instanceof Refusal && error.problems.every(({ code }) => code !== "limit-exceeded");
      if (isShared && isOwn) this.store(type, error);
      throw error;
    } finally {
      this.unfinished.delete(type);
    }
  }

  /** Whether a type's arguments may hold a `Const` or an `Enum`, which takes a literal somewhere in them. */
  private mayHideStorage(generic: TS.Type): boolean {
    const { Literal, EnumLike, Instantiable } = ts.TypeFlags;
    const pending = new Set(typeArguments(this.checker, generic));
    for (const type of pending) {
      if (type.flags & (Literal | EnumLike | Instantiable)) return true;
      // The members of an object literal or a mapped type are not among its arguments.
      if ((type.getSymbol()?.flags ?? 0) & ts.SymbolFlags.TypeLiteral) return true;
      const isNumber = specOf(this.checker, type, "~field")?.isStringLiteral();
      const parts = type.isUnionOrIntersection() ? type.types : typeArguments(this.checker, type);
      if (!isNumber) for (const part of parts) pending.add(part);
    }
    return false;
  }
}
