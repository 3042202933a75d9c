// Compiles test programs with TypeScript 7, as `nocopy build` does.
import { createRequire } from "node:module";
import { join, relative } from "node:path";
import { root } from "./paths.js";

const require = createRequire(import.meta.url);
const host = (file) => require(`../../dist/cjs/transformer/hosts/${file}.js`);

/** Whether `compile` uses TypeScript 7 unless it is told otherwise. */
export const isNative = process.env.NOCOPY_BACK_END === "native";

let backEnd;

export function compileNatively(folder, files, json, inline) {
  backEnd ??= new (host("native/back-end").NativeBackEnd)(
    host("find-compiler").findPackage("typescript-7", root),
  );
  const { api, sync } = backEnd.connection;
  const config = api.parseJsonConfigFileContent(
    { compilerOptions: json, files },
    { configFileName: join(folder, "tsconfig.json") },
  );
  const options = {
    ...config.options,
    configFilePath: undefined,
    plugins: [{ transform: "nocopy/transformer", inline }],
  };
  const { buildProject } = host("native/command/project");
  const built = buildProject(backEnd, { ...config, options }, new Set(), host("read-text").readText);
  const diagnostics = backEnd.ts.sortAndDeduplicateDiagnostics(built.diagnostics).map((each) => {
    const message = sync.flattenDiagnosticMessage(each, "\n");
    const at = each.startPosition;
    return at ? `${relative(folder, each.fileName)}:${at.line + 1}:${at.character + 1} ${message}` : message;
  });
  return { diagnostics, outputs: built.outputs };
}
