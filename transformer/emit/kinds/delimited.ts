// A `Sized` with a terminator or padding. It is read as any other, and differs in how it is written.
import { assign, get, invoke } from "../../code/expressions.js";
import { minus, plus } from "../../code/offsets.js";
import { arrow, constant, returns } from "../../code/statements.js";
import type { Code, Offset } from "../../code/tree.js";
import type { Node, SizedNode } from "../../layout/model.js";
import * as nodes from "../../layout/nodes.js";
import { quantity } from "../context.js";
import { markOf } from "../formats/delimiters.js";
import { endOfOutput, expect, rewrite, UNKNOWN_LIMIT } from "../formats/output.js";
import { runtime } from "../place.js";
import type { Kind } from "../types.js";
import { contentPlace, inside, putSized, sized, type PutContent } from "./sized.js";

export const terminated: Kind<SizedNode> = {
  ...sized,

  put(node, value, place, output) {
    const terminator = node.terminator!;
    const { unit, use, isOptional } = terminator;
    const slot = place.scope.name("slot");
    const limit = isOptional ? [quantity(place, "limit")] : [];
    const mark = markOf(terminator, place);
    return [
      constant(slot, expect(output)),
      place.scope.emit.put(node.content, value, inside(place, place.at, UNKNOWN_LIMIT), output),
      runtime(place, "terminate", output, place.at, mark, unit, use, place.path, value, ...limit),
      assign(get(get(output, "expected"), slot), minus(endOfOutput(output), place.at)),
    ];
  },

  write: (node, value, place) => rewrite(node, value, place, place.end),
};

/** An optional terminator that would be taken for padding is not written: the padding ends the value as well. */
function writtenContent({ content, padding }: SizedNode): Node {
  if (!nodes.hasOptionalTerminator(content)) return content;
  const { terminator } = content;
  const isLost = terminator.use === "skip" && terminator.units.at(-1) === padding!.units[0];
  return isLost ? { ...content, terminator: { ...terminator, use: "leave" } } : content;
}

export const padded: Kind<SizedNode> = {
  ...sized,

  put(node, value, place, output) {
    const mark = markOf(node.padding!, place);
    const length = place.scope.temp();
    const putContent: PutContent = (inner) => [
      place.scope.emit.put(writtenContent(node), value, inner, output),
      assign(length, runtime(place, "requireUnpadded", output, inner.at, mark, place.path, value)),
    ];
    const putRest = (limit: Offset): Code => [
      putContent(inside(place, place.at, limit)),
      invoke(output, "padTo", place.at, arrow([], returns(minus(limit, place.at)))),
    ];
    return [
      node.takesRest ? putRest(quantity(place, "limit")) : putSized(node, value, place, output, putContent),
      // A prefix gives the length of the value itself.
      !node.prefix &&
        runtime(
          place,
          "fillPadding",
          get(output, "bytes"),
          plus(place.at, length),
          endOfOutput(output),
          mark,
        ),
    ];
  },

  write(node, value, place) {
    const inner = contentPlace(node, place);
    const rest = nodes.padded(node.content, undefined, node.padding!, () => node.name);
    return rewrite(rest, value, inner, inner.end);
  },

  walk(node, place, pass) {
    const work = sized.walk(node, place, pass);
    if (pass !== "fill") return work;
    const { data, at, end } = contentPlace(node, place);
    const start = plus(at, node.content.minSize);
    return [runtime(place, "fillPadding", data, start, end, markOf(node.padding!, place)), work];
  },
};
