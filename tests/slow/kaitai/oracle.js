// Reads bytes with the parser that Kaitai's own compiler generates.
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { parse } from "yaml";
import { compiler, KaitaiStream, mended, startReading, step } from "./mended.js";

function load(files, name, loaded = new Map()) {
  if (name.endsWith("KaitaiStream")) return KaitaiStream;
  if (!loaded.has(name)) {
    loaded.set(name, {});
    const text = mended(files[`${name}.js`]);
    const requireSibling = (path) => load(files, path.replace("./", ""), loaded);
    new Function("exports", "require", "step", text)(loaded.get(name), requireSibling, step);
  }
  return loaded.get(name);
}

const members = new WeakMap();

/** The fields, absent ones too, and the `pos` instances. Only the generated code lists them. */
function membersOf(prototype) {
  if (!members.has(prototype)) {
    const code = [prototype._read, prototype._readLE].join();
    const fields = Array.from(code.matchAll(/this\.([a-z]\w*) = /g), (match) => match[1]);
    const instances = Object.entries(Object.getOwnPropertyDescriptors(prototype))
      .filter(([, { get }]) => String(get).includes(".seek("))
      .map(([name]) => name);
    members.set(prototype, [...new Set([...fields, ...instances])]);
  }
  return members.get(prototype);
}

function snapshot(value, isLeftOut) {
  step();
  if (Array.isArray(value)) return value.map((item) => snapshot(item, isLeftOut));
  if (!value?._io) return value;
  const names = membersOf(Object.getPrototypeOf(value)).filter(
    (name) => !isLeftOut(value.constructor.name, name),
  );
  return Object.fromEntries(names.map((name) => [name, snapshot(value[name], isLeftOut)]));
}

/**
 * Gives a function from bytes to `{ value }` or `{ error }`. With a value come the `leniencies`: what Kaitai let pass
 * on the way. `isLeftOut(type, instance)` names the instances that are not to be read.
 */
export async function kaitaiReader(path, { folders = [], isLeftOut, steps }) {
  const yamlAt = (file) => parse(readFileSync(file, "utf8"));
  const importer = {
    importYaml: async (name, mode) =>
      yamlAt(join(mode === "abs" ? folders[0] : dirname(path), `${name}.ksy`)),
  };
  const description = yamlAt(path);
  const files = await compiler.compile("javascript", description, importer, false);
  const wanted = `${description.meta.id.replaceAll("_", "")}.js`;
  const name = Object.keys(files)
    .find((file) => file.toLowerCase() === wanted)
    .slice(0, -3);
  const Root = load(files, name)[name];
  return (bytes) => {
    const leniencies = startReading(steps);
    try {
      const stream = new KaitaiStream(Uint8Array.from(bytes).buffer);
      return { value: snapshot(new Root(stream), isLeftOut), leniencies };
    } catch (error) {
      return { error };
    }
  };
}
