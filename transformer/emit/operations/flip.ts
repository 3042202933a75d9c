import { get, names, op, UNDEFINED } from "../../code/expressions.js";
import { arrow, constant, returns, when } from "../../code/statements.js";
import type { Code } from "../../code/tree.js";
import { identityOf } from "../../layout/identity.js";
import type { Node } from "../../layout/model.js";
import { endianRule } from "../../layout/queries.js";
import { open, type Arguments } from "../open.js";
import { endOf, runtime } from "../place.js";
import type { Emitter, Pass, Scope } from "../types.js";

/** Whether the size is read from bytes that flipping changes. */
export function isFlipRemembered(emit: Emitter, node: Node): boolean {
  return node.size === undefined && emit.flipReads(node);
}

export function flipPass(node: Node): Pass {
  return endianRule(node) === "dynamic" ? "flip-dynamic" : "flip";
}

export function flip(node: Node, args: Arguments, scope: Scope): Code {
  const { emit } = scope;
  const [reads, pass] = [emit.flipReads(node), flipPass(node)];
  const [endian, order, copy] = names("endian", "order", "copy");
  const { code, place } = open("view", node, "bytes", { ...args, endian: order }, scope);
  const problem = "needs the byte order that its bytes are in now, as flip's third argument";
  const start = [
    pass === "flip-dynamic" &&
      reads &&
      when(op(endian, "===", UNDEFINED), runtime(place, "unsupported", place.path, problem)),
    constant(order, pass === "flip-dynamic" && !reads ? op(endian, "??", "native") : endian),
    code,
  ];
  if (!reads && node.size !== undefined) return [start, emit.walk(node, place, pass)];

  // This may fail halfway, so it works on a copy.
  const inCopy = { ...place, data: copy, at: 0, end: get(copy, "length") };
  const extent = [place.data, place.at, endOf(node, place)];
  const edit = arrow([copy], emit.walk(node, inCopy, pass));
  if (!isFlipRemembered(emit, node)) return [start, runtime(place, "atomically", ...extent, edit)];
  const measure = arrow([copy], returns(emit.measure(node, inCopy)));
  return [
    start,
    runtime(place, "flipRecord", identityOf(node), ...extent, place.little, place.path, measure, edit),
  ];
}
