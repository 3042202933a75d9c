//   for (const r of list<Row>(bytes)) …   ->   <one bounds check> for (let r_at = 0; r_at < r_stop; r_at += 20) …
//   for (const r of rows) …               ->   if (rows?.$item === ID) <the same loop> else <the loop as written>
import { ts, type TS } from "../compiler.js";
import { plus, times } from "../emit/text.js";
import * as nodes from "../layout/nodes.js";
import { isScalar, unordered } from "../layout/queries.js";
import { hasDescendant } from "../syntax.js";
import { binderFor, declare, originOf, valueAt } from "./binding.js";
import { indexableList } from "./chain.js";
import { loopVariable } from "./escape.js";
import { guardList } from "./guards.js";
import { enterList, itemAtOffset } from "./locate.js";
import { blockScope, hole, prefixFor, statementsFor, type Place, type Rewriter } from "./rewriter.js";

// A loop over a list from elsewhere is written twice, which only a short one is worth.
const LONGEST_REPEATED_BODY = 4000;

/** Puts the original loop's labels on its replacement. */
export type Relabel = (loop: TS.Statement) => TS.Statement;

function countingLoop(
  rewriter: Rewriter,
  node: TS.ForOfStatement,
  variable: TS.VariableDeclaration,
  place: Place,
  relabel: Relabel,
): TS.Statement[] {
  const { factory } = rewriter;
  const { list, site, length } = enterList(place);
  const scope = blockScope(rewriter, prefixFor(variable.name));
  const [at, stop] = [scope.name("at"), scope.name("stop")];
  const size = list.item.minSize;
  const { index, ...found } = itemAtOffset(list.item, site, at);
  const item: Place = { ...found, object: place.object && `${place.object}.$get(${index})` };
  rewriter.itemOffsets.add(at);

  const bind = binderFor(rewriter, variable, { node: list.item, fallsBack: item.object !== undefined });
  const declarations = bind?.(item) ?? [declare(rewriter, variable, variable.name, valueAt(rewriter, item))];
  const body = factory.createBlock([...declarations, ...rewriter.visitStatement(node.statement)], true);
  const code = `const ${stop} = ${plus(site.at, times(length, size))};\nfor (let ${at} = ${site.at}; ${at} < ${stop}; ${at} += ${size});`;
  const [limit, header] = statementsFor(rewriter, node.expression, code) as [TS.Statement, TS.ForStatement];
  const loop = factory.createForStatement(header.initializer, header.condition, header.incrementor, body);
  return [limit, relabel(ts.setSourceMapRange(loop, node))];
}

function isRepeatable(body: TS.Statement): boolean {
  const isDeclaration = (node: TS.Node): boolean =>
    ts.isFunctionDeclaration(node) || ts.isClassLike(node) || ts.isEnumDeclaration(node);
  // A tagged template has one identity for each place where it is written.
  const mustBeSingle = (node: TS.Node): boolean =>
    ts.isForOfStatement(node) || ts.isTaggedTemplateExpression(node) || isDeclaration(node);
  return (
    body.end - body.pos <= LONGEST_REPEATED_BODY &&
    !ts.isForOfStatement(body) &&
    !hasDescendant(body, mustBeSingle)
  );
}

function guardedLoop(
  rewriter: Rewriter,
  node: TS.ForOfStatement,
  variable: TS.VariableDeclaration,
  relabel: Relabel,
): TS.Statement[] | undefined {
  const item = rewriter.facts.lists.get(node.expression);
  if (item?.size === undefined || !isRepeatable(node.statement)) return undefined;
  if (!isScalar(unordered(item)) && !binderFor(rewriter, variable, { node: item, fallsBack: true }))
    return undefined;

  const { factory, templates } = rewriter;
  const scope = blockScope(rewriter, prefixFor(variable.name));
  const [object, data] = [scope.name("list"), scope.name("data")];
  const held = statementsFor(
    rewriter,
    node.expression,
    `const ${object} = ${hole(rewriter, node.expression)};`,
  );
  const known = new Set([...rewriter.folded.keys(), ...rewriter.counters.keys()]);
  // The general loop is rewritten first, while the variable's references still mean an object.
  const general = factory.updateForOfStatement(
    node,
    undefined,
    rewriter.visit(node.initializer),
    factory.createIdentifier(object),
    factory.createBlock(rewriter.visitStatement(node.statement), true),
  );
  // What that pass noted of the body's variables is of no use to this one.
  for (const notes of [rewriter.folded, rewriter.counters, rewriter.sharedLoads]) {
    for (const key of notes.keys()) if (!known.has(key)) notes.delete(key);
  }
  const { guard, ...place } = guardList(nodes.list(item, undefined), object, rewriter.scope);
  const quick = [
    ...statementsFor(rewriter, node.expression, `const ${data} = ${place.site.data};`),
    ...countingLoop(rewriter, node, variable, { ...place, site: { ...place.site, data } }, relabel),
  ];
  return [
    ...held,
    factory.createIfStatement(
      templates.expression(guard!),
      factory.createBlock(quick, true),
      relabel(general),
    ),
  ];
}

export function rewriteForOf(
  rewriter: Rewriter,
  node: TS.ForOfStatement,
  relabel: Relabel,
): TS.Statement | undefined {
  const variable = loopVariable(rewriter, node);
  if (!variable) return undefined;
  const origin = originOf(rewriter, node.expression);
  let statements: TS.Statement[] | undefined;
  if (origin && !origin.mayBeAbsent && !origin.fallsBack && indexableList(origin.node)) {
    const opened = origin.open(`${prefixFor(variable.name)}_list`);
    statements = [...opened.statements, ...countingLoop(rewriter, node, variable, opened.place, relabel)];
  } else statements = guardedLoop(rewriter, node, variable, relabel);
  return statements && rewriter.factory.createBlock(statements, true);
}
