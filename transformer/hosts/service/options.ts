// The compiler options for emitting one file at a time, into memory.
import type { Compiler, TS } from "../../compiler.js";

/** What a host wants a file to become. */
export interface Target {
  readonly module: "esm" | "commonjs";
  /** Whether JSX is left for the host to compile. */
  readonly keepsJsx: boolean;
}

export function serviceOptions(ts: Compiler, own: TS.CompilerOptions, target: Target): TS.CompilerOptions {
  const { ModuleKind, ModuleResolutionKind, JsxEmit } = ts;
  const needsJsx = own.jsx === undefined || own.jsx === JsxEmit.Preserve || own.jsx === JsxEmit.ReactNative;
  return {
    ...own,
    target: own.target ?? ts.ScriptTarget.ES2022,
    module: target.module === "commonjs" ? ModuleKind.CommonJS : (ModuleKind.Preserve ?? ModuleKind.ESNext),
    // The most lenient resolution: an import that the host follows and the checker does not would have no types.
    moduleResolution: ModuleResolutionKind.Bundler ?? ModuleResolutionKind.Node16,
    esModuleInterop: own.esModuleInterop ?? true,
    jsx: target.keepsJsx ? JsxEmit.Preserve : needsJsx ? JsxEmit.ReactJSX : own.jsx,
    // No const enum is inlined, so only layouts make one file's output depend on another.
    isolatedModules: true,
    preserveConstEnums: true,
    verbatimModuleSyntax: target.module === "esm" && own.verbatimModuleSyntax,
    rewriteRelativeImportExtensions: false,
    sourceMap: true,
    inlineSources: true,
    inlineSourceMap: false,
    sourceRoot: undefined,
    mapRoot: undefined,
    noEmit: false,
    noEmitOnError: false,
    emitBOM: false,
    emitDeclarationOnly: false,
    declaration: false,
    declarationMap: false,
    composite: false,
    incremental: false,
    outDir: undefined,
    outFile: undefined,
    suppressOutputPathCheck: true,
    plugins: undefined,
  };
}
