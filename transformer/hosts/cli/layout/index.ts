// The command "nocopy layout".
import type { Node } from "../../../layout/model.js";
import { toDiagnostic } from "../../../project.js";
import { chooseLayouts, genericAdvice, report, type Load } from "../declared.js";
import { readArguments, USAGE, type Request } from "./arguments.js";
import { toAscii } from "./ascii.js";
import { toJson } from "./json.js";
import { sheetOf } from "./sheet.js";
import { toSvg } from "./svg.js";
import { printable } from "./text.js";

function render(layouts: { name: string; layout: Node }[], { format, endian }: Request): string {
  if (format === "json") return toJson(layouts);
  const sheets = layouts.map(({ name, layout }) => sheetOf(name, layout, endian));
  return format === "svg" ? toSvg(sheets) : sheets.map(toAscii).join("\n\n\n");
}

/** Gives the exit code: 1 if the file has errors, 2 for a mistake in `args`. Throws if there is nothing to show. */
export function layoutCommand(args: string[], load: Load): number {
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

  const chosen = chooseLayouts(declared, request);
  const layouts = chosen.flatMap(({ name, layout }) => (layout ? [{ name, layout }] : []));
  if (layouts.length > 0) console.log(render(layouts, request));
  for (const each of chosen) if (each.isGeneric) console.error(`nocopy: ${genericAdvice(each)}`);
  return report(chosen.flatMap(({ problems }) => problems.map(toDiagnostic)));
}
