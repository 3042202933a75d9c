// The checks that start each function. A local view and a generated entry point run the very same ones.
import { and, choose, construct, isInstance, isType, name, op, or, UNDEFINED } from "../code/expressions.js";
import { boundsOf, compare, minus, plus } from "../code/offsets.js";
import { attempt, constant, declare, returns, throws, unless, when } from "../code/statements.js";
import type { Binding, Code, Expr, Offset } from "../code/tree.js";
import type { Node } from "../layout/model.js";
import type { Opener, Parameter } from "../layout/operations.js";
import { endianRule } from "../layout/queries.js";
import { keysFor, lengthOfMemory } from "./context.js";
import { measureAnew } from "./formats/growth.js";
import { probe } from "./numbers.js";
import { isProbed, openByProbe } from "./open-by-probe.js";
import { enter, runtime } from "./place.js";
import { blameField, hasStatedSize } from "./segments.js";
import type { Backing, Order, Place, Scope } from "./types.js";

/** Variables or literals. One that is absent was not passed. */
export type Arguments = Partial<Record<Parameter, Expr>>;

export interface Opened {
  readonly code: Code;
  readonly place: Place;
  /** From `tryView`: whether the bytes are there. */
  readonly isPresent?: Expr;
  /** From `list`, for fixed-size items: how many. */
  readonly length?: Offset;
}

/** Whether a byte order that is given at run time is little-endian. `other` decides for all but the two usual ones. */
export function isLittleOr(endian: Expr, other: Expr): Expr {
  return or(op(endian, "===", "little"), and(op(endian, "!==", "big"), other));
}

/** Code that checks the byte order that was given, and the order. */
export function openOrder(node: Node, endian: Expr | undefined, scope: Scope): [code: Code, little: Order] {
  const rule = endianRule(node);
  if (rule === "fixed") {
    if (endian === undefined) return [undefined, false];
    return [when(op(endian, "!==", UNDEFINED), runtime({ scope }, "refuseEndian", node.name)), false];
  }
  if (endian === "little" || endian === "big") return [undefined, endian === "little"];
  const little = scope.name("little");
  if (rule === "any" && endian === undefined) return [constant(little, scope.native), little];
  // "native", "swapped" or a mistake.
  if (typeof endian === "string")
    return [constant(little, runtime({ scope }, "isLittle", endian, node.name)), little];
  const given = endian ?? UNDEFINED;
  const other = runtime({ scope }, "isLittle", rule === "any" ? op(given, "??", "native") : given, node.name);
  return [constant(little, isLittleOr(given, other)), little];
}

/** A source as this kind of memory. Its static type is only a hint, so it is converted if that was wrong. */
export function asMemory(source: Expr, backing: Backing, scope: Scope): Expr {
  const [type, convert] = backing === "view" ? ["DataView", "dataView"] : ["Uint8Array", "bytes"];
  return choose(isInstance(source, type), source, runtime({ scope }, convert, source));
}

/** Takes up the arguments, and checks all but the bounds. */
export function openSource(node: Node, backing: Backing, args: Arguments, scope: Scope): Opened {
  const { source = UNDEFINED, offset = 0 } = args;
  const [order, little] = openOrder(node, args.endian, scope);
  const data = scope.name("data");
  const bindings: Binding[] = [[data, asMemory(source, backing, scope)]];
  const at = typeof offset === "number" ? offset : scope.name("at");
  if (typeof at !== "number") bindings.push([at, op(offset, "??", 0)]);
  // A buffer may grow, and `$rest` must not do so under a view.
  const sourceEnd = keysFor(node).includes("limit") ? scope.name("limit") : undefined;
  if (sourceEnd) bindings.push([sourceEnd, lengthOfMemory(data, backing)]);
  return {
    code: [order, declare("const", bindings)],
    place: {
      scope,
      backing,
      data,
      at,
      end: lengthOfMemory(data, backing),
      little,
      path: node.name,
      sourceEnd,
    },
  };
}

/** A quick test that a value is a whole number below 2^32, unless its bounds show that it is an offset. */
export function isOffset(at: Offset): Expr {
  return boundsOf(at)[0] >= 0 || and(isType(at, "number"), op(op(at, ">>>", 0), "===", at));
}

/** Whether the source reaches `end`. Never left out, as asking a detached DataView for its length throws. */
function reaches(place: Place, end: Offset): Expr {
  return op(end, "<=", place.end);
}

/**
 * A quick test of the bounds, and the runtime's full one where that fails. Through a DataView the test is a read of
 * the last byte, as older engines do not inline `byteLength`; `work` that touches that byte can take its place.
 */
