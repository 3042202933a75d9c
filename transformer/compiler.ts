import type * as TS from "typescript";

export type { TS };
export type Compiler = typeof TS;

/** The host's compiler. Syntax kinds and flags differ between versions, so no module may import its own. */
export let ts: Compiler;

export function useCompiler(compiler: Compiler): void {
  ts = compiler;
}
