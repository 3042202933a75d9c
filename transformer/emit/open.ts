// The checks that start each function. A local view and a generated entry point run the very same ones.
import type { Node } from "../layout/model.js";
import { endianRule } from "../layout/queries.js";
import { probe } from "./numbers.js";
import { blameField } from "./segments.js";
import { enter, runtime, type Backing, type Scope, type Site } from "./site.js";
import { isNumeral, lines, plus, quote } from "./text.js";

export const OPENERS = ["view", "tryView", "viewExact", "viewSuffix", "list", "alloc"] as const;
export type Opener = (typeof OPENERS)[number];

/** Variables or literals. One that is absent was not passed. */
export interface Arguments {
  readonly source?: string;
  readonly offset?: string;
  readonly count?: string;
  readonly endian?: string;
}

export interface Opened {
  readonly statements: string;
  readonly site: Site;
  /** From `tryView`: whether the bytes are there. */
  readonly isPresent?: string;
  /** From `list`, for fixed-size items: how many. */
  readonly length?: string;
}

/** Statements that check the byte order, and whether it is little-endian. */
export function openOrder(
  node: Node,
  endian: string | undefined,
  scope: Scope,
): [statements: string, little: string] {
  const rule = endianRule(node);
  const name = quote(node.name);
  if (rule === "fixed") {
    return [
      endian ? `if (${endian} !== undefined) ${runtime({ scope }, "refuseEndian")}(${name});` : "",
      "false",
    ];
  }
  if (endian === '"little"' || endian === '"big"') return ["", String(endian === '"little"')];
  const little = scope.name("little");
  if (rule === "any" && !endian) return [`const ${little} = ${scope.native};`, little];
  const other = `${runtime({ scope }, "isLittle")}(${endian}${rule === "any" ? ' ?? "native"' : ""}, ${name})`;
  return [`const ${little} = ${endian} === "little" || ${endian} !== "big" && ${other};`, little];
}

/** Takes up the arguments, and checks all but the bounds. A source's static type is only a hint. */
export function openSource(node: Node, backing: Backing, args: Arguments, scope: Scope): Opened {
  const { source, offset = "0" } = args;
  const [order, little] = openOrder(node, args.endian, scope);
  const data = scope.name("data");
  const at = isNumeral(offset) ? offset : scope.name("at");
  const [type, convert] = backing === "view" ? ["DataView", "dataView"] : ["Uint8Array", "bytes"];
  const memory = `${data} = ${source} instanceof ${type} ? ${source} : ${runtime({ scope }, convert)}(${source})`;
  const end = `${data}.${backing === "view" ? "byteLength" : "length"}`;
  return {
    statements: lines(order, `const ${memory}${at === offset ? "" : `, ${at} = ${offset} ?? 0`};`),
    site: { scope, backing, data, at, end, little, path: quote(node.name) },
  };
}

/** A quick test that a value is a whole number below 2^32, unless it is a literal. */
export function isOffset(at: string): string | undefined {
  return isNumeral(at) ? undefined : `typeof ${at} === "number" && ${at} >>> 0 === ${at}`;
}

/**
 * A quick test of the bounds, and the runtime's full one where that fails. Through a DataView the test is a read of
 * the last byte, as older engines do not inline `byteLength`; `work` that touches that byte can take its place.
 */
export function requireBytes(site: Site, size: string, work?: string): string {
  const full = `${runtime(site, "require")}(${site.data}, ${site.at}, ${size}, ${site.path});`;
  const offsetIsGood = isOffset(site.at);
  if (site.backing === "bytes" || size === "0" || !isNumeral(size)) {
    const tests = [offsetIsGood, `${plus(site.at, size)} <= ${site.end}`].filter(Boolean);
    return lines(`if (!(${tests.join(" && ")})) ${full}`, work);
  }
  return lines(
    offsetIsGood && `if (!(${offsetIsGood})) ${full}`,
    work
      ? `try {\n${work}\n} catch (error) {\n${full}\nthrow error;\n}`
      : `try { ${probe(site, size)}; } catch { ${full} }`,
  );
}

