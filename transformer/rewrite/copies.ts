// Writes the copies of functions that take views as variables. Each goes at the end of the block of its original.
import type { Name } from "../code/tree.js";
import { ts, type TS } from "../compiler.js";
import type { Module } from "../emit/module.js";
import { bindSlot } from "../inline/declarations.js";
import type { Shape } from "../inline/inliner.js";
import { keyOfShape, slotOf, variablesFor } from "../inline/state.js";
import type { Variant } from "../plan/plan.js";
import { declareAll, rewriteFunctionBody } from "./declarations.js";
import { withPreamble, type Rewriter } from "./rewriter.js";
import { withoutUnusedParameters } from "./unused-parameters.js";

interface Copy {
  readonly name: Name;
  readonly variant: Variant;
  readonly shapes: ReadonlyMap<number, Shape>;
}

function writeCopy(
  outer: Rewriter,
  context: TS.TransformationContext,
  { name, variant, shapes }: Copy,
): [copy: TS.Statement, parts: (string | undefined)[]] {
  const rewriter = outer.following(variant.plan);
  const { factory, syntax, emit } = rewriter;
  const original = syntax.node<TS.FunctionLikeDeclaration>(variant.declaration);
  context.startLexicalEnvironment();
  const preamble: TS.Statement[] = [];
  const parts: (string | undefined)[] = [];
  const parameters = original.parameters.flatMap((parameter, index) => {
    const [shape, receiver] = [shapes.get(index), variant.receivers.get(index)];
    if (!shape || !receiver) {
      parts.push(undefined);
      return outer.visit(parameter);
    }
    const prefix = receiver.kind === "value" ? "view" : receiver.view.name;
    const variables = variablesFor(shape, (key) => emit.module.name(`${prefix}_${key}`));
    parts.push(...[...variables.values()].map((each) => each.name));
    const slot = slotOf(shape, variables, rewriter.scope);
    preamble.push(
      ...declareAll(rewriter, parameter, parameter, bindSlot(rewriter, receiver, { code: undefined, slot })),
    );
    return [...variables.values()].map((each) =>
      factory.createParameterDeclaration(undefined, undefined, each.name),
    );
  });
  const body = rewriteFunctionBody(rewriter, original.body!, variant.guards, preamble);
  const statements = ts.isBlock(body) ? body.statements : [factory.createReturnStatement(body)];
  const block = factory.createBlock(withPreamble(statements, context.endLexicalEnvironment() ?? []), true);
  const copy = factory.createFunctionDeclaration(
    undefined,
    undefined,
    name.name,
    undefined,
    parameters,
    undefined,
    block,
  );
  return [ts.setSourceMapRange(copy, original), parts];
}

export class Copies {
  private readonly names = new Map<Variant, Map<string, Name>>();
  private readonly unwritten: Copy[] = [];

  constructor(
    private readonly context: TS.TransformationContext,
    private readonly module: Module,
  ) {}

  nameOf(variant: Variant, shapes: ReadonlyMap<number, Shape>): Name {
    const known = this.names.get(variant) ?? this.names.set(variant, new Map()).get(variant)!;
    const key = [...shapes.values()].map(keyOfShape).join();
    if (!known.has(key)) {
      const name = this.module.name(`${variant.name}$`);
      known.set(key, name);
      this.unwritten.push({ name, variant, shapes });
    }
    return known.get(key)!;
  }

  /** A block's statements, with the copies that they have asked for and that those ask for in turn. Undefined if there are none. */
  addTo(rewriter: Rewriter, block: TS.Node, statements: readonly TS.Statement[]): TS.Statement[] | undefined {
    const written: TS.Statement[] = [];
    const signatures = new Map<string, (string | undefined)[]>();
    const isHere = ({ variant }: Copy): boolean => rewriter.syntax.node(variant.block) === block;
    for (let copy = this.unwritten.find(isHere); copy; copy = this.unwritten.find(isHere)) {
      this.unwritten.splice(this.unwritten.indexOf(copy), 1);
      const [statement, parts] = writeCopy(rewriter, this.context, copy);
      written.push(statement);
      signatures.set(copy.name.name, parts);
    }
    return written.length > 0
      ? withoutUnusedParameters(this.context, signatures, [...statements, ...written])
      : undefined;
  }
}
