// The function behind each call. `decode<T>(…)` and `layout<T>().decode(…)` run the same one.
import { identityOf } from "../layout/identity.js";
import type { Node } from "../layout/model.js";
import { obstacle, OPERATIONS, type Operation, type SourceHint } from "../layout/operations.js";
import { contains, endianRule, tagOf, unordered } from "../layout/queries.js";
import { isRepacked } from "./kinds/fields.js";
import { newList } from "./kinds/list.js";
import {
  isOffset,
  measureAt,
  open,
  openOrder,
  openSource,
  requireBytes,
  requireValue,
  type Arguments,
} from "./open.js";
import { nameFor, suitsBytes } from "./outline.js";
import {
  endOf,
  enter,
  fieldSite,
  functionBody,
  runtime,
  type Backing,
  type Emitter,
  type Scope,
  type Site,
} from "./site.js";
import { lines, plus, quote } from "./text.js";
import { writeNew } from "./write.js";

/** The memory that an operation works on. Inlined code asks too, so that it fails as the accessors would. */
export function backingFor(operation: Operation, node: Node, hint: SourceHint): SourceHint {
  if (operation === "encode" || operation === "flip") return "bytes";
  if (operation === "list" || !suitsBytes(node)) return "view";
  return operation === "alloc" ? "bytes" : hint;
}

function argumentsOf(operation: Operation): Arguments {
  return Object.fromEntries(OPERATIONS[operation].map((name) => [name, name]));
}

/** Whether flipping has to read the bytes, and so know their order. */
function flipReads(root: Node): boolean {
  return contains(root, (node) => {
    if (node.kind === "struct") return node.fields.some((field) => isRepacked(node, field));
    return node.kind === "tagged" || node.kind === "counted";
  });
}

function flip(node: Node, args: Arguments, scope: Scope): string {
  const reads = flipReads(node);
  const pass = endianRule(node) === "dynamic" ? "flip-dynamic" : "flip";
  const endian = endianRule(node) === "dynamic" && !reads ? 'endian ?? "native"' : args.endian;
  const { statements, site } = open("view", node, "bytes", { ...args, endian: "order" }, scope);
  const start = lines(`const order = ${endian};`, statements);
  if (!reads && node.size !== undefined) return lines(start, scope.emit.walk(node, site, pass));
  const copy = { ...site, data: "copy", at: "0", end: "copy.length" };
  const extent = `${site.data}, ${site.at}, ${endOf(node, site)}`;
  return lines(
    start,
    `${runtime(site, "atomically")}(${extent}, (copy) => {`,
    scope.emit.walk(node, copy, pass),
    "});",
  );
}

/** Whether the last bytes hold a number, which decoding always reads and encoding stores first. */
function endsInNumber(type: Node): boolean {
  const node = unordered(type);
  if (node.kind !== "struct") return node.kind === "integer" || node.kind === "float";
  const last = node.overlay ? undefined : node.fields.at(-1);
  return !!last && last.offset + last.type.minSize === node.size && endsInNumber(last.type);
}

/** Data of another format has lengths that mean nothing, so a leading constant is checked before they are. */
function checkMagic(type: Node, outer: Site): string {
  const [node, site] = enter(type, outer);
  if (node.kind !== "struct" || node.size !== undefined || !tagOf(node)) return "";
  const [first] = node.fields;
  const isThere = [isOffset(site.at), `${plus(site.at, node.segments[0])} <= ${site.end}`]
    .filter(Boolean)
    .join(" && ");
  return `if (${isThere}) ${site.scope.emit.walk(first.type, fieldSite(node, first, site), "validate")}`;
}

function encodeInto(node: Node, backing: Backing, args: Arguments, scope: Scope): string {
  const { statements, site } = openSource(node, backing, args, scope);
  const checks: string[] = [];
  const prepared = scope.emit.prepare(node, "value", site, checks, "unrolled");
  const store = prepared.commit({ backing, data: site.data, at: site.at, known: "present" });
  return lines(statements, ...checks, requireBytes(site, prepared.size), store, `return ${prepared.size};`);
}

/**
 * Writes a small struct of numbers through a DataView, in so little code that engines inline it. Whatever goes
 * wrong is left to the full function, which then throws. The first store is the last field's, and tests the bounds.
 */
