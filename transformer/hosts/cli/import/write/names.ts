// The names in the output. Kaitai nests its types, and TypeScript's are side by side.
import type { EnumDef, EnumMember, TypeDef } from "../read/model.js";

/** What generated code and its users expect to find under these names. */
const GLOBALS =
  `Array ArrayBuffer BigInt Boolean Buffer DataView Date Error Function Infinity Map Math NaN Number Object
  Promise Record Set String Symbol Uint8Array`.split(/\s+/);

export function pascalCase(id: string): string {
  return id.replace(/(?:^|_+)(.?)/g, (_, letter: string) => letter.toUpperCase());
}

export function camelCase(id: string): string {
  return id.startsWith("_") ? id : id[0] + pascalCase(id).slice(1);
}

function firstFree(name: string, taken: ReadonlySet<string>): string {
  let free = name;
  for (let count = 2; taken.has(free); count++) free = `${name}${/\d$/.test(name) ? "_" : ""}${count}`;
  return free;
}

/** From the shortest to the one that has all the types around it. */
function candidatesOf({ name, outer }: TypeDef | EnumDef): string[] {
  const own = pascalCase(name);
  return [own, ...(outer ? candidatesOf(outer).map((prefix) => prefix + own) : [])];
}

/** Names each declaration. The first is the root, which keeps its name whatever else has it. */
export function nameAll<D>(
  declarations: readonly D[],
  sourceOf: (declaration: D) => TypeDef | EnumDef,
  reserved: Iterable<string>,
): Map<D, string> {
  const taken = new Set([...GLOBALS, ...reserved]);
  const bySource = new Map<TypeDef | EnumDef, string>();
  const wanted = new Map<string, number>();
  for (const source of new Set(declarations.map(sourceOf)))
    for (const name of candidatesOf(source)) wanted.set(name, (wanted.get(name) ?? 0) + 1);

  const choose = (source: TypeDef | EnumDef): string => {
    const candidates = candidatesOf(source);
    const isRootOfMain = bySource.size === 0;
    const own = candidates.find((name) => !taken.has(name) && (wanted.get(name) === 1 || !source.outer));
    return isRootOfMain ? candidates[0] : (own ?? firstFree(candidates.at(-1)!, taken));
  };
  const names = new Map<D, string>();
  for (const declaration of declarations) {
    const source = sourceOf(declaration);
    const name = bySource.has(source) ? firstFree(bySource.get(source)!, taken) : choose(source);
    if (!bySource.has(source)) bySource.set(source, name);
    names.set(declaration, name);
    taken.add(name);
  }
  return names;
}

export function nameMembers({ members }: EnumDef): Map<EnumMember, string> {
  // TypeScript takes these two for numbers.
  const taken = new Set(["Infinity", "NaN"]);
  return new Map(
    members.map((member) => {
      const name = firstFree(pascalCase(member.name), taken);
      taken.add(name);
      return [member, name];
    }),
  );
}
