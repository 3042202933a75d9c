// When a watching Jest runs tests in its own process, it keeps each file's output until that file is edited.
import { existsSync, readFileSync } from "node:fs";
import { failure } from "../../failure.js";
import { refusal } from "../../refusals.js";
import { isWatched } from "../../type-inputs.js";
import { compilers, entries, type JestCompiler, type Stamper } from "./insides.js";

/** Shows ts-jest the edits, as it never reads again a file that holds only types. Gives a file that they made stale. */
function staleFile(compiler: JestCompiler, stamper: Stamper): string | undefined {
  const before = compiler._languageService?.getProgram();
  if (!before) return undefined;
  const files = before.getSourceFiles().filter(({ fileName }) => isWatched(fileName) && existsSync(fileName));
  const texts = new Map(files.map((file) => [file, readFileSync(file.fileName, "utf8")]));
  const kept = files.filter((file) => texts.get(file) === file.text);
  if (kept.length === files.length) return undefined;
  const stamps = kept.map((file) => stamper(before, file));
  for (const [file, text] of texts)
    if (text !== file.text) compiler._updateMemoryCache?.(text, file.fileName);
  const after = compiler._languageService!.getProgram()!;
  return kept.find(({ fileName }, i) => {
    const file = after.getSourceFile(fileName);
    return file && stamper(after, file) !== stamps[i];
  })?.fileName;
}

/** Jest asks for a new transformer before each test file. Its workers are new in each run, and get no flags. */
export function refuseStaleWatch(stamper: Stamper): void {
  if (!process.argv.some((arg) => /^--watch(?:All|-all)?(?:=true)?$/.test(arg))) return;
  let stale: string | undefined;
  for (const entry of entries()) {
    const original = entry.createTransformer;
    entry.createTransformer = (...args) => {
      for (const compiler of compilers()) stale ??= staleFile(compiler, stamper);
      if (stale) throw failure(refusal("jest-watch", stale));
      return original.apply(entry, args);
    };
  }
}
