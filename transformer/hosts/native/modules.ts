// A program's imports. Fetching a tree costs more than parsing it did, so those of declaration files stay where they are.
import { posix } from "node:path";
import { DECLARATION_FILE, type Modules } from "../../analyze/modules.js";
import type { Connection, Sync } from "./connection.js";

/** Finds every specifier, and some text in comments that is none. */
const SPECIFIER =
  /\b(?:from|import|require)(?=(?:[\s(]|\/\*(?:[^*]|\*(?!\/))*\*\/|\/\/.*\n)*["']([^"'\n]+))/g;

const stemOf = (path: string): string => path.replace(/(?:\.d)?\.([cm]?)[jt]s$/, "$1");

export function modulesOf(
  { api, sync }: Connection,
  program: Sync.Program,
  textOf: (path: string) => string,
): Modules {
  const { checker } = program.getProject();
  // No other file lies beside the standard library.
  const names: readonly string[] = program.getSourceFileNames();
  const first = names.at(0);
  const library =
    first && program.getSourceFileMetadata(first)?.isDefaultLibrary && `${posix.dirname(first)}/lib.`;
  const paths = library ? names.filter((name) => !name.startsWith(library)) : names;
  const byKey = new Map(paths.map((path) => [api.getCanonicalFileName(path), path]));
  const byStem = new Map(
    paths.filter((path) => DECLARATION_FILE.test(path)).map((path) => [stemOf(path), path]),
  );
  const known = new Map<string, string[]>();

  function findByText(all: readonly string[]): void {
    const open: [path: string, specifier: string][] = [];
    for (const path of all) {
      const imports: string[] = [];
      known.set(path, imports);
      for (const specifier of new Set(Array.from(textOf(path).matchAll(SPECIFIER), (match) => match[1]))) {
        const near = specifier.startsWith(".") && byStem.get(stemOf(posix.join(path, "..", specifier)));
        if (near) imports.push(near);
        else open.push([path, specifier]);
      }
    }
    const modes = [sync.ModuleKind.None, sync.ModuleKind.CommonJS, sync.ModuleKind.ESNext];
    const answers = api.batch(
      ...open.flatMap(([path, specifier]) =>
        modes.map((mode) => program.getResolvedModule.gen(path, specifier, mode)),
      ),
    );
    answers.forEach((answer, i) => {
      const [path] = open[Math.floor(i / modes.length)];
      if (!answer || !/\.[cm]?tsx?$/.test(answer.resolvedFileName)) return;
      const imported = byKey.get(api.getCanonicalFileName(answer.resolvedFileName));
      // Another file may stand in for that one, as a referenced project's source does for its output.
      if (imported) known.get(path)?.push(imported);
      else known.delete(path);
    });
  }

  function findByTree(all: readonly string[]): void {
    const specifiers = all.map((path) => program.getSourceFile(path)!.imports);
    const symbols = checker.getSymbolAtLocation(specifiers.flat());
    let start = 0;
    all.forEach((path, i) => {
      const modules = symbols.slice(start, (start += specifiers[i].length));
      known.set(
        path,
        modules.flatMap(
          (module) => module?.declarations.slice(0, 1).flatMap((each) => byKey.get(each.path) ?? []) ?? [],
        ),
      );
    });
  }

  return {
    paths,
    textOf,
    importsOf(wanted) {
      const unknown = (): string[] => wanted.filter((path) => !known.has(path));
      const declarations = unknown().filter((path) => DECLARATION_FILE.test(path));
      if (declarations.length > 0) findByText(declarations);
      if (unknown().length > 0) findByTree(unknown());
      return wanted.map((path) => known.get(path)!);
    },
  };
}
