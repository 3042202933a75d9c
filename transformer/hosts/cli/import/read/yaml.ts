// Reads a YAML file into a tree whose scalars are all text. What `010` or `no` means then depends on where it stands,
// and not on a version of YAML.
import { isUtf8 } from "node:buffer";
import { readFileSync, statSync } from "node:fs";
import { isAlias, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument } from "yaml";
import { decodeText } from "../../../read-text.js";
import { limits, refuse, type Position } from "../refusal.js";

export interface Scalar {
  readonly at: Position;
  readonly text: string;
}

export interface Entry {
  readonly key: Scalar;
  readonly value: Tree;
}

export type Tree =
  | Scalar
  | { readonly at: Position; readonly items: readonly Tree[] }
  | { readonly at: Position; readonly entries: readonly Entry[] };

function readSource(file: string): string {
  const stats = statSync(file, { throwIfNoEntry: false });
  if (!stats?.isFile()) refuse(stats ? `${file} is not a file` : `${file} does not exist`);
  if (stats.size > limits.fileBytes)
    refuse(`${file} has ${stats.size} bytes, and the limit is ${limits.fileBytes}`);
  const bytes = readFileSync(file);
  const isSound = bytes[0] >= 0xfe ? bytes.length % 2 === 0 : isUtf8(bytes);
  const text = decodeText(bytes).replace(/\r\n?/g, "\n");
  const fault = text.search(isSound ? /\0|\p{Surrogate}/u : /\0|\uFFFD|$/);
  if (fault >= 0) {
    const line = text.slice(0, fault).split("\n").length;
    refuse("this is neither UTF-8 nor UTF-16 with a byte order mark: save the file as UTF-8", { file, line });
  }
  return text;
}

export function readYaml(file: string): Tree {
  const lineCounter = new LineCounter();
  // The library's own test for repeated keys takes quadratic time.
  const options = { schema: "failsafe", uniqueKeys: false, prettyErrors: false, lineCounter };
  const document = parseDocument(readSource(file), options);
  const positionOf = (offset: number): Position => ({ file, line: lineCounter.linePos(offset).line });
  const tooDeep = `the YAML is nested more than ${limits.nesting} levels deep`;
  for (const { code, message, pos } of document.errors)
    refuse(code === "RESOURCE_EXHAUSTION" ? tooDeep : `bad YAML: ${message}`, positionOf(pos[0]));

  const anchors = new Map<string, [tree: Tree, values: number, height: number]>();
  let values = 0;
  let deepest = 0;

  const entriesOf = (
    pairs: readonly { key: unknown; value: unknown }[],
    at: Position,
    depth: number,
  ): Entry[] => {
    const keys = new Set<string>();
    return pairs.map((pair) => {
      const key = convert(pair.key, at, depth);
      if (!("text" in key)) return refuse("a key has to be text: put it in quotes", key.at);
      if (keys.has(key.text)) refuse(`the key '${key.text}' is there twice`, key.at);
      keys.add(key.text);
      return { key, value: convert(pair.value, key.at, depth) };
    });
  };

  const count = (more: number, depth: number, at: Position): void => {
    deepest = Math.max(deepest, depth);
    if (depth > limits.nesting) refuse(tooDeep, at);
    if ((values += more) > limits.yamlValues)
      refuse(`the YAML has more than ${limits.yamlValues} values, with its aliases expanded`, at);
  };

  const convert = (node: unknown, around: Position, depth: number): Tree => {
    const at = isNode(node) && node.range ? positionOf(node.range[0]) : around;
    if (isAlias(node)) {
      const [tree, size, height] =
        anchors.get(node.source) ?? refuse(`the alias *${node.source} names no finished anchor`, at);
      count(size, depth + height, at);
      return tree;
    }
    const [valuesBefore, deepestBefore] = [values, deepest];
    deepest = 0;
    count(1, depth, at);
    let tree: Tree = { at, text: isScalar(node) ? (node.source ?? "") : "" };
    if (isSeq(node)) tree = { at, items: node.items.map((item) => convert(item, at, depth + 1)) };
    if (isMap(node)) tree = { at, entries: entriesOf(node.items, at, depth + 1) };
    if (isNode(node) && node.anchor) anchors.set(node.anchor, [tree, values - valuesBefore, deepest - depth]);
    deepest = Math.max(deepest, deepestBefore);
    return tree;
  };

  return convert(document.contents, { file, line: 1 }, 0);
}

export function scalarOf(tree: Tree, what: string): Scalar {
  return "text" in tree ? tree : refuse(`${what} has to be a single value`, tree.at);
}

function isBlank(tree: Tree): boolean {
  return "text" in tree && tree.text === "";
}

export function itemsOf(tree: Tree | undefined, what: string): readonly Tree[] {
  if (!tree || isBlank(tree)) return [];
  return "items" in tree ? tree.items : refuse(`${what} has to be a list`, tree.at);
}

export function entriesOf(tree: Tree | undefined, what: string): readonly Entry[] {
  if (!tree || isBlank(tree)) return [];
  return "entries" in tree ? tree.entries : refuse(`${what} has to be a map`, tree.at);
}

/** A map with only the `known` keys, and any that start with a dash, which belong to other tools. */
export function recordOf<K extends string>(
  tree: Tree | undefined,
  what: string,
  known: readonly K[],
): Partial<Record<K, Tree>> {
  const record: Partial<Record<K, Tree>> = {};
  for (const { key, value } of entriesOf(tree, what)) {
    if (known.includes(key.text as K)) record[key.text as K] = value;
    else if (!key.text.startsWith("-")) refuse(`${what} has the unknown key '${key.text}'`, key.at);
  }
  return record;
}
