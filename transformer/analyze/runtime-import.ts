// How a file's output can reach the runtime.
import { ts, type TS } from "../compiler.js";
import { ownName, resolveAlias } from "./symbols.js";

const PACKAGE = "nocopy";

function specifiersOf(file: TS.SourceFile): TS.StringLiteral[] {
  return file.statements
    .map((statement) => {
      if (ts.isImportDeclaration(statement)) return statement.moduleSpecifier;
      const isRequire =
        ts.isImportEqualsDeclaration(statement) && ts.isExternalModuleReference(statement.moduleReference);
      return isRequire ? statement.moduleReference.expression : undefined;
    })
    .filter(
      (specifier): specifier is TS.StringLiteral => specifier !== undefined && ts.isStringLiteral(specifier),
    );
}

/** Whether a module is the package's main entry, under whatever name, or passes all of it on with `export *`. */
function holdsRuntime(
  checker: TS.TypeChecker,
  specifier: TS.Expression,
  seen = new Set<TS.Symbol>(),
): boolean {
  const module = checker.getSymbolAtLocation(specifier);
  const file = module?.declarations?.find(ts.isSourceFile);
  if (!module || !file || seen.has(module)) return false;
  seen.add(module);
  const marker = module.exports?.get(ts.escapeLeadingUnderscores("NoCopyRuntime"));
  if (marker && ownName(checker, resolveAlias(checker, marker))) return true;
  return file.statements
    .filter(ts.isExportDeclaration)
    .some(
      (each) =>
        !each.exportClause &&
        !each.isTypeOnly &&
        each.moduleSpecifier &&
        holdsRuntime(checker, each.moduleSpecifier, seen),
    );
}

/**
 * The specifier to import the runtime by. A file may get nocopy's functions from a library that re-exports
 * them and, under pnpm, be unable to resolve the package itself.
 */
export function runtimeSpecifier(program: TS.Program, file: TS.SourceFile): string | undefined {
  const checker = program.getTypeChecker();
  const own = specifiersOf(file).filter((specifier) => holdsRuntime(checker, specifier));
  if (own.some(({ text }) => text === PACKAGE)) return PACKAGE;
  const options = program.getCompilerOptions();
  const { resolvedModule } = ts.resolveModuleName(
    PACKAGE,
    file.fileName,
    options,
    ts.sys,
    undefined,
    undefined,
    file.impliedNodeFormat,
  );
  return resolvedModule ? PACKAGE : own[0]?.text;
}
