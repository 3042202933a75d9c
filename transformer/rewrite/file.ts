// Rewrites one file, and adds what its rewritten sites have asked for.
import type { Facts } from "../analyze/facts.js";
import type { Variables } from "../analyze/variables.js";
import { followsNode, ts, type TS } from "../compiler.js";
import { quote } from "../emit/text.js";
import { withPreamble, type Rewriter } from "./rewriter.js";
import { createRewriter } from "./visitor.js";

/** `import * as` works everywhere, but under CommonJS it costs a wrapper, and with `importHelpers` needs tslib. */
function importRuntime(
  name: string,
  specifier: string,
  file: TS.SourceFile,
  options: TS.CompilerOptions,
): string {
  const { CommonJS } = ts.ModuleKind;
  const goesByFile = followsNode(ts, options.module);
  const isCommonJs = goesByFile
    ? file.impliedNodeFormat === CommonJS
    : options.module === CommonJS && !/\.m[tj]s$/.test(file.fileName);
  return isCommonJs
    ? `const ${name} = require(${quote(specifier)});`
    : `import * as ${name} from ${quote(specifier)};`;
}

/** The module's declarations. In a stack trace, each stands for the code that asked for it. */
function declarationsOf({ emit, origins, templates, target }: Rewriter, file: TS.SourceFile): TS.Statement[] {
  const byOrigin = new Map<TS.Node, string[]>();
  emit.module.declarations.forEach((code, i) => {
    const origin = origins[i] ?? file;
    const codes = byOrigin.get(origin);
    if (codes) codes.push(code);
    else byOrigin.set(origin, [code]);
  });
  return [...byOrigin].flatMap(([origin, code]) =>
    templates.declarations(code.join("\n"), target).map((each) => ts.setSourceMapRange(each, origin)),
  );
}

export function rewriteFile(
  file: TS.SourceFile,
  context: TS.TransformationContext,
  input: { facts: Facts; variables: Variables; inlines: boolean; errors: readonly string[] },
): TS.SourceFile {
  const { facts, errors } = input;
  const rewriter = createRewriter(context, facts, input.variables, input.inlines);
  const { module } = rewriter.emit;
  const visited = errors.length > 0 ? file : rewriter.visitChildren(file);

  // Some hosts drop diagnostics, and then the output has to tell.
  const failure = errors.length > 0 ? `throw new Error(${quote(errors.join("\n"))});` : "";
  const runtime = module.runtimeName
    ? importRuntime(module.runtimeName, facts.runtime!, file, context.getCompilerOptions())
    : "";
  const first = rewriter.templates.statements(failure + runtime + module.constants.join(""));
  const last = declarationsOf(rewriter, file);
  if (first.length + last.length === 0) return visited;

  const { statements } = visited;
  const all = [...withPreamble(statements, first), ...last];
  return context.factory.updateSourceFile(
    visited,
    ts.setTextRange(context.factory.createNodeArray(all), statements),
  );
}
