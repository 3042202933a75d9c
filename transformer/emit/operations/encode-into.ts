import { and, call, isInstance, names, op, UNDEFINED } from "../../code/expressions.js";
import { attempt, breakOutOf, constant, labelled, returns, when } from "../../code/statements.js";
import type { Code } from "../../code/tree.js";
import type { Node } from "../../layout/model.js";
import { isFormat } from "../../layout/needs.js";
import { OPERATIONS, suitsBytes } from "../../layout/operations.js";
import { endianRule, endsInNumber } from "../../layout/queries.js";
import { isOffset, openSource, requireBytes, type Arguments } from "../open.js";
import { declareFunction, sharingChecks } from "../outline.js";
import { AT, runtime, VALUE } from "../place.js";
import type { Address, Backing, Place, Scope } from "../types.js";
import { isFlipRemembered } from "./flip.js";

function inFull(node: Node, backing: Backing, args: Arguments, scope: Scope): Code {
  const { code, place } = openSource(node, backing, args, scope);
  const { data, at } = place;
  const checks: Code[] = [];
  const prepared = scope.emit.prepare(node, VALUE, place, checks, "unrolled");
  return [
    code,
    checks,
    requireBytes(place, prepared.size),
    prepared.commit({ backing, data, at, known: "present" }),
    isFlipRemembered(scope.emit, node) && runtime(place, "forgetFlip", data, at),
    returns(prepared.size),
  ];
}

/** Whether `tryQuickly` can write this. */
export function isQuick(node: Node): boolean {
  return suitsBytes(node) && endianRule(node) === "fixed" && endsInNumber(node) && !isFormat(node);
}

/**
 * Writes a small struct of numbers through a DataView and returns, in so little code that engines inline it. Whatever
 * goes wrong is left to the code that follows, which then throws. The first store is the last field's, and tests the bounds.
 */
export function tryQuickly(node: Node, scope: Scope): Code {
  const [source, offset, endian, quick] = names("source", "offset", "endian", "quick");
  const address: Address = { backing: "view", data: source, at: AT, known: "present" };
  const place: Place = {
    ...address,
    scope,
    end: 0,
    little: false,
    path: node.name,
    onMisfit: breakOutOf(quick),
  };
  const checks: Code[] = [];
  const store = scope.emit.prepare(node, VALUE, place, checks).commit(address);
  const isUsual = and(isInstance(source, "DataView"), op(endian, "===", UNDEFINED), isOffset(AT));
  return [
    constant(AT, op(offset, "??", 0)),
    labelled(quick, when(isUsual, [checks, attempt([store, returns(node.size)], [])])),
  ];
}

export function encodeInto(node: Node, backing: Backing, args: Arguments, scope: Scope): Code {
  if (backing !== "view" || !isQuick(node)) return inFull(node, backing, args, scope);
  const parameters = names(...OPERATIONS.encodeInto);
  const full = declareFunction(scope.emit, "encodeInFull", node, "view", parameters, (inner) =>
    inFull(node, "view", args, sharingChecks(inner, node)),
  );
  return [tryQuickly(node, scope), returns(call(full, ...parameters))];
}
