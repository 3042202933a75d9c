import type * as TS from "typescript";

export type { TS };
export type Compiler = typeof TS;

/** The host's compiler. Syntax kinds and flags differ between versions, so no module may import its own. */
export let ts: Compiler;

const copies = new WeakMap<Compiler, Compiler>();

export function useCompiler(compiler: Compiler): void {
  // The compiler's exports are getters, and a walk over a program calls them millions of times.
  if (!copies.has(compiler)) copies.set(compiler, { ...compiler });
  ts = copies.get(compiler)!;
}

/** Whether `module` is node16, nodenext or one between, under which Node's rules decide what each file is. */
export function followsNode({ ModuleKind }: Compiler, module: TS.ModuleKind | undefined): boolean {
  return module !== undefined && module >= ModuleKind.Node16 && module <= ModuleKind.NodeNext;
}

/** Whether this is TypeScript 7, for which `hosts/native/` supplies the part of the classic API that nocopy uses. */
export function isNative({ version }: Compiler): boolean {
  return Number.parseInt(version) >= 7;
}
