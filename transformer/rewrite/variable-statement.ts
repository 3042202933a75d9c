//   const udp = view<Udp>(source, at);   ->   const udp_data = source, udp_at = at; <one bounds check>
//   const ip = packet.ip;                ->   nothing: `ip.ttl` adds up both offsets
import { ts, type TS } from "../compiler.js";
import { keywordOf } from "../syntax.js";
import { binderFor, originOf } from "./binding.js";
import { isPlainStatement } from "./escape.js";
import { guardsForVariable } from "./hoisted-guard.js";
import { prefixFor, statementsFor, type Rewriter } from "./rewriter.js";

function fold(rewriter: Rewriter, declaration: TS.VariableDeclaration): TS.Statement[] | undefined {
  const origin = declaration.initializer && originOf(rewriter, declaration.initializer);
  const bind = origin && binderFor(rewriter, declaration, origin);
  if (!origin || !bind) return undefined;
  const prefix = prefixFor(declaration.name);
  const { statements, place, isPresent } = origin.open(prefix);
  if (!isPresent) return [...statements, ...bind(place)];
  // Should a type lie about the view being there, a read of this still throws.
  const data = rewriter.emit.module.name(`${prefix}_found`);
  return [
    ...statements,
    ...statementsFor(rewriter, declaration, `const ${data} = ${isPresent} ? ${place.site.data} : undefined;`),
    ...bind({ ...place, site: { ...place.site, data } }, data),
  ];
}

export function rewriteVariableStatement(
  rewriter: Rewriter,
  node: TS.VariableStatement,
): TS.Statement[] | undefined {
  if (!isPlainStatement(node)) return undefined;
  const { factory } = rewriter;
  const { declarationList: list } = node;
  let isSplit = false;
  const statements = list.declarations.flatMap((declaration) => {
    const folded = fold(rewriter, declaration);
    const guards = folded ? [] : guardsForVariable(rewriter, declaration);
    isSplit ||= folded !== undefined || guards.length > 0;
    if (folded) return folded;
    const single = factory.createVariableDeclarationList([rewriter.visit(declaration)], keywordOf(list));
    return [ts.setSourceMapRange(factory.createVariableStatement(undefined, single), declaration), ...guards];
  });
  if (!isSplit) {
    const declarations = statements.map(
      (each) => (each as TS.VariableStatement).declarationList.declarations[0],
    );
    return [
      factory.updateVariableStatement(
        node,
        undefined,
        factory.updateVariableDeclarationList(list, sameOr(list.declarations, declarations)),
      ),
    ];
  }
  if (statements.length > 0) ts.setCommentRange(statements[0], { pos: node.pos, end: -1 });
  return statements;
}

/** The original list where nothing has changed, so that an untouched statement stays the node that it was. */
function sameOr<T extends TS.Node>(original: readonly T[], visited: readonly T[]): readonly T[] {
  return visited.every((each, i) => each === original[i]) ? original : visited;
}
