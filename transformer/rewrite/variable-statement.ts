//   const udp = view<Udp>(source, at);   ->   const udp_data = source, udp_at = at; <one bounds check>
//   const ip = packet.ip;                ->   nothing: `ip.ttl` adds up both offsets
import { ts, type TS } from "../compiler.js";
import { binderFor, declare, originOf, prefixFor } from "./binding.js";
import { isPlainStatement } from "./escape.js";
import { statementsFor, type Rewriter } from "./rewriter.js";

function fold(rewriter: Rewriter, declaration: TS.VariableDeclaration): TS.Statement[] | undefined {
  const origin = declaration.initializer && originOf(rewriter, declaration.initializer);
  const bind = origin && binderFor(rewriter, declaration, origin);
  if (!origin || !bind) return undefined;
  const { statements, place, isPresent } = origin.open(prefixFor(declaration));
  if (!isPresent) return [...statements, ...bind(place)];
  // The variable lives on for the tests of whether the view is there. Should a type lie, a read still throws.
  const data = rewriter.emit.module.name(`${prefixFor(declaration)}_found`);
  return [
    ...statements,
    ...statementsFor(rewriter, declaration, `const ${data} = ${isPresent} ? ${place.site.data} : undefined;`),
    declare(rewriter, declaration, declaration.name, data),
    ...bind({ ...place, site: { ...place.site, data } }),
  ];
}

export function rewriteVariableStatement(
  rewriter: Rewriter,
  node: TS.VariableStatement,
): TS.Statement[] | undefined {
  const { declarationList: list } = node;
  if (
    !list.declarations.some(({ initializer }) => initializer && originOf(rewriter, initializer)) ||
    !isPlainStatement(node)
  )
    return undefined;
  const { factory } = rewriter;
  const keep = (declaration: TS.VariableDeclaration): TS.Statement => {
    const single = factory.createVariableDeclarationList(
      [rewriter.visit(declaration)],
      list.flags & (ts.NodeFlags.Let | ts.NodeFlags.Const),
    );
    return ts.setSourceMapRange(factory.createVariableStatement(undefined, single), declaration);
  };
  const statements = list.declarations.flatMap(
    (declaration) => fold(rewriter, declaration) ?? keep(declaration),
  );
  if (statements.length > 0) ts.setCommentRange(statements[0], { pos: node.pos, end: -1 });
  return statements;
}
