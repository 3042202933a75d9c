// The command "nocopy layout".
import type { Declared } from "../../../analyze/index.js";
import { ts, type TS } from "../../../compiler.js";
import type { Node } from "../../../layout/model.js";
import { toDiagnostic, type Project } from "../../../project.js";
import { readArguments, USAGE, type Request } from "./arguments.js";
import { toAscii } from "./ascii.js";
import { toJson } from "./json.js";
import { sheetOf } from "./sheet.js";
import { toSvg } from "./svg.js";
import { printable } from "./text.js";

function genericAdvice({ name }: Declared): string {
  return `${name} is generic, so it has no single layout. Name one: type Example = ${name}<...>`;
}

function choose(declared: Declared[], { file, type }: Request): Declared[] {
  if (declared.length === 0) {
    throw new Error(
      printable(
        `${file} declares no layout. A layout is an interface that extends NoCopy, from an installed "nocopy"`,
      ),
    );
  }
  const chosen = declared.filter(({ name }) => type === undefined || name === type);
  if (chosen.length === 0) {
    throw new Error(
      printable(`${file} has no layout ${type}. It has ${declared.map(({ name }) => name).join(", ")}`),
    );
  }
  if (chosen.every(({ isGeneric }) => isGeneric)) throw new Error(genericAdvice(chosen[0]));
  return chosen;
}

function render(layouts: { name: string; layout: Node }[], { format, endian }: Request): string {
  if (format === "json") return toJson(layouts);
  const sheets = layouts.map(({ name, layout }) => sheetOf(name, layout, endian));
  return format === "svg" ? toSvg(sheets) : sheets.map(toAscii).join("\n\n\n");
}

/** Prints the diagnostics, and gives the exit code. */
function report(diagnostics: readonly TS.Diagnostic[]): number {
  if (diagnostics.length === 0) return 0;
  const host = {
    getCanonicalFileName: (name: string) => name,
    getCurrentDirectory: () => process.cwd(),
    getNewLine: () => "\n",
  };
  console.error(ts.formatDiagnostics(ts.sortAndDeduplicateDiagnostics(diagnostics), host).trimEnd());
  return 1;
}

/** Gives the exit code: 1 if the file has errors, 2 for a mistake in `args`. Throws if there is nothing to show. */
export function layoutCommand(
  args: string[],
  load: (file: string) => { project: Project; file: TS.SourceFile },
): number {
  let request: Request | "help";
  try {
    request = readArguments(args);
  } catch (error) {
    const [cause] = (error as Error).message.split(/\.\s/);
    console.error(`nocopy: ${printable(cause)}. See "nocopy layout --help".`);
    return 2;
  }
  if (request === "help") {
    console.log(USAGE);
    return 0;
  }

  const { project, file } = load(request.file);
  const declared = project.declaredLayouts(file);
  // The parser guesses its way past a mistake, and a diagram of its guess would mislead.
  const syntaxErrors = project.program.getSyntacticDiagnostics(file);
  if (syntaxErrors.length > 0) return report(syntaxErrors);

  const chosen = choose(declared, request);
  const layouts = chosen.flatMap(({ name, layout }) => (layout ? [{ name, layout }] : []));
  if (layouts.length > 0) console.log(render(layouts, request));
  for (const each of chosen) if (each.isGeneric) console.error(`nocopy: ${genericAdvice(each)}`);
  return report(chosen.flatMap(({ problems }) => problems.map(toDiagnostic)));
}
