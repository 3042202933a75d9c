// Runs the transformer over one file, and gives the result as text for the compiler to emit.
import { ts, useCompiler, type TS } from "../../compiler.js";
import type { Project } from "../../project.js";
import { forEachPart, isTypeOnly } from "../../syntax.js";
import { libraryRefusal, throwingFirst } from "../standard-library.js";
import { print, type Printed } from "./tree/print.js";
import { createContext } from "./tree/visit.js";

/** The names that a file's code mentions. */
function namesIn(file: TS.SourceFile): Set<string> {
  const names = new Set<string>();
  const visit = (node: TS.Node): void => {
    if (ts.isIdentifier(node)) names.add(node.text);
    else if (ts.isPropertyAccessExpression(node)) visit(node.expression);
    else if (!isTypeOnly(node) && !ts.isImportDeclaration(node)) forEachPart(node, visit);
  };
  visit(file);
  return names;
}

function importedNames({ importClause }: TS.ImportDeclaration): string[] {
  const bindings = importClause?.namedBindings;
  const named = bindings && ts.isNamedImports(bindings) ? bindings.elements : [bindings];
  return [importClause, ...named].flatMap((each) => each?.name?.text ?? []);
}

/** The compiler drops an import whose every use is compiled away, and with it the module's effects. */
function keepingImports(original: TS.SourceFile, rewritten: TS.SourceFile): TS.SourceFile {
  const { factory } = ts;
  const [before, after] = [original, rewritten].map(namesIn);
  const statements = rewritten.statements.flatMap((each) => {
    if (!ts.isImportDeclaration(each) || (each.moduleSpecifier as TS.StringLiteral).text === "nocopy")
      return each;
    const names = importedNames(each);
    const isLost = names.some((name) => before.has(name) && !after.has(name));
    return isLost
      ? [each, factory.createImportDeclaration(undefined, undefined, each.moduleSpecifier)]
      : each;
  });
  return statements.length > rewritten.statements.length
    ? factory.updateSourceFile(rewritten, statements)
    : rewritten;
}

/** Undefined for a file that nocopy leaves alone. */
export function rewrite(project: Project, file: TS.SourceFile): Printed | undefined {
  const refusal = libraryRefusal(project);
  useCompiler(project.compiler);
  if (refusal) return print(throwingFirst(ts.factory, file, refusal));
  const rewritten = project.transformer(createContext(project.program.getCompilerOptions()))(file);
  if (rewritten === file) return undefined;
  return print(project.hasCalls(file) ? keepingImports(file, rewritten) : rewritten);
}