/** Checks the offset, then finds where the value ends: past the source's end, if it is cut short. */
export function measureAt(node: Node, site: Site): [statements: string, end: string] {
  const offsetIsGood = isOffset(site.at);
  const check =
    offsetIsGood &&
    `if (!(${offsetIsGood})) ${runtime(site, "whole")}(${site.path}, "the offset", ${site.at});`;
  if (node.size !== undefined) return [lines(check), plus(site.at, node.size)];
  const end = site.scope.name("end");
  const least = plus(site.at, node.minSize);
  return [
    lines(
      check,
      `const ${end} = ${site.at} > ${site.end} ? ${least} : ${site.scope.emit.measure(node, site)};`,
    ),
    end,
  ];
}

/** Checks that the whole value is there. */
export function requireValue(node: Node, site: Site): Opened {
  if (node.size !== undefined) return { statements: requireBytes(site, String(node.size)), site };
  const [measure, end] = measureAt(node, site);
  const [inner, innerSite] = enter(node, site);
  const part = "segments" in inner ? blameField(inner, innerSite) : site.scope.emit.blame(node, site);
  const blame = part && `if (${site.at} <= ${site.end}) ${part}`;
  const short = `${runtime(site, "short")}(${site.path}, ${site.at}, ${end} - ${site.at}, ${site.end}, true);`;
  return {
    statements: lines(measure, `if (${end} > ${site.end}) {`, blame, short, "}"),
    site: { ...site, end },
  };
}

function allocate(node: Node, backing: Backing, args: Arguments, scope: Scope): Opened {
  const [order, little] = openOrder(node, args.endian, scope);
  const data = scope.name("data");
  const site: Site = { scope, backing, data, at: "0", end: "0", little, path: quote(node.name) };
  const memory =
    backing === "view" ? `new DataView(new ArrayBuffer(${node.size}))` : `new Uint8Array(${node.size})`;
  return {
    statements: lines(order, `const ${data} = ${memory};`, scope.emit.walk(node, site, "fill")),
    site,
  };
}

function checkBounds(opener: Exclude<Opener, "alloc">, node: Node, site: Site, args: Arguments): Opened {
  switch (opener) {
    case "view":
      return requireValue(node, site);
    case "tryView": {
      const [statements, end] = measureAt(node, site);
      return { statements, site: { ...site, end }, isPresent: `${end} <= ${site.end}` };
    }
    case "viewExact": {
      const value = requireValue(node, site);
      const size = node.size ?? value.site.end;
      const exact = `if (${size} !== ${site.end}) ${runtime(site, "surplus")}(${site.path}, ${size}, ${site.end});`;
      return { ...value, statements: lines(value.statements, exact) };
    }
    case "viewSuffix": {
      const at = site.scope.name("start");
      const start = `const ${at} = ${site.end} - ${node.size};`;
      return { statements: lines(requireValue(node, site).statements, start), site: { ...site, at } };
    }
    case "list": {
      const path = quote(`List<${node.name}>`);
      const length = site.scope.name("length");
      const count = node.size === undefined ? `${args.count} ?? 0` : args.count;
      const checked = `${runtime(site, "listLength")}(${site.data}, ${site.at}, ${count}, ${node.minSize}, ${path})`;
      if (node.size === undefined) return { statements: `${checked};`, site: { ...site, path } };
      return { statements: `const ${length} = ${checked};`, site: { ...site, path }, length };
    }
  }
}

export function open(opener: Opener, node: Node, backing: Backing, args: Arguments, scope: Scope): Opened {
  if (opener === "alloc") return allocate(node, backing, args, scope);
  const source = openSource(node, backing, args, scope);
  const checked = checkBounds(opener, node, source.site, args);
  return { ...checked, statements: lines(source.statements, checked.statements) };
}
