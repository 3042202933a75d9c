// ts-loader tells webpack only of a file's direct imports, so a watch or a cache would miss a layout behind a
// re-export. It gives a transformer no way to add to them, so this reaches into ts-loader.
import type { TS } from "../../../compiler.js";
import type { Project } from "../../../project.js";
import { failure } from "../../failure.js";
import { addFileDiagnostics, isInTsLoader } from "../../internals.js";
import { refusal } from "../../refusals.js";
import { outputInputs } from "../../type-inputs.js";
import { loadedModules } from "../loaded.js";
import type { Instance } from "./instance.js";
import { rereadEdited } from "./reread.js";

interface Utilities {
  isReferencedFile?: (instance: Instance, path: string) => boolean;
}

const joined = new WeakSet<object>();
const wrapped = new WeakSet<Utilities>();
const isTracked = new WeakMap<Project, boolean>();
const reporting = new WeakSet<TS.Program>();
let emitted: { readonly project: Project; readonly file: TS.SourceFile } | undefined;

/** The webpack plugin has exactly the stale files rebuilt, so a loader that it has joined needs no more dependencies. */
export function noteJoinedLoader(getCustomTransformers: object): void {
  joined.add(getCustomTransformers);
}

/** `getCustomTransformers` is given only the first program, so later ones would not report layout errors. */
function addDiagnostics({ languageService }: Instance, project: Project): void {
  const program = languageService?.getProgram();
  if (!program || program === project.program || reporting.has(program)) return;
  reporting.add(program);
  addFileDiagnostics(project.compiler, program, (file) => project.diagnostics(file));
}

function addDependencies(instance: Instance, project: Project, file: TS.SourceFile): void {
  const key = instance.filePathKeyMapper(file.fileName);
  const direct = instance.dependencyGraph.get(key) ?? [];
  const known = new Set([file.fileName, ...direct.map((each) => each.resolvedFileName)]);
  const added = outputInputs(project, file)
    .filter((name) => !known.has(name))
    .map((name) => ({ resolvedFileName: name, originalFileName: name }));
  instance.dependencyGraph.set(key, [...direct, ...added]);
}

function afterEmit(instance: Instance, path: string): void {
  if (!emitted) return;
  const { project, file } = emitted;
  if (instance.filePathKeyMapper(path) !== instance.filePathKeyMapper(file.fileName)) return;
  emitted = undefined;
  if (joined.has(instance.loaderOptions.getCustomTransformers!)) return;
  addDependencies(instance, project, file);
  addDiagnostics(instance, project);
}

/** ts-loader makes this call before a file's emit, and again before it lists the file's dependencies. */
function wrap(utilities: Utilities): boolean {
  const original = utilities.isReferencedFile;
  if (!original || wrapped.has(utilities)) return original !== undefined;
  wrapped.add(utilities);
  return Reflect.set(utilities, "isReferencedFile", (instance: Instance, path: string) => {
    rereadEdited(instance);
    afterEmit(instance, path);
    return original(instance, path);
  });
}

/** To be called for each file that is emitted. */
export function trackInTsLoader(project: Project, file: TS.SourceFile): void {
  if (!isInTsLoader(project.program)) return;
  if (!isTracked.has(project)) {
    const copies = project.usesNocopy ? loadedModules<Utilities>("ts-loader/dist/utils.js") : [];
    if (!copies.every(wrap)) throw failure(refusal("loader-watch"));
    isTracked.set(project, copies.length > 0);
  }
  if (isTracked.get(project)) emitted = { project, file };
}
