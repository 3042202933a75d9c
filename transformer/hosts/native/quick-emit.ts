// To inline const enums, the emitter works out the type before every dot, which takes as long as the check did.
// Under `isolatedModules` it does not, and most programs come out the same.
import { DECLARATION_FILE } from "../../analyze/modules.js";
import { visitNear } from "../../analyze/near.js";
import { ts, type TS } from "../../compiler.js";
import type { Project } from "../../project.js";

/** A comment may stand between the two words. */
const CONST_ENUM = /\bconst\s+enum\b|\bconst\s*\/[*/][^]*\benum\b/;

/** For `enum A { X = B.X }`, the import of `B` is dropped only without `isolatedModules`. */
function borrowsEnumMember(file: TS.SourceFile): boolean {
  let isFound = false;
  visitNear(file, /\benum\b/, (node) => {
    if (ts.isEnumDeclaration(node))
      isFound ||= node.members.some(
        ({ initializer }) => initializer && ts.isPropertyAccessExpression(initializer),
      );
  });
  return isFound;
}

/** Options under which the program gives the same JavaScript sooner, if there are any. */
export function quickerOptions({ program, modules }: Project): TS.CompilerOptions | undefined {
  const options = program.getCompilerOptions();
  if (options.isolatedModules || options.verbatimModuleSyntax || options.emitDecoratorMetadata)
    return undefined;
  const needsTypes = (path: string): boolean => {
    const text = modules.textOf(path);
    if (!/\benum\b/.test(text)) return false;
    return (
      CONST_ENUM.test(text) ||
      (!DECLARATION_FILE.test(path) && borrowsEnumMember(program.getSourceFile(path)!))
    );
  };
  return modules.paths.some(needsTypes) ? undefined : { ...options, isolatedModules: true };
}
