// Whether a loop leaves no trace if its function throws: all that it changes are variables that end with the call.
// The loop is already known to change no byte, so it runs no getter, and calls only the file's own code and built-ins.
import { ts, type TS } from "../compiler.js";
import { accessedName, forEachPart, isAccess, isTypeOnly, isWritten, unwrap } from "../syntax.js";
import { enclosingCode, type Variables } from "./variables.js";

const CHANGES_NOTHING =
  /^(get(Big)?(Int|Uint|Float)\d+|get|has|at|includes|indexOf|(starts|ends)With|charCodeAt|codePointAt)$/;
const OWN_READERS = /^(view|tryView|viewExact|viewSuffix|list|restOf|bytesOf|sizeOf|offsetOf)$/;
const BUILT_INS = /^(Number|BigInt|String|Boolean|isNaN|isFinite|(Range|Type)?Error)$/;

export function leavesNoTrace(variables: Variables, loop: TS.ForOfStatement): boolean {
  const reached = new Set<TS.Node>([loop.initializer, loop.statement]);

  const endsWithCall = (use: TS.Identifier): boolean => {
    const [name, code] = [variables.declarationOf(use), enclosingCode(use)];
    return (
      !!name && !!code && [name, ...variables.references(name)].every((each) => enclosingCode(each) === code)
    );
  };

  const isQuietCallee = (callee: TS.Expression): boolean => {
    if (isAccess(callee)) {
      const owner = unwrap(callee.expression);
      if (ts.isIdentifier(owner) && owner.text === "Math") return !variables.isDeclared("Math");
      return owner.kind !== ts.SyntaxKind.ThisKeyword && CHANGES_NOTHING.test(accessedName(callee) ?? "");
    }
    const own = variables.functionOf(callee);
    if (own) [...own.parameters, own.body!].forEach((part) => reached.add(part));
    // Any other function of such a name that changes no byte is nocopy's or the engine's.
    return (
      !!own ||
      (ts.isIdentifier(callee) &&
        (OWN_READERS.test(callee.text) ||
          (BUILT_INS.test(callee.text) && !variables.isDeclared(callee.text))))
    );
  };

  const leavesTrace = (node: TS.Node): boolean => {
    if (isTypeOnly(node)) return false;
    if (ts.isFunctionLike(node) || ts.isDeleteExpression(node)) return true;
    if (ts.isIdentifier(node) || isAccess(node)) {
      if (isWritten(node) && !(ts.isIdentifier(node) && endsWithCall(node))) return true;
    }
    if ((ts.isCallExpression(node) || ts.isNewExpression(node)) && !isQuietCallee(unwrap(node.expression)))
      return true;
    // A `var` outlives its block, and `declarationOf` does not know it.
    if (ts.isVariableDeclarationList(node) && !(node.flags & (ts.NodeFlags.Let | ts.NodeFlags.Const)))
      return true;
    return forEachPart(node, leavesTrace) ?? false;
  };

  const code = enclosingCode(loop);
  const isCaught = ts.findAncestor(loop, (each) => each === code || ts.isTryStatement(each)) !== code;
  if (!code || isCaught) return false;
  for (const each of reached) if (leavesTrace(each)) return false;
  return true;
}
