// Decides how a property is read. That of a `Switch` or a union may be read without knowing which case is stored.
import { ts, type TS } from "../compiler.js";
import type { SwitchNode } from "../layout/model.js";
import { hasParts, unordered } from "../layout/queries.js";
import { wrapped } from "../syntax.js";
import type { Chain, Property, Reading } from "./plan.js";
import type { Planner } from "./planner.js";
import {
  fallsBack,
  intoProperty,
  isBytes,
  isReadable,
  isWatched,
  MOST_BRANCHES,
  possibleMembers,
  settled,
  type Hints,
} from "./steps.js";

export function planProperty(
  owner: Chain,
  name: string,
  hints: Hints,
  isOptional: boolean,
): Reading | undefined {
  const chain = settled(owner);
  const node = unordered(chain.node);
  const further = intoProperty(chain, name, hints, isOptional);
  const read: Reading | undefined =
    further && isReadable(further) ? { kind: "read", chain: further } : undefined;
  if (fallsBack(chain)) return read;
  const property: Property = { kind: "property", chain, name, isOptional, groups: [] };
  if (node.kind === "switch") {
    if (name !== "value") return name === "case" ? property : undefined;
    const isOneType = further && !("isOfCases" in further.node);
    return isOneType || isWatched(chain, name) ? read : property;
  }
  if (node.kind !== "tagged") return read;
  const [groups, isSure] = possibleMembers(node, name, hints);
  const hasViews = groups.some(({ field }) => hasParts(field.type) || isBytes(field.type));
  const isTag = !("isOfCases" in node) && node.members[0].fields[0].name === name;
  const isWorthIt = isTag || hints.member === undefined || groups.length <= MOST_BRANCHES;
  return groups.length > 0 && !hasViews && isWorthIt ? { ...property, groups, isSure } : read;
}

/** What a value is compared with, if that is all that is done with it. */
function comparedWith(expression: TS.Expression): TS.Expression[] | undefined {
  const node = wrapped(expression);
  const { parent } = node;
  if (ts.isSwitchStatement(parent))
    return parent.caseBlock.clauses.filter(ts.isCaseClause).map((clause) => clause.expression);
  const isStrict =
    ts.isBinaryExpression(parent) && /^[!=]==$/.test(ts.tokenToString(parent.operatorToken.kind)!);
  return isStrict ? [parent.left === node ? parent.right : parent.left] : undefined;
}

/** An index that no value gives: `indexOf` gives -1 for what is no key. */
const NO_CASE = -2;

/** Keys mix numbers and text, which engines compare slowly. So `body.case === 6` compares the indices of the cases. */
export function withIndices(planner: Planner, site: TS.Expression, property: Property): Property {
  const node = unordered(property.chain.node);
  const others = node.kind === "switch" && property.name === "case" ? comparedWith(site) : undefined;
  const keys = others?.map((each) => planner.variables.keyOf(each));
  if (!others || !keys?.every((key) => key !== undefined)) return property;
  const indices = keys.map((key) => (node as SwitchNode).cases.findIndex((each) => each.key === key));
  // After an exit, another `Switch` may be found that has such a key.
  if (property.chain.mayExit && indices.includes(-1)) return property;
  others.forEach((each, i) =>
    planner.decide(each, { kind: "case-index", index: indices[i] < 0 ? NO_CASE : indices[i] }),
  );
  return { ...property, isIndex: true };
}
