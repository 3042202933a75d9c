// Compiles test programs with the real compiler and the built plugin, and runs them.
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join, relative } from "node:path";
import { pathToFileURL } from "node:url";
import ts from "typescript";
import { compileNatively, isNative } from "./native.js";
import { root } from "./paths.js";

const require = createRequire(import.meta.url);
const plugin = require("nocopy/transformer").default;

const workspace = mkdtempSync(join(tmpdir(), "nocopy-"));
process.on("exit", () => rmSync(workspace, { recursive: true, force: true }));

const FUNCTIONS = `alignOf alloc assign bytesOf decode encode encodeInto flip layout list measure NoCopyError offsetOf
  restOf sizeOf toPlain tryView validate view viewExact viewSuffix`;
const TYPES = `Big Bits bool ByteOrder Bytes char char32 Const CStr Enum f16 f32 f64 Flag i8 i16 i24 i32 i48 i64 i128 Input
  Layout List Little NoCopy NonZero Option Pad Plain SignedBits Str u8 u16 u24 u32 u48 u64 u128 Unalign Wrapping
  Assert At If LittleIf Open Padded Sized Switch Until UpTo Varint`;

/** One line that imports all of the main entry. */
export const IMPORTS =
  `import { ${FUNCTIONS.split(/\s+/).join(", ")} } from "nocopy"; ` +
  `import type { ${TYPES.split(/\s+/).join(", ")} } from "nocopy";\n`;

const libraries = new Map();

function createHost(options) {
  const host = ts.createCompilerHost(options);
  const { getSourceFile } = host;
  host.getSourceFile = (name, ...rest) => {
    if (name.startsWith(workspace)) return getSourceFile(name, ...rest);
    if (!libraries.has(name)) libraries.set(name, getSourceFile(name, ...rest));
    return libraries.get(name);
  };
  return host;
}

function describe(diagnostic, folder) {
  const message = ts.flattenDiagnosticMessageText(diagnostic.messageText, "\n");
  if (!diagnostic.file) return message;
  const { line, character } = diagnostic.file.getLineAndCharacterOfPosition(diagnostic.start);
  return `${relative(folder, diagnostic.file.fileName)}:${line + 1}:${character + 1} ${message}`;
}

function compileClassic(folder, roots, json, inline) {
  const { options, errors } = ts.convertCompilerOptionsFromJson(json, folder);
  const host = createHost(options);
  const program = plugin(ts.createProgram(roots, options, host), host, { inline }, { ts });
  const diagnostics = [...errors, ...ts.getPreEmitDiagnostics(program)].map((each) => describe(each, folder));
  const outputs = new Map();
  program.emit(undefined, (name, text) => outputs.set(name, text));
  return { diagnostics, outputs, program };
}

/**
 * `sources` is the text of main.ts, or an object of files. Gives the diagnostics as "file:line:column message",
 * the emitted text by file name, and `load` to import an emitted module.
 */
export function compile(
  sources,
  { inline = true, commonjs = false, installed = true, compilerOptions = {}, native = isNative } = {},
) {
  const folder = mkdtempSync(join(workspace, "case-"));
  mkdirSync(join(folder, "node_modules"));
  if (installed) symlinkSync(root, join(folder, "node_modules/nocopy"), "junction");
  const files = typeof sources === "string" ? { "main.ts": sources } : sources;
  const manifest = JSON.stringify({ type: commonjs ? "commonjs" : "module" });
  for (const [name, text] of Object.entries({ "package.json": manifest, ...files })) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  const settings = {
    target: "es2022",
    module: "nodenext",
    lib: ["es2022"],
    types: [],
    strict: true,
    skipLibCheck: true,
  };
  const json = { ...settings, ...compilerOptions };
  const roots = Object.keys(files)
    .filter((name) => (json.allowJs ? /\.[cm]?[jt]sx?$/ : /\.[cm]?tsx?$/).test(name))
    .filter((name) => !name.includes("node_modules"))
    .map((name) => join(folder, name));
  const { diagnostics, outputs, program } = (native ? compileNatively : compileClassic)(
    folder,
    roots,
    json,
    inline,
  );
  const output = {};
  for (const [name, text] of outputs) {
    output[relative(folder, name)] = text;
    mkdirSync(dirname(name), { recursive: true });
    writeFileSync(name, text);
  }
  const load = async (name = "main.js") =>
    commonjs ? require(join(folder, name)) : import(pathToFileURL(join(folder, name)).href);
  return { diagnostics, output, folder, load, program };
}

/** The exports of a program that must compile cleanly. */
export async function run(sources, options) {
  const { diagnostics, load } = compile(sources, options);
  if (diagnostics.length > 0)
    throw new Error(`The program does not compile:\n${diagnostics.slice(0, 20).join("\n")}`);
  return load();
}
