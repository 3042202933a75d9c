// The same declarations as one version or another compiles them.
import { cpSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { tsconfig } from "../../hosts/support/project.js";
import { createRandom, seeds } from "../../support/random.js";
import { CASES, DECLARATIONS } from "./declarations.js";
import { command, projectWith } from "./packages.js";

const TYPES = `Big Bits bool Bytes char char32 Const CStr Endian Enum f16 f32 f64 Flag Format i8 i16 i24 i32 i48 i64
  i128 LayoutOptions List Little NoCopy NonZero Option Pad Ref SignedBits Str u8 u16 u24 u32 u48 u64 u128
  VarZeroVec Wrapping`;
const LAYOUTS_PER_SEED = 6;

function moduleOf(declarations, cases) {
  const entries = cases.map(([type]) => `[${JSON.stringify(type)}, layout<${type}>()]`);
  return `import { layout } from "nocopy";
    import type { ${TYPES.split(/\s+/).join(", ")} } from "nocopy";
    export * as main from "nocopy";
    export * as collections from "nocopy/collections";
    ${declarations}
    export const layouts = new Map<string, unknown>([${entries.join(",\n")}]);`;
}

/** Groups of declarations and values. The random ones come from the release's own generator, so it knows them. */
export async function groupsFor(released) {
  const generator = pathToFileURL(join(released, "tests/properties/reference.js"));
  const { createTypes } = await import(generator.href);
  const random = seeds(6).map((seed) => {
    const { struct, declarations } = createTypes(createRandom(seed), { variable: seed % 2 === 0 });
    const types = Array.from({ length: LAYOUTS_PER_SEED }, () => struct(3));
    const cases = types.map(({ ts, sample }) => [ts, sample(), sample(), sample()]);
    return { name: `seed-${seed}`, declarations: declarations.join("\n"), cases };
  });
  return [{ name: "listed", declarations: DECLARATIONS, cases: CASES }, ...random];
}

/** Gives the folder of the modules that the package in `folder` compiles. */
export function compileGroups(folder, groups) {
  const project = projectWith(folder, { "tsconfig.json": tsconfig() });
  for (const { name, declarations, cases } of groups) {
    project.write({ [`src/${name}.ts`]: moduleOf(declarations, cases) });
  }
  command(folder, project, "build");
  return project.path("dist");
}

/**
 * For each group's name: its `layouts` by type, and the `main` and `collections` entries that they run on. Each
 * call has a runtime to itself, since a runtime hands out the first layout of each identity again.
 */
export async function loadGroups(compiled, folder, groups) {
  const project = projectWith(folder, {});
  cpSync(compiled, project.path("dist"), { recursive: true });
  const load = async ({ name }) => [name, await import(pathToFileURL(project.path(`dist/${name}.js`)).href)];
  return Object.fromEntries(await Promise.all(groups.map(load)));
}
