import { identityOf } from "../../layout/identity.js";
import type { ListNode, Node } from "../../layout/model.js";
import { hasVariableItems } from "../blame.js";
import { nameFor, outline, statement } from "../outline.js";
import { fromJson } from "../scalars.js";
import { functionBody, runtime, shift, type Backing, type Emitter, type Kind, type Site } from "../site.js";
import { staged } from "../staging.js";
import { distance, lines, pathToItem, plus, times } from "../text.js";
import { numbersOf } from "../typed-arrays.js";
import { writeInPlace } from "../write.js";

const UNROLLED_ITEMS = 8;
// A walk over so few items is quicker than asking where an earlier one stopped.
const FEW_ITEMS = 16;
// In more bytes than this, a count that they cannot hold is refused with no search for the item that is cut.
const QUICKLY_WALKED = 65536;

/** The site of a fixed-size item. */
export function itemSite(item: Node, site: Site, index: string): Site {
  return { ...shift(site, times(index, item.minSize)), path: pathToItem(site.path, index), count: undefined };
}

/** An expression for the runtime's `Items`: how a `List` reads and writes this item. */
export function itemsOf(emit: Emitter, item: Node, backing: Backing): string {
  const method = (name: string, build: (site: Site) => string, extra = ""): string => {
    const path = pathToItem("path", "index");
    const body = functionBody(emit, (scope) =>
      build({ scope, backing, data: "data", at: "at", end: "end", little: "little", path }),
    );
    return `${name}(data, at, end, little, path, index${extra}) {\n${body}\n},`;
  };
  return emit.module.lazy(`items ${identityOf(item)} ${backing}`, `${nameFor("", item, backing)}Items`, () =>
    lines(
      `{\nid: "${backing === "view" ? identityOf(item) : ""}", size: ${item.size ?? 0},${numbersOf(item)}`,
      method("read", (site) => `return ${emit.read(item, site)};`),
      method("write", (site) => writeInPlace(item, "value", site), ", value"),
      item.size === undefined && method("measure", (site) => `return ${emit.measure(item, site)};`),
      "}",
    ),
  );
}

/** An expression for a `List` of `count` items. Variable-size items need no count: they end at `site.end`. */
export function newList(item: Node, site: Site, count: string): string {
  const start = `${itemsOf(site.scope.emit, item, site.backing)}, ${site.data}, ${site.at}`;
  if (item.size !== undefined)
    return `${runtime(site, "list")}(${start}, ${count}, ${site.little}, ${site.path})`;
  return `${runtime(site, "variableList")}(${start}, ${site.end}, ${count}, ${site.little}, ${site.path})`;
}

export function lengthOf({ item, length }: ListNode, site: Site): string {
  if (length !== undefined || item.size === undefined) return String(length);
  return `(${distance(site.at, site.end)} / ${item.size})`;
}

/** A loop over the items, which have been measured. Empty where `each` has nothing to do. */
function forEachItem(node: ListNode, site: Site, each: (site: Site, index: string) => string): string {
  const { item } = node;
  const index = site.scope.name("i");
  if (item.size !== undefined) {
    const body = each(itemSite(item, site, index), index);
    return body && `for (let ${index} = 0; ${index} < ${lengthOf(node, site)}; ${index}++) {\n${body}\n}`;
  }
  const [at, end] = [site.scope.name("at"), site.scope.name("end")];
  const place = { ...site, at, path: pathToItem(site.path, index) };
  const body = each({ ...place, end }, index);
  return (
    body &&
    lines(
      `for (let ${index} = 0, ${at} = ${site.at}, ${end}; ${at} < ${site.end}; ${index}++, ${at} = ${end}) {`,
      `${end} = ${site.scope.emit.measure(item, place)};`,
      `if (${end} > ${site.end}) ${runtime(site, "short")}(${place.path}, ${at}, ${end} - ${at}, ${site.end});`,
      body,
      "}",
    )
  );
}

/** Statements that walk over variable-size items. `whenCut` has the index `i`, its start `at` and its end `next`. */
function walkItems(item: Node, site: Site, isCounted: boolean, whenCut: (item: Site) => string): string {
  const place = { ...site, path: pathToItem(site.path, "i") };
  return lines(
    `for (; ${isCounted ? "i < count" : "at < end"}; i++) {`,
    `const next = ${site.scope.emit.measure(item, place)};`,
    `if (next > end) {\n${whenCut(place)}\n}`,
    "at = next;\n}",
  );
}

