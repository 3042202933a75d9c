//   for (const r of list<Row>(bytes)) …   ->   <one bounds check> for (let r_at = 0; r_at < r_stop; r_at += 20) …
//   for (const r of rows) …               ->   if (rows?.$item === ID) <the same loop> else <the loop as written>
import { ts, type TS } from "../compiler.js";
import { plus, times } from "../emit/text.js";
import { unordered } from "../layout/queries.js";
import { isScalar } from "../layout/traits.js";
import { binderFor, declare, originOf, valueAt } from "./binding.js";
import { indexableList } from "./chain.js";
import { loopVariable } from "./escape.js";
import { peek } from "./helpers.js";
import { enterList, itemAtOffset } from "./locate.js";
import { blockScope, prefixFor, statementsFor, type Place, type Rewriter } from "./rewriter.js";
import { bindsOnlyMembers, isFlatTuple } from "./tuple-use.js";
import { isRepeatable, twoWayLoop, type Relabel } from "./two-way-loop.js";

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
  const isOnlyRead = isFlatTuple(list.item) && bindsOnlyMembers(rewriter, variable);
  const object =
    place.object && (isOnlyRead ? peek(rewriter, place.object, index) : `${place.object}.$get(${index})`);
  const item: Place = { ...found, site: { ...found.site, isOnlyRead }, object };
  rewriter.itemOffsets.add(at);

  const bind = binderFor(rewriter, variable, { node: list.item, fallsBack: item.object !== undefined });
  const declarations = bind?.(item) ?? [declare(rewriter, variable, variable.name, valueAt(rewriter, item))];
  const body = factory.createBlock([...declarations, ...rewriter.visitStatement(node.statement)], true);
  const code = `const ${stop} = ${plus(site.at, times(length, size))};\nfor (let ${at} = ${site.at}; ${at} < ${stop}; ${at} += ${size});`;
  const [limit, header] = statementsFor(rewriter, node.expression, code) as [TS.Statement, TS.ForStatement];
  const loop = factory.createForStatement(header.initializer, header.condition, header.incrementor, body);
  return [limit, relabel(ts.setSourceMapRange(loop, node))];
}

export function rewriteForOf(
  rewriter: Rewriter,
  node: TS.ForOfStatement,
  relabel: Relabel,
): TS.Statement | undefined {
  const { factory } = rewriter;
  const variable = loopVariable(rewriter, node);
  if (!variable) return undefined;
  const prefix = prefixFor(variable.name);
  const quick = (place: Place): TS.Statement[] => countingLoop(rewriter, node, variable, place, relabel);
  const origin = originOf(rewriter, node.expression);
  if (origin && !origin.mayBeAbsent && !origin.fallsBack && indexableList(origin.node)) {
    const { statements, place } = origin.open(`${prefix}_list`);
    return factory.createBlock([...statements, ...quick(place)], true);
  }

  const item = rewriter.facts.lists.get(node.expression);
  if (item?.size === undefined || !isRepeatable(node.statement)) return undefined;
  const gains = isScalar(unordered(item)) || (isFlatTuple(item) && bindsOnlyMembers(rewriter, variable));
  if (!gains && !binderFor(rewriter, variable, { node: item, fallsBack: true })) return undefined;
  const general = (list: string): TS.Statement => {
    const [initializer, body] = [
      rewriter.visit(node.initializer),
      factory.createBlock(rewriter.visitStatement(node.statement), true),
    ];
    return relabel(
      factory.updateForOfStatement(node, undefined, initializer, factory.createIdentifier(list), body),
    );
  };
  return twoWayLoop(rewriter, node.expression, item, prefix, { general, quick });
}
