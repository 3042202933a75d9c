// `node --import nocopy/register app.ts`
import "./blocking-reports.js"; // first, so that it covers the loading of the others
import Module from "node:module";
import { pathToFileURL } from "node:url";
import { loadNative } from "../load-back-end.js";
import { load, resolve } from "./hooks.js";
import { compile, formatOf, resolveSource } from "./sources.js";
import { openRelay } from "./watch.js";

interface CommonJsLoader {
  registerHooks?(hooks: object): void;
  _extensions: Record<string, (module: { _compile(...args: string[]): void }, path: string) => void>;
  _resolveFilename: (specifier: string, parent?: { filename?: string | null }, ...rest: unknown[]) => string;
}

const loader = Module as unknown as CommonJsLoader;

/** Before Node 22.15 the hooks do not see `require`. */
function hookRequire(): void {
  for (const extension of [".ts", ".tsx", ".cts", ".mts"]) {
    loader._extensions[extension] = (module, path) => {
      const format = formatOf(path);
      module._compile(compile(path, format), path, format);
    };
  }
  const original = loader._resolveFilename;
  loader._resolveFilename = (specifier, parent, ...rest) =>
    original.call(
      loader,
      resolveSource(specifier, parent?.filename ?? "", "commonjs") ?? specifier,
      parent,
      ...rest,
    );
}

// Deno cannot require an ES module, as TypeScript 7's client is, once there are hooks.
if (process.versions.deno) loadNative(process.cwd());
process.setSourceMapsEnabled(true);
if (loader.registerHooks) loader.registerHooks({ resolve, load });
else {
  hookRequire();
  const port = openRelay();
  Module.register("./off-thread.js", pathToFileURL(__filename), { data: port, transferList: port && [port] });
}