/** Where `count` items end, or a lower bound past the source's end. */
export function measureItems(node: ListNode, site: Site, count: string | undefined): string {
  const { item } = node;
  if (item.size !== undefined) {
    if (count === undefined && item.size === 1) return site.end;
    return plus(
      site.at,
      times(count ?? `Math.ceil(${distance(site.at, site.end)} / ${item.size})`, item.size),
    );
  }
  const isCounted = count !== undefined;
  const measure = (inner: Site): string => {
    const least = plus("at", times("count", item.minSize));
    const resume = `${runtime(inner, "resume")}("${identityOf(item)}", data, at, end, ${isCounted ? "count" : -1}, ${inner.little})`;
    const hasLists = hasVariableItems(item);
    const isLong = `${isCounted ? "count" : "end - at"} > ${hasLists ? 1 : FEW_ITEMS}`;
    const save = "progress?.save(i, at - start);";
    const bound = isCounted ? plus("next", times("(count - i - 1)", item.minSize)) : "next";
    return lines(
      isCounted && `if (${least} > end) return ${least};`,
      `const start = at, progress = ${isLong} ? ${resume} : undefined;`,
      "let i = 0;\nif (progress) i = progress.index, at += progress.size;",
      walkItems(item, inner, isCounted, () => lines(save, `return ${bound};`)),
      save,
      "return at;",
    );
  };
  return outline("measure", node, site, measure, isCounted ? { count } : {});
}

/** A statement that throws with the name of the variable-size item that is cut short. */
export function blameItems(node: ListNode, site: Site, count: string | undefined): string {
  const { item } = node;
  const isCounted = count !== undefined;
  const blame = (inner: Site): string =>
    lines(
      isCounted && `if (end - at > ${QUICKLY_WALKED} && ${times("count", item.minSize)} > end - at) return;`,
      "let i = 0;",
      walkItems(item, inner, isCounted, (place) =>
        lines(
          inner.scope.emit.blame(item, place),
          `${runtime(inner, "short")}(${place.path}, at, next - at, end, true);`,
        ),
      ),
    );
  return statement(outline("blame", node, site, blame, isCounted ? { count } : {}));
}

function isUnrolled(node: ListNode): boolean {
  return node.size !== undefined && node.weight <= UNROLLED_ITEMS;
}

function indicesOf(node: ListNode): string[] {
  return Array.from({ length: node.length ?? 0 }, (_, index) => String(index));
}

function countOf(node: ListNode, value: string, site: Site): string {
  return `${runtime(site, "count")}(${value}, ${node.length}, ${site.path})`;
}

export const list: Kind<ListNode> = {
  read: (node, site) => newList(node.item, site, lengthOf(node, site)),

  decode(node, site) {
    const { emit } = site.scope;
    if (isUnrolled(node)) {
      return `[${indicesOf(node)
        .map((i) => emit.decode(node.item, itemSite(node.item, site, i)))
        .join(", ")}]`;
    }
    return outline("decode", node, site, (inner) =>
      lines(
        "const items = [];",
        forEachItem(node, inner, (item) => `items.push(${emit.decode(node.item, item)});`),
        "return items;",
      ),
    );
  },

  prepare(node, value, site, checks) {
    const { emit } = site.scope;
    if (!isUnrolled(node)) {
      const prepared = staged(emit.stage(node, value, site), node.size, site, checks);
      return {
        ...prepared,
        count: node.item.size ? `${prepared.size} / ${node.item.size}` : `${value}.length`,
      };
    }
    checks.push(
      `if (typeof ${value} !== "object" || ${value}?.length !== ${node.length}) ${countOf(node, value, site)};`,
    );
    const items = indicesOf(node).map((index) => {
      const item = site.scope.name("item");
      checks.push(`const ${item} = ${fromJson(node.item, `${value}[${index}]`, site)};`);
      return emit.prepare(node.item, item, itemSite(node.item, site, index), checks);
    });
    return {
      size: String(node.size),
      commit: (target) => lines(...items.map((item, i) => item.commit(shift(target, i * node.item.minSize)))),
    };
  },

  stage(node, site) {
    const { item } = node;
    const { emit } = site.scope;
    const place = { ...site, path: pathToItem(site.path, "i") };
    const loop = (body: string): string =>
      `for (let i = 0; i < count; i++) {\nconst item = ${fromJson(item, "value[i]", site)};\n${body}\n}`;
    const count = `const count = ${countOf(node, "value", site)};`;
    if (item.size === undefined) {
      const encode = loop(`parts.push(${emit.stage(item, "item", place)});`);
      return lines(count, "const parts = [];", encode, `return ${runtime(site, "concat")}(parts);`);
    }
    const checks: string[] = [];
    const prepared = emit.prepare(item, "item", place, checks);
    const store = prepared.commit({
      backing: "bytes",
      data: "data",
      at: times("i", item.size),
      known: "zero",
    });
    const allocate = `const data = new Uint8Array(${times("count", item.size)});`;
    return lines(count, allocate, loop(lines(...checks, store)), "return data;");
  },

  measure: (node, site) => measureItems(node, site, node.length?.toString()),

  blame: (node, site) => blameItems(node, site, node.length?.toString()),

  walk: (node, site, pass) =>
    statement(
      outline(pass, node, site, (inner) =>
        forEachItem(node, inner, (item) => inner.scope.emit.walk(node.item, item, pass)),
      ),
    ),
};
