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

/** A declaration's statements, or the declaration itself where it needs no others. */
function rewriteDeclaration(
  rewriter: Rewriter,
  node: TS.VariableDeclaration,
): TS.Statement[] | TS.VariableDeclaration {
  const folded = fold(rewriter, node);
  if (folded) return folded;
  const guards = guardsForVariable(rewriter, node);
  const visited = rewriter.visit(node);
  return guards.length > 0 ? [alone(rewriter, node, visited), ...guards] : visited;
}

function alone(
  { factory }: Rewriter,
  original: TS.VariableDeclaration,
  visited: TS.VariableDeclaration,
): TS.Statement {
  const list = factory.createVariableDeclarationList([visited], keywordOf(original.parent));
  return ts.setSourceMapRange(factory.createVariableStatement(undefined, list), original);
}

export function rewriteVariableStatement(
  rewriter: Rewriter,
  node: TS.VariableStatement,
): TS.Statement[] | undefined {
  if (!isPlainStatement(node)) return undefined;
  const { factory } = rewriter;
  const { declarationList: list } = node;
  const parts = list.declarations.map((declaration) => rewriteDeclaration(rewriter, declaration));
  if (parts.every((part, i) => part === list.declarations[i])) return [node];
  if (parts.every((part): part is TS.VariableDeclaration => !Array.isArray(part))) {
    return [
      factory.updateVariableStatement(node, undefined, factory.updateVariableDeclarationList(list, parts)),
    ];
  }
  const statements = parts.flatMap((part, i) =>
    Array.isArray(part) ? part : alone(rewriter, list.declarations[i], part),
  );
  if (statements.length > 0) ts.setCommentRange(statements[0], { pos: node.pos, end: -1 });
  return statements;
}
