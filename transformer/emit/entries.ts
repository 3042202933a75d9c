// The function behind each call, such as `decode<T>(…)`, that is not inlined.
import { call, choose, isInstance, name, names, UNDEFINED } from "../code/expressions.js";
import { returns } from "../code/statements.js";
import type { Code, Expr, Name } from "../code/tree.js";
import type { Node } from "../layout/model.js";
import { backingFor, OPERATIONS, type Operation, type SourceHint } from "../layout/operations.js";
import { endianRule } from "../layout/queries.js";
import { newList } from "./kinds/list-object.js";
import { measureSize, open, openOrder, openSource, type Arguments } from "./open.js";
import { decode, validate } from "./operations/decode.js";
import { encodeInto } from "./operations/encode-into.js";
import { flip } from "./operations/flip.js";
import { declareFunction, sharingChecks } from "./outline.js";
import { parameterPlace, VALUE } from "./place.js";
import type { Backing, Emitter, Scope } from "./types.js";
import { writeNew } from "./write.js";

function bodyOf(operation: Operation, node: Node, backing: Backing, scope: Scope): Code {
  const args: Arguments = Object.fromEntries(OPERATIONS[operation].map((each) => [each, name(each)]));
  switch (operation) {
    case "flip":
      return flip(node, args, scope);
    case "encodeInto":
      return encodeInto(node, backing, args, scope);
    case "encode": {
      const [order, little] = openOrder(node, args.endian, scope);
      const place = parameterPlace(sharingChecks(scope, node), backing, node.name);
      return [order, writeNew(node, VALUE, { ...place, little })];
    }
    case "measure": {
      const { code, place } = openSource(node, backing, args, scope);
      return [code, measureSize(node, place)];
    }
    case "decode":
    case "validate": {
      const { code, place } = openSource(node, backing, args, scope);
      return [code, (operation === "decode" ? decode : validate)(node, place)];
    }
    default: {
      const { code, place, isPresent = true, length } = open(operation, node, backing, args, scope);
      const value =
        operation === "list" ? newList(node, place, length ?? name("count")) : scope.emit.read(node, place);
      return [code, returns(choose(isPresent, value, UNDEFINED))];
    }
  }
}

/** The function that does `operation` for `node`. */
export function entry(emit: Emitter, operation: Operation, node: Node, hint: SourceHint): Name {
  const backing = backingFor(operation, node, hint);
  const parameters = names(...OPERATIONS[operation]);
  return declareFunction(emit, operation, node, backing, parameters, (scope) => {
    if (backing !== "either") return bodyOf(operation, node, backing, scope);
    const on = (each: Backing): Expr => call(entry(emit, operation, node, each), ...parameters);
    return returns(choose(isInstance(name("source"), "Uint8Array"), on("bytes"), on("view")));
  });
}

/** A function of a source, an offset and any byte order that does the checks of `opener`, and returns the memory. */
export function checkedMemory(
  emit: Emitter,
  node: Node,
  backing: Backing,
  opener: "view" | "tryView" = "view",
): Name {
  const [source, offset] = names("source", "offset");
  const endian = endianRule(node) === "fixed" ? undefined : name("endian");
  const parameters = endian ? [source, offset, endian] : [source, offset];
  return declareFunction(emit, opener === "view" ? "open" : "try", node, backing, parameters, (scope) => {
    const { code, place } = open(opener, node, backing, { source, offset, endian }, scope);
    return [code, returns(place.data)];
  });
}
