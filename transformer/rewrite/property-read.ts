//   udp.len   ->   udp_data.getUint16(udp_at + 4)
//   h.len     ->   h?.$layout === ID ? h.$data.getUint16(h.$offset + 4) : h.len
import { ts, type TS } from "../compiler.js";
import { needsRuntime, readScalar } from "../emit/scalars.js";
import { enter } from "../emit/site.js";
import { quote } from "../emit/text.js";
import { unordered } from "../layout/queries.js";
import { isScalar } from "../layout/traits.js";
import { accessedName, roleOf, type Access } from "../syntax.js";
import { readByte } from "./byte-read.js";
import { chainOf, fallsBack, fieldOf, indexableList, type Chain } from "./chain.js";
import { itemAt, peek } from "./helpers.js";
import { enterList, locate, type Located } from "./locate.js";
import { hole, replacement, sequence, type Rewriter } from "./rewriter.js";
import { isOnlyRead } from "./tuple-use.js";

/** Whether a chain ends at a single value that can be read and written on the spot. */
export function endsInline(chain: Chain): boolean {
  const node = unordered(chain.node);
  return chain.steps.length > 0 && isScalar(node) && !(fallsBack(chain) && needsRuntime(node));
}

/** An expression for the value or view at a place whose setup has run. */
export function readAt({ place, fallback }: Pick<Located, "place" | "fallback">): string {
  const [node, site] = enter(place.node, place.site);
  if (isScalar(node) && !(fallback && needsRuntime(node))) return readScalar(node, site, fallback);
  return fallback?.access ?? site.scope.emit.read(node, site);
}

function readLength(rewriter: Rewriter, access: Access): string | undefined {
  const chain =
    accessedName(access) === "length" && !ts.isOptionalChain(access)
      ? chainOf(rewriter, access.expression)
      : undefined;
  if (!chain || fallsBack(chain) || !indexableList(chain.node)) return undefined;
  const { setup, lastCheck, place } = locate(rewriter, rewriter.scope, chain, "read");
  return sequence(...setup, lastCheck, enterList(place).length);
}

function readChain(rewriter: Rewriter, access: Access): string | undefined {
  const chain = chainOf(rewriter, access);
  if (!chain || (chain.root.kind === "guarded" && !endsInline(chain))) return undefined;
  const located = locate(rewriter, rewriter.scope, chain, "read");
  return sequence(...located.setup, located.lastCheck, readAt(located));
}

/** A tuple that the code only reads, as a plain array. */
function readTuple(rewriter: Rewriter, access: Access): string | undefined {
  const { structs, lists } = rewriter.facts;
  const [struct, name] = [structs.get(access.expression), accessedName(access)];
  const type = name === undefined ? lists.get(access.expression) : struct && fieldOf(struct, name)?.type;
  if (ts.isOptionalChain(access) || !isOnlyRead(rewriter, access, type)) return undefined;
  const chain = chainOf(rewriter, access);
  if (!chain || chain.root.kind === "guarded") {
    const owner = hole(rewriter, access.expression);
    const key = ts.isElementAccessExpression(access)
      ? hole(rewriter, access.argumentExpression)
      : quote(name!);
    return peek(rewriter, owner, key);
  }
  const located = locate(rewriter, rewriter.scope, chain, "peek");
  return sequence(...located.setup, located.lastCheck, readAt(located));
}

function readItem(rewriter: Rewriter, access: Access): string | undefined {
  if (
    !ts.isElementAccessExpression(access) ||
    ts.isOptionalChain(access) ||
    !rewriter.facts.lists.has(access.expression)
  )
    return undefined;
  return itemAt(rewriter, hole(rewriter, access.expression), hole(rewriter, access.argumentExpression));
}

export function rewritePropertyRead(rewriter: Rewriter, access: Access): TS.Expression | undefined {
  if (roleOf(access) !== "read") return undefined;
  const code =
    rewriter.sharedLoads.get(access) ??
    readLength(rewriter, access) ??
    readTuple(rewriter, access) ??
    readChain(rewriter, access) ??
    readByte(rewriter, access) ??
    readItem(rewriter, access);
  return code === undefined ? undefined : replacement(rewriter, access, code);
}
