// A loop over a list from elsewhere is written twice: for a list that is what its type says, and as it was.
import { ts, type TS } from "../compiler.js";
import type { Node } from "../layout/model.js";
import * as nodes from "../layout/nodes.js";
import { hasDescendant } from "../syntax.js";
import { guardList } from "./guards.js";
import { blockScope, hole, statementsFor, type Place, type Rewriter } from "./rewriter.js";

const LONGEST_REPEATED_BODY = 4000;

/** Puts the original loop's labels on its replacement. */
export type Relabel = (loop: TS.Statement) => TS.Statement;

/** Only innermost loops are repeated, or the code would double at each level. */
export function isRepeatable(body: TS.Statement): boolean {
  const mustBeSingle = (node: TS.Node): boolean =>
    ts.isForOfStatement(node) ||
    (ts.isForStatement(node) &&
      hasDescendant(node, (inner) => ts.isIdentifier(inner) && inner.text === "length")) ||
    ts.isFunctionDeclaration(node) ||
    ts.isClassLike(node) ||
    ts.isEnumDeclaration(node) ||
    // A tagged template has one identity for each place where it is written.
    ts.isTaggedTemplateExpression(node);
  return (
    body.end - body.pos <= LONGEST_REPEATED_BODY && !mustBeSingle(body) && !hasDescendant(body, mustBeSingle)
  );
}

interface Ways {
  /** `list` names the list's value. */
  general(list: string): TS.Statement;
  quick(place: Place): TS.Statement[];
}

export function twoWayLoop(
  rewriter: Rewriter,
  list: TS.Expression,
  item: Node,
  prefix: string,
  ways: Ways,
): TS.Statement {
  const { factory, templates } = rewriter;
  const scope = blockScope(rewriter, prefix);
  const [object, data] = [scope.name("list"), scope.name("data")];
  const held = statementsFor(rewriter, list, `const ${object} = ${hole(rewriter, list)};`);

  // What one pass notes of the body's variables is of no use to the other.
  const notes = [rewriter.folded, rewriter.counters, rewriter.sharedLoads];
  const known = new Set(notes.flatMap((each) => [...each.keys()]));
  const general = ways.general(object);
  for (const each of notes) for (const key of each.keys()) if (!known.has(key)) each.delete(key);

  const { guard, ...place } = guardList(nodes.list(item, undefined), object, rewriter.scope);
  const quick = [
    ...statementsFor(rewriter, list, `const ${data} = ${place.site.data};`),
    ...ways.quick({ ...place, site: { ...place.site, data } }),
  ];
  const choice = factory.createIfStatement(
    templates.expression(guard!),
    factory.createBlock(quick, true),
    general,
  );
  return factory.createBlock([...held, choice], true);
}
