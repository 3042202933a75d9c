//   ip.src[3]   ->   ip_data.getUint8(ip_at + 15), with no Uint8Array made for the one byte
import { ts } from "../compiler.js";
import { loadInteger, probe } from "../emit/numbers.js";
import { shift } from "../emit/site.js";
import { unordered } from "../layout/queries.js";
import type { Access } from "../syntax.js";
import { chainOf } from "./chain.js";
import { isIndexBelow, locate, wholeLiteral } from "./locate.js";
import { hole, sequence, type Rewriter } from "./rewriter.js";

export function readByte(rewriter: Rewriter, access: Access): string | undefined {
  if (!ts.isElementAccessExpression(access) || ts.isOptionalChain(access)) return undefined;
  const chain = chainOf(rewriter, access.expression);
  const bytes = chain && unordered(chain.node);
  const literal = wholeLiteral(access.argumentExpression);
  // An index with side effects could detach the buffer between the field's read and the byte's.
  const isSimple = literal !== undefined || rewriter.variables.isStable(access.argumentExpression);
  if (!chain || bytes?.kind !== "bytes" || !bytes.size || !isSimple) return undefined;

  const { setup, lastCheck, place, fallback } = locate(rewriter, rewriter.scope, chain, "read");
  const { site } = place;
  const index = literal ?? hole(rewriter, access.argumentExpression);
  const quick = `(${probe(site, String(bytes.size))}, ${loadInteger({ ...shift(site, index), known: "present" }, 1)})`;
  const tests = [
    fallback?.guard,
    !(Number(index) < bytes.size) && isIndexBelow(index, String(bytes.size)),
  ].filter(Boolean);
  if (tests.length === 0) return sequence(...setup, lastCheck, quick);
  const whole = fallback?.access ?? site.scope.emit.read(bytes, site);
  return sequence(...setup, lastCheck, `${tests.join(" && ")} ? ${quick} : ${whole}[${index}]`);
}
