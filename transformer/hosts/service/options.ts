// The compiler options for emitting one file at a time, into memory.
import { isNative, type Compiler, type TS } from "../../compiler.js";

/** Whether a condition of package.json holds in the host. Where it has no view, `customConditions` decides. */
export type Conditions = (name: string) => boolean | undefined;

/** What a host wants a file to become. */
export interface Target {
  readonly module: "esm" | "commonjs";
  /** Whether JSX is left for the host to compile. */
  readonly keepsJsx: boolean;
  /** Whether the host compiles what it is given as TypeScript. */
  readonly keepsTypes?: boolean;
  /** With none, they are the compiler's. */
  readonly conditions?: Conditions;
}

/** Type errors are not reported here, so what `lib` leaves out would silently be `any`. */
function librariesOf(ts: Compiler, { lib, noLib }: TS.CompilerOptions): string[] | undefined {
  if (noLib) return lib;
  if (lib) return [...lib, "lib.esnext.d.ts"];
  // TypeScript 7 takes only the names that a config can give.
  return isNative(ts) ? ["lib.esnext.d.ts", "lib.dom.d.ts"] : ["lib.esnext.full.d.ts"];
}

export function serviceOptions(ts: Compiler, own: TS.CompilerOptions, target: Target): TS.CompilerOptions {
  const { ModuleKind, ModuleResolutionKind, JsxEmit } = ts;
  const needsJsx = own.jsx === undefined || own.jsx === JsxEmit.Preserve || own.jsx === JsxEmit.ReactNative;
  return {
    ...own,
    target: own.target ?? ts.ScriptTarget.ES2022,
    lib: librariesOf(ts, own),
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