function quickEncodeInto(node: Node, scope: Scope): string {
  const { emit } = scope;
  const full = `return ${declareEntry(emit, "encodeInto", node, "view", "Slowly", (inner) => encodeInto(node, "view", argumentsOf("encodeInto"), inner))}(value, source, offset, endian);`;
  const target = { backing: "view", data: "source", at: "at", known: "present" } as const;
  const site = {
    ...target,
    scope,
    end: "0",
    little: "false",
    path: quote(node.name),
    onMisfit: "break quick",
  };
  const checks: string[] = [];
  const store = emit.prepare(node, "value", site, checks).commit(target);
  return lines(
    "const at = offset ?? 0;",
    `quick: if (source instanceof DataView && endian === undefined && ${isOffset("at")}) {`,
    ...checks,
    `try {\n${store}\nreturn ${node.size};\n} catch {}\n}`,
    full,
  );
}

function bodyOf(operation: Operation, node: Node, backing: Backing, args: Arguments, scope: Scope): string {
  const { emit } = scope;
  switch (operation) {
    case "flip":
      return flip(node, args, scope);
    case "encodeInto": {
      const isQuick =
        backing === "view" && suitsBytes(node) && endianRule(node) === "fixed" && endsInNumber(node);
      return isQuick ? quickEncodeInto(node, scope) : encodeInto(node, backing, args, scope);
    }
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
      const source = openSource(node, backing, args, scope);
      if (operation === "decode" && endsInNumber(node)) {
        const copy = `return ${emit.decode(node, { ...source.site, known: "present" })};`;
        return lines(source.statements, requireBytes(source.site, String(node.size), copy));
      }
      const value = requireValue(node, source.site);
      const site = { ...value.site, known: "present" } as const;
      const work =
        operation === "decode" ? `return ${emit.decode(node, site)};` : emit.walk(node, site, "validate");
      return lines(source.statements, checkMagic(node, source.site), value.statements, work);
    }
    default: {
      const { statements, site, isPresent, length } = open(operation, node, backing, args, scope);
      const value = operation === "list" ? newList(node, site, length ?? "count") : emit.read(node, site);
      return lines(statements, `return ${isPresent ? `${isPresent} ? ${value} : undefined` : value};`);
    }
  }
}

function declareEntry(
  emit: Emitter,
  operation: Operation,
  node: Node,
  backing: SourceHint,
  variant: string,
  build: (scope: Scope) => string,
): string {
  const hint =
    nameFor(operation, node, backing === "bytes" && operation !== "encode" ? backing : undefined) + variant;
  return emit.module.declare(
    `entry ${operation} ${identityOf(node)} ${backing} ${variant}`,
    hint,
    (name) => `function ${name}(${OPERATIONS[operation].join(", ")}) {\n${functionBody(emit, build)}\n}`,
  );
}

/** The name of the function that does `operation` for `node`. */
export function entry(emit: Emitter, operation: Operation, node: Node, hint: SourceHint): string {
  const backing = backingFor(operation, node, hint);
  return declareEntry(emit, operation, node, backing, backing === "either" ? "Any" : "", (scope) => {
    const names = OPERATIONS[operation];
    const problem = obstacle(operation, node);
    if (problem) return `${runtime({ scope }, "unsupported")}(${quote(node.name)}, ${quote(problem)});`;
    if (backing !== "either") return bodyOf(operation, node, backing, argumentsOf(operation), scope);
    const [bytes, view] = (["bytes", "view"] as const).map(
      (each) => `${entry(emit, operation, node, each)}(${names.join(", ")})`,
    );
    return `return source instanceof Uint8Array ? ${bytes} : ${view};`;
  });
}

/** The name of a function that does the checks of `view` for a fixed-size `node`, and returns the memory. */
export function checkedMemory(emit: Emitter, node: Node, backing: Backing): string {
  return emit.module.declare(
    `open ${identityOf(node)} ${backing}`,
    nameFor("open", node, backing),
    (name) => {
      const body = functionBody(emit, (scope) => {
        const { statements, site } = open(
          "view",
          node,
          backing,
          { source: "source", offset: "offset" },
          scope,
        );
        return lines(statements, `return ${site.data};`);
      });
      return `function ${name}(source, offset) {\n${body}\n}`;
    },
  );
}