export function requireBytes(place: Place, size: Offset, work?: Code): Code {
  const full = runtime(place, "require", place.data, place.at, size, place.path);
  if (place.backing === "bytes" || size === 0 || typeof size !== "number")
    return [unless(and(isOffset(place.at), reaches(place, plus(place.at, size))), full), work];
  const error = name("error");
  return [
    unless(isOffset(place.at), full),
    work ? attempt(work, [full, throws(error)], error) : attempt(probe(place, size), full),
  ];
}

/** Checks the offset, then finds where the value ends: past the source's end, if it is cut short. */
function measureAt(node: Node, place: Place): [code: Code, end: Offset] {
  const { at, path, scope } = place;
  const check = unless(isOffset(at), runtime(place, "whole", path, "the offset", at));
  if (node.size !== undefined) return [check, plus(at, node.size)];
  const end = scope.name("end");
  const measured = choose(compare(at, ">", place.end), plus(at, node.minSize), measureAnew(node, place));
  return [[check, constant(end, measured)], end];
}

/** Returns the size of the value. */
export function measureSize(node: Node, place: Place): Code {
  const [code, end] = measureAt(node, place);
  return [code, returns(minus(end, place.at))];
}

/** Finds out whether the whole value is there. */
export function findValue(node: Node, place: Place): Opened & { isPresent: Expr } {
  const [code, end] = measureAt(node, place);
  return { code, place: { ...place, end }, isPresent: reaches(place, end) };
}

/** Throws for a variable-size value that would end at `end`, with the name of the field or item that is cut short. */
export function refuseCut(type: Node, place: Place, end: Offset): Code {
  const [node, inner] = enter(type, place);
  const blame = "segments" in node ? blameField(node, inner) : place.scope.emit.blame(node, inner);
  return [
    when(compare(place.at, "<=", place.end), blame),
    runtime(place, "short", place.path, place.at, minus(end, place.at), place.end, !hasStatedSize(node)),
  ];
}

/** Checks that the whole value is there. */
export function requireValue(node: Node, place: Place): Opened {
  if (node.size !== undefined) return { code: requireBytes(place, node.size), place };
  const [measure, end] = measureAt(node, place);
  return {
    code: [measure, when(compare(end, ">", place.end), refuseCut(node, place, end))],
    place: { ...place, end },
  };
}

function allocate(node: Node, backing: Backing, args: Arguments, scope: Scope): Opened {
  const [order, little] = openOrder(node, args.endian, scope);
  const data = scope.name("data");
  const place: Place = { scope, backing, data, at: 0, end: 0, little, path: node.name };
  const memory =
    backing === "view"
      ? construct(name("DataView"), construct(name("ArrayBuffer"), node.minSize))
      : construct(name("Uint8Array"), node.minSize);
  return { code: [order, constant(data, memory), scope.emit.walk(node, place, "fill")], place };
}

function checkBounds(opener: Exclude<Opener, "alloc">, node: Node, place: Place, args: Arguments): Opened {
  switch (opener) {
    case "view":
      return requireValue(node, place);
    case "tryView":
      return findValue(node, place);
    case "viewExact": {
      const value = requireValue(node, place);
      const size = node.size ?? value.place.end;
      const surplus = runtime(place, "surplus", place.path, size, place.end);
      return { ...value, code: [value.code, when(compare(size, "!==", place.end), surplus)] };
    }
    case "viewSuffix": {
      const at = place.scope.name("start");
      const code = [requireValue(node, place).code, constant(at, minus(place.end, node.minSize))];
      return { code, place: { ...place, at } };
    }
    case "list": {
      const list = { ...place, path: `List<${node.name}>` };
      const check = (count?: Expr): Expr =>
        runtime(list, "listLength", list.data, list.at, count, node.minSize, list.path);
      if (node.size === undefined) return { code: check(op(args.count ?? UNDEFINED, "??", 0)), place: list };
      const length = place.scope.name("length");
      return { code: constant(length, check(args.count)), place: list, length };
    }
  }
}

export function open(opener: Opener, node: Node, backing: Backing, args: Arguments, scope: Scope): Opened {
  if (opener === "alloc") return allocate(node, backing, args, scope);
  if (opener === "view" && backing === "view" && isProbed(node)) {
    const [order, little] = openOrder(node, args.endian, scope);
    const [code, place] = openByProbe(node, args.source ?? UNDEFINED, args.offset ?? 0, little, scope);
    return { code: [order, code], place };
  }
  const source = openSource(node, backing, args, scope);
  const checked = checkBounds(opener, node, source.place, args);
  return { ...checked, code: [source.code, checked.code] };
}
