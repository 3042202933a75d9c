// The part of the classic compiler's API that the analysis and the rewriter use, made from TypeScript 7's own.
import { dirname } from "node:path";
import type { Compiler, TS } from "../../compiler.js";
import type { Ast, Connection, Reader, Sync } from "./connection.js";
import { toNative, type AnyDiagnostic } from "./diagnostics.js";
import { createFactory } from "./tree/factory.js";
import { asMade, originalOf } from "./tree/nodes.js";
import { print } from "./tree/print.js";
import { createContext, visitEachChild } from "./tree/visit.js";

/** Those that are no part of the syntax. */
const ENUMS = [
  "TypeFlags",
  "ObjectFlags",
  "ElementFlags",
  "SymbolFlags",
  "EmitFlags",
  "ModuleKind",
  "ModuleResolutionKind",
  "JsxEmit",
  "DiagnosticCategory",
] as const;

export function compilerOf(connection: Connection): Compiler {
  const { ast, sync, api, version } = connection;
  // Only templates are parsed this way, and there are few of them.
  const parsed = new Map<string, Ast.SourceFile>();

  const members: Partial<Record<keyof Compiler, unknown>> = {
    ...ast,
    ...Object.fromEntries(ENUMS.map((name) => [name, sync[name]])),
    version,

    isAccessor: ast.isAccessorDeclaration,
    isClassLike: ast.isClassLikeDeclaration,
    isMethodSignature: ast.isMethodSignatureDeclaration,
    isParameter: ast.isParameterDeclaration,
    isPropertySignature: ast.isPropertySignatureDeclaration,
    isStringLiteralLike: ast.isStringLiteralLikeNode,
    // A hole in `const [, b] = …` is an element with no name.
    isOmittedExpression: (node: Ast.Node) =>
      ast.isOmittedExpression(node) || (ast.isBindingElement(node) && !node.name),
    forEachChild: (node: Ast.Node, ...visitors: Parameters<Ast.Node["forEachChild"]>) =>
      node.forEachChild(...visitors),
    createScanner: (_: never, __: never, ___: never, text: string) =>
      ast.createScanner(false, undefined, text),

    createSourceFile(name: string, text: string) {
      if (!parsed.has(text)) parsed.set(text, api.createSourceFile(name, text).sourceFile);
      return parsed.get(text);
    },
    resolveModuleName(
      specifier: string,
      importer: string,
      options: Sync.CompilerOptions,
      host?: { readFile: Reader },
      ...[, , mode]: Sync.ResolutionMode[]
    ) {
      const resolver = api.createModuleResolver(options);
      try {
        return connection.reading(host?.readFile, () =>
          resolver.resolveModuleName(specifier, dirname(importer), mode),
        );
      } finally {
        resolver.dispose();
      }
    },

    visitEachChild,
    getOriginalNode: originalOf,
    setSourceMapRange: (node: TS.Node, site: TS.Node) =>
      asMade(node) ? Object.assign(node, { site: originalOf(site) }) : node,
    setCommentRange: (node: TS.Node, { pos }: TS.TextRange) =>
      asMade(node) ? Object.assign(node, { comments: pos }) : node,
    // These only guide the classic printer.
    setEmitFlags: (node: TS.Node) => node,
    setTextRange: (node: TS.Node) => node,
    transform: (
      file: TS.SourceFile,
      [transformer]: TS.TransformerFactory<TS.SourceFile>[],
      options: TS.CompilerOptions = {},
    ) => ({
      transformed: [transformer(createContext(options))(file)],
    }),
    createPrinter: () => ({ printFile: (file: TS.SourceFile) => print(file).text }),

    sortAndDeduplicateDiagnostics: (all: AnyDiagnostic[]) =>
      sync.sortAndDeduplicateDiagnostics(all.map(toNative)),
    formatDiagnostics: (all: AnyDiagnostic[], host: Sync.FormatDiagnosticsHost) =>
      sync.formatDiagnostics(all.map(toNative), host),
    formatDiagnosticsWithColorAndContext: (all: AnyDiagnostic[], host: Sync.FormatDiagnosticsHost) =>
      sync.formatDiagnosticsWithColorAndContext(all.map(toNative), host),
  };
  const compiler = members as Compiler;
  // The factory is made of the compiler's own kinds of node.
  return Object.assign(compiler, { factory: createFactory(compiler) });
}
