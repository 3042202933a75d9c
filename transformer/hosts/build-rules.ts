// What `nocopy build` does as tsc does, on any compiler.
import type { TS } from "../compiler.js";

/** The options that only `--build` takes. */
export const BUILD_ONLY = ["verbose", "dry", "force", "clean", "stopBuildOnErrors"];

/** Such a config has nothing else to build. */
export function onlyListsProjects(config: {
  readonly fileNames: readonly string[];
  readonly projectReferences?: readonly unknown[];
}): boolean {
  return config.fileNames.length === 0 && !!config.projectReferences?.length;
}

type Stages<D> = Record<"syntax" | "options" | "types" | "declarations", () => readonly D[]>;

/** A later stage is checked only if the earlier ones pass. An emit reports on declarations itself. */
export function checkInStages<D>(
  { noEmit, declaration, composite }: TS.CompilerOptions,
  { syntax, options, types, declarations }: Stages<D>,
): readonly D[] {
  const stages = [syntax, options, types, ...(noEmit && (declaration || composite) ? [declarations] : [])];
  return stages.reduce<readonly D[]>((found, stage) => (found.length > 0 ? found : stage()), []);
}
