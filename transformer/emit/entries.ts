// The function behind each call. `decode<T>(…)` and `layout<T>().decode(…)` run the same one.
import type { Node } from "../layout/model.js";
import { obstacle, OPERATIONS, type Operation, type SourceHint } from "../layout/operations.js";
import { newList } from "./kinds/list.js";
import { measureAt, open, openOrder, openSource, type Arguments } from "./open.js";
import { decode, validate } from "./operations/decode.js";
import { encodeInto } from "./operations/encode-into.js";
import { flip } from "./operations/flip.js";
import { declareFunction, suitsBytes } from "./outline.js";
import { runtime, type Backing, type Emitter, type Scope } from "./site.js";
import { lines, quote } from "./text.js";
import { writeNew } from "./write.js";

/** The memory that an operation works on. Inlined code asks too, so that it fails as the accessors would. */
export function backingFor(operation: Operation, node: Node, hint: SourceHint): SourceHint {
  if (operation === "encode" || operation === "flip") return "bytes";
  if (operation === "list" || !suitsBytes(node)) return "view";
  return operation === "alloc" ? "bytes" : hint;
}

function bodyOf(operation: Operation, node: Node, backing: Backing, scope: Scope): string {
  const args: Arguments = Object.fromEntries(OPERATIONS[operation].map((name) => [name, name]));
  switch (operation) {
    case "flip":
      return flip(node, args, scope);
    case "encodeInto":
      return encodeInto(node, backing, args, scope);
    case "encode": {
      const [order, little] = openOrder(node, args.endian, scope);
      const site = { scope, backing, data: "data", at: "0", end: "0", little, path: quote(node.name) };
      return lines(order, writeNew(node, "value", site));
    }
    case "measure": {
      const { statements, site } = openSource(node, backing, args, scope);
      const [measure, end] = measureAt(node, site);
      return lines(statements, measure, `return ${node.size ?? `${end} - ${site.at}`};`);
    }
    case "decode":
    case "validate": {
      const { statements, site } = openSource(node, backing, args, scope);
      return lines(statements, (operation === "decode" ? decode : validate)(node, site));
    }
    default: {
      const { statements, site, isPresent, length } = open(operation, node, backing, args, scope);
      const value =
        operation === "list" ? newList(node, site, length ?? "count") : scope.emit.read(node, site);
      return lines(statements, `return ${isPresent ? `${isPresent} ? ${value} : undefined` : value};`);
    }
  }
}

/** The name of the function that does `operation` for `node`. */
export function entry(emit: Emitter, operation: Operation, node: Node, hint: SourceHint): string {
  const backing = backingFor(operation, node, hint);
  const parameters = OPERATIONS[operation];
  return declareFunction(emit, operation, node, backing, parameters, (scope) => {
    const problem = obstacle(operation, node);
    if (problem) return `${runtime({ scope }, "unsupported")}(${quote(node.name)}, ${quote(problem)});`;
    if (backing !== "either") return bodyOf(operation, node, backing, scope);
    const call = (each: Backing): string => `${entry(emit, operation, node, each)}(${parameters.join(", ")})`;
    return `return source instanceof Uint8Array ? ${call("bytes")} : ${call("view")};`;
  });
}

/** The name of a function that does the checks of `view` for a fixed-size `node`, and returns the memory. */
export function checkedMemory(emit: Emitter, node: Node, backing: Backing): string {
  return declareFunction(emit, "open", node, backing, ["source", "offset"], (scope) => {
    const { statements, site } = open("view", node, backing, { source: "source", offset: "offset" }, scope);
    return lines(statements, `return ${site.data};`);
  });
}
