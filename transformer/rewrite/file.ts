// Rewrites one file, and adds what its rewritten sites have asked for.
import { call, construct, name } from "../code/expressions.js";
import { constant, declare, throws } from "../code/statements.js";
import type { Binding, Name } from "../code/tree.js";
import { followsNode, ts, type TS } from "../compiler.js";
import type { Plan } from "../plan/plan.js";
import type { PlannedFile } from "../plan/planner.js";
import { withPreamble, type Rewriter } from "./rewriter.js";
import { createRewriter } from "./visitor.js";

export interface FilePlan extends Pick<
  PlannedFile,
  "facts" | "variables" | "steadiness" | "syntax" | "language"
> {
  readonly plan: Plan;
}

export function languageOf(options: TS.CompilerOptions): TS.ScriptTarget {
  const { ES2022, ES2015 } = ts.ScriptTarget;
  // Before version 6, the default is older than any that matters here.
  return options.target ?? (Number.parseInt(ts.version) >= 6 ? ES2022 : ES2015 - 1);
}

/** `import * as` works everywhere, but under CommonJS it costs a wrapper, and with `importHelpers` needs tslib. */
function importRuntime(
  { convert, factory }: Rewriter,
  alias: Name,
  specifier: string,
  file: TS.SourceFile,
  options: TS.CompilerOptions,
): TS.Statement[] {
  const { CommonJS } = ts.ModuleKind;
  const goesByFile = followsNode(ts, options.module);
  const isCommonJs = goesByFile
    ? file.impliedNodeFormat === CommonJS
    : options.module === CommonJS && !/\.m[tj]s$/.test(file.fileName);
  if (isCommonJs) return convert.statements(constant(alias, call(name("require"), specifier)));
  const clause = factory.createImportClause(
    false,
    undefined,
    factory.createNamespaceImport(factory.createIdentifier(alias.name)),
  );
  return [factory.createImportDeclaration(undefined, clause, factory.createStringLiteral(specifier))];
}

/** The module's declarations. In a stack trace, each stands for the site that asked for it. */
function declarationsOf({ emit, origins, convert }: Rewriter, file: TS.SourceFile): TS.Statement[] {
  const variables = emit.module.variables.map((variable): Binding => [variable]);
  const functions = convert.statements(emit.module.declarations);
  // They have neither comments nor positions within them, which the printer would look for at every node.
  const flags = ts.EmitFlags.NoNestedComments | ts.EmitFlags.NoNestedSourceMaps;
  return [
    ...convert.statements(declare("var", variables)),
    ...functions.map((each, i) => ts.setSourceMapRange(ts.setEmitFlags(each, flags), origins[i] ?? file)),
  ];
}

export function rewriteFile(
  file: TS.SourceFile,
  context: TS.TransformationContext,
  planned: FilePlan,
  errors: readonly string[],
): TS.SourceFile {
  const rewriter = createRewriter(context, planned, planned.plan);
  const { module } = rewriter.emit;
  const visited = errors.length > 0 ? file : rewriter.visitChildren(file);

  const { convert } = rewriter;
  const first = [
    // Some hosts drop diagnostics, and then the output has to tell.
    ...convert.statements(errors.length > 0 && throws(construct(name("Error"), errors.join("\n")))),
    ...(module.runtimeName
      ? importRuntime(
          rewriter,
          module.runtimeName,
          planned.facts.runtime!,
          file,
          context.getCompilerOptions(),
        )
      : []),
    ...convert.statements(module.constants),
  ];
  const last = declarationsOf(rewriter, file);
  if (first.length + last.length === 0) return visited;

  const { statements } = visited;
  const all = [...withPreamble(statements, first), ...last];
  return context.factory.updateSourceFile(
    visited,
    ts.setTextRange(context.factory.createNodeArray(all), statements),
  );
}
