// Adds the transformer's and the editor's entries to a config's text. They go in first, so no line needs a comma.
import { getNodeValue, type Node } from "jsonc-parser";
import { ENTRY } from "../../config.js";
import { member, parse, unusable, type ConfigFile } from "./config-file.js";
import { inheritedOption } from "./inherited.js";

type Entry = { name?: unknown; transform?: unknown; transformProgram?: unknown } | null;

const TRANSFORMER_LINE = `{ "transform": "${ENTRY}", "transformProgram": true }`;
const EDITOR_LINE = `{ "name": "nocopy" }`;
export const PLUGIN_LINES = `${TRANSFORMER_LINE}, ${EDITOR_LINE}`;

const isTransformer = (entry: Entry): boolean => entry?.transform === ENTRY;
const isEditor = (entry: Entry): boolean => entry?.name === "nocopy";

/** On one line, and in ASCII, which every encoding holds. */
function show(value: unknown): string {
  return JSON.stringify(value, undefined, 1)
    .replace(/\n */g, " ")
    .replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

function newlineOf(text: string): string {
  return /\r\n?|\n/.exec(text)?.[0] ?? "\n";
}

function insertFirst(text: string, container: Node, item: string): string {
  const start = container.offset + 1;
  const first = container.children![0] as Node | undefined;
  const gap = text.slice(start, first?.offset ?? container.offset + container.length - 1);
  const comma = first ? "," : "";
  // A comment on the line of the opening bracket stays there.
  const restOfLine = /^(?:[ \t]|\/\*(?:(?!\*\/).)*\*\/)*(?:\/\/.*)?(?=[\r\n])/.exec(gap)?.[0];
  if (restOfLine === undefined) {
    const padding = container.type === "object" ? " " : "";
    const after = gap === "" ? (first ? " " : padding) : "";
    return text.slice(0, start) + padding + item + comma + after + text.slice(start);
  }
  const indent = /[\r\n]([ \t]*)[^\r\n]*$/.exec(gap)![1];
  const step = first ? "" : (/^[ \t]+(?=")/m.exec(text)?.[0] ?? "  ");
  const at = start + restOfLine.length;
  return text.slice(0, at) + newlineOf(text) + indent + step + item + comma + text.slice(at);
}

function replace(text: string, node: Node, value: string): string {
  return text.slice(0, node.offset) + value + text.slice(node.offset + node.length);
}

function withTransformer(text: string, plugins: Node): string {
  const entry = plugins.children!.find((each) => isTransformer(getNodeValue(each) as Entry));
  if (!entry) return insertFirst(text, plugins, TRANSFORMER_LINE);
  const flag = member(entry, "transformProgram");
  return flag ? replace(text, flag, "true") : insertFirst(text, entry, `"transformProgram": true`);
}

function addToList({ path, text }: ConfigFile, plugins: Node): string {
  if (plugins.type === "null") return replace(text, plugins, `[${PLUGIN_LINES}]`);
  if (plugins.type !== "array") throw unusable(path, `its "plugins" is not an array`);
  if ((getNodeValue(plugins) as Entry[]).some(isEditor)) return withTransformer(text, plugins);
  const edited = insertFirst(text, plugins, EDITOR_LINE);
  return withTransformer(edited, member(member(parse(edited), "compilerOptions"), "plugins")!);
}

/** The config's text with both entries in force. That is the same text if they are in force already. */
export function withPlugin(config: ConfigFile): string {
  const { path, text, root } = config;
  const options = member(root, "compilerOptions");
  if (options && options.type !== "object") throw unusable(path, `its "compilerOptions" is not an object`);
  const plugins = member(options, "plugins");
  if (plugins) return addToList(config, plugins);

  // A config's own list hides its base's, so it has to repeat that.
  const inherited = [inheritedOption(config, "plugins") ?? []].flat() as Entry[];
  const ours = inherited.find(isTransformer);
  const hasEditor = inherited.some(isEditor);
  if (ours?.transformProgram === true && hasEditor) return text;
  const entries = [
    ours ? show({ ...ours, transformProgram: true }) : TRANSFORMER_LINE,
    ...(hasEditor ? [] : [EDITOR_LINE]),
    ...inherited.filter((each) => each !== ours).map(show),
  ];
  const property = `"plugins": [${entries.join(", ")}]`;
  if (options) return insertFirst(text, options, property);
  const section = `"compilerOptions": { ${property} }`;
  if (root) return insertFirst(text, root, section);
  return `${text}${/[^\r\n]$/.test(text) ? newlineOf(text) : ""}{ ${section} }${newlineOf(text)}`;
}
