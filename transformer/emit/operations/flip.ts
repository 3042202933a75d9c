import { get, names, op, UNDEFINED } from "../../code/expressions.js";
import { arrow, constant, returns, when } from "../../code/statements.js";
import type { Code } from "../../code/tree.js";
import { contains } from "../../layout/graph.js";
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

/** Whether there is nothing to read or measure, so that the runtime has no part in it. */
export function isFlipDirect(emit: Emitter, node: Node): boolean {
  return node.size !== undefined && !emit.flipReads(node);
}

/** Measuring has checked every length, but it steps over the tags of unions that have a fixed size. */
export function flipCannotFail(node: Node): boolean {
  return !contains(node, (each) => each.kind === "tagged" && each.size !== undefined);
}

export function flipPass(node: Node): Pass {
  return endianRule(node) === "dynamic" ? "flip-dynamic" : "flip";
}

export function flip(node: Node, args: Arguments, scope: Scope): Code {
  const { emit } = scope;
  const [reads, pass] = [emit.flipReads(node), flipPass(node)];
  const [endian, order, record] = names("endian", "order", "record");
  const { code, place } = open("view", node, "bytes", { ...args, endian: order }, scope);
  const problem = "needs the byte order that its bytes are in now, as flip's third argument";
  const start = [
    pass === "flip-dynamic" &&
      reads &&
      when(op(endian, "===", UNDEFINED), runtime(place, "unsupported", place.path, problem)),
    constant(order, pass === "flip-dynamic" && !reads ? op(endian, "??", "native") : endian),
    code,
  ];
  if (isFlipDirect(emit, node)) return [start, emit.walk(node, place, pass)];

  const inRecord = { ...place, data: record, at: 0, end: get(record, "length") };
  const extent = [place.data, place.at, endOf(node, place)];
  const edit = [arrow([record], emit.walk(node, inRecord, pass)), flipCannotFail(node)];
  if (!isFlipRemembered(emit, node)) return [start, runtime(place, "flipBytes", ...extent, ...edit)];
  const measure = arrow([record], returns(emit.measure(node, inRecord)));
  return [
    start,
    runtime(place, "flipRecord", identityOf(node), ...extent, place.little, place.path, measure, ...edit),
  ];
}
