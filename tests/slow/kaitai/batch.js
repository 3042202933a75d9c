// Tries many descriptions on random inputs, with one run of the compiler.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { stringify } from "yaml";
import { createInput } from "./descriptions.js";
import { compileModules, importDescription } from "./imported.js";
import { kaitaiReader } from "./oracle.js";
import { tryInput } from "./trial.js";

const [CANDIDATES, READ, REJECTED] = [200, 25, 10];

const folder = mkdtempSync(join(tmpdir(), "nocopy-kaitai-"));
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));

async function prepare(files) {
  const sources = files.map((file) => stringify(file, { aliasDuplicateObjects: false, lineWidth: 0 }));
  const paths = files.map(({ meta }) => join(folder, `${meta.id}.ksy`));
  paths.forEach((path, i) => writeFileSync(path, sources[i]));
  const { text, isLeftOut, refusal } = importDescription(paths[0]);
  if (refusal) return { skipped: "refused", refusal };
  try {
    return {
      source: sources.join("---\n"),
      text,
      read: await kaitaiReader(paths[0], { isLeftOut, steps: 5000 }),
    };
  } catch (error) {
    return { skipped: "refused by Kaitai", refusal: String(error) };
  }
}

/** Most random inputs fail early, so Kaitai picks out those that do not. */
function inputsFor(read, random) {
  const candidates = Array.from({ length: CANDIDATES }, () => createInput(random));
  const all = candidates.map((bytes) => ({ bytes, theirs: read(bytes) }));
  return [
    ...all.filter(({ theirs }) => !theirs.error).slice(0, READ),
    ...all.filter(({ theirs }) => theirs.error).slice(0, REJECTED),
  ];
}

/** Each description is a list of files. Gives the first fault of each, and counts of all that went well. */
export async function tryDescriptions(descriptions, random) {
  const [faults, counts, imported] = [[], {}, []];
  const count = (more) =>
    Object.entries(more).forEach(([name, n]) => (counts[name] = (counts[name] ?? 0) + n));
  for (const files of descriptions) {
    const prepared = await prepare(files);
    count({ [prepared.skipped ?? "imported"]: 1 });
    if (!prepared.skipped) imported.push(prepared);
  }
  const modules = await compileModules(imported.map(({ text }) => text));
  imported.forEach(({ source, text, read }, i) => {
    const { diagnostics, layout } = modules[i];
    if (!layout) return faults.push({ problem: diagnostics.join("\n"), source, text });
    for (const { bytes, theirs } of inputsFor(read, random)) {
      try {
        count(tryInput(layout, bytes, theirs, { isEncodable: !/\bAt</.test(text) }));
      } catch (error) {
        return faults.push({ problem: `${error.message}\nInput: [${bytes}]`, source, text });
      }
    }
  });
  return { faults, counts };
}
