// Decides which reads of a foreign view walk its variable-size fields in place, with no getter and no `List`.
import { ts, type TS } from "../compiler.js";
import { isInlineValue } from "../emit/scalars.js";
import type { Field } from "../layout/model.js";
import { walksQuickly } from "../layout/plain-lengths.js";
import { isAtFixedOffset } from "../layout/queries.js";
import { accessedName, isAccess, roleOf, unwrap, type Access } from "../syntax.js";
import { chainOf, guardedRoot, operandsIn } from "./chain.js";
import type { WalkedRead } from "./plan.js";
import type { Planner } from "./planner.js";
import { fallsBack, fieldOf, indexableList } from "./steps.js";

type Start = Pick<WalkedRead, "owner" | "field"> & { readonly access: Access };

/** The last segment that has to be found to place a field. */
function lastSegmentOf({ segment, type }: Field): number {
  return type.size === undefined ? segment + 1 : segment;
}

/** The last access of a path that needs a walk, such as the `m.samples` of `m.samples[7]`. */
function startOf(planner: Planner, path: TS.Expression): Start | undefined {
  const access = unwrap(path);
  if (!isAccess(access) || ts.isOptionalChain(access)) return undefined;
  const struct = planner.facts.structs.get(access.expression);
  const field = struct && fieldOf(struct, accessedName(access));
  if (!field || isAtFixedOffset(field)) return startOf(planner, access.expression);
  const owner = chainOf(planner, access.expression) ?? guardedRoot(planner, access.expression)!;
  const isForeign = fallsBack(owner) && owner.steps.length === 0 && owner.node === struct;
  return isForeign && walksQuickly(struct, lastSegmentOf(field)) ? { access, owner, field } : undefined;
}

export function planWalkedRead(planner: Planner, site: Access): WalkedRead | undefined {
  const start = roleOf(site) === "read" ? startOf(planner, site) : undefined;
  if (!start) return undefined;
  const { access, owner, field } = start;
  // The rest of the path is a chain like any other, from a view that stands for the field.
  const within = planner.branch();
  const view = within.newView(ts.factory.createIdentifier("field"), field.type, "guarded");
  within.views.set(access, view);
  const measured = accessedName(site) === "length" ? chainOf(within, site.expression) : undefined;
  const isLength = measured !== undefined && indexableList(measured.node) !== undefined;
  const chain = isLength ? measured : chainOf(within, site);
  if (chain?.root.kind !== "local" || chain.root.view !== view) return undefined;
  // The getter would run before an index is evaluated, and the walk runs after.
  const areIndicesPlain = operandsIn(chain).every(
    ({ literal, variable }) => literal !== undefined || variable,
  );
  return areIndicesPlain && (isLength || isInlineValue(chain.node, true))
    ? { kind: "walked", owner, field, lastSegment: lastSegmentOf(field), view, chain, isLength }
    : undefined;
}
