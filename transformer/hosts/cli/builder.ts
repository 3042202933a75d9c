// What the modes of `nocopy build` share.
import { dirname, relative } from "node:path";
import type { Compiler, TS } from "../../compiler.js";
import { otherTransformersOf, pluginOptionsOf } from "../config.js";
import { hasNewerCompiler } from "../find-compiler.js";
import { formatDiagnostics } from "../format.js";
import { programOf } from "../internals.js";
import { widenDefaultLibrary } from "../newer-options.js";
import { attach } from "../program.js";

export class Builder {
  private readonly warned = new Set<string>();
  private readonly pretty: boolean;

  constructor(
    readonly ts: Compiler,
    pretty: unknown,
  ) {
    this.pretty = typeof pretty === "boolean" ? pretty : process.stdout.isTTY && !process.env.NO_COLOR;
  }

  readonly report = (diagnostic: TS.Diagnostic): void => {
    console.log(formatDiagnostics(this.ts, [diagnostic], this.pretty) + (this.pretty ? "\n" : ""));
  };

  readonly reportStatus = ({ messageText }: TS.Diagnostic): void => {
    console.log(
      `${new Date().toLocaleTimeString()} - ${this.ts.flattenDiagnosticMessageText(messageText, "\n")}`,
    );
  };

  createProgram(input: TS.CreateProgramOptions): TS.Program {
    const { ts } = this;
    const isPatched = "originalCreateProgram" in ts;
    for (const name of isPatched ? [] : otherTransformersOf(input.options)) {
      const config = relative("", input.options.configFilePath as string);
      const warning = `nocopy: warning: ${config} also names the transformer '${name}', which only ts-patch runs.`;
      if (!this.warned.has(warning)) console.error(warning);
      this.warned.add(warning);
    }
    if (input.host && hasNewerCompiler(dirname(input.options.configFilePath as string)))
      widenDefaultLibrary(ts, input.host);
    return attach(ts, ts.createProgram(input), pluginOptionsOf(input.options), input.host);
  }

  /** The builder has to see the files' versions after `attach` has stamped them. */
  readonly createBuilderProgram: TS.CreateProgram<TS.EmitAndSemanticDiagnosticsBuilderProgram> = (
    rootNames,
    options,
    host,
    old,
    configFileParsingDiagnostics,
    projectReferences,
  ) => {
    const program = this.createProgram({
      rootNames: rootNames!,
      options: options!,
      host,
      oldProgram: programOf(old),
      configFileParsingDiagnostics,
      projectReferences,
    });
    return this.ts.createEmitAndSemanticDiagnosticsBuilderProgram(
      program,
      host!,
      old,
      configFileParsingDiagnostics,
    );
  };
}
