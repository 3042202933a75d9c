// What the modes of `nocopy build` share on a classic compiler.
import { dirname } from "node:path";
import type { TS } from "../../compiler.js";
import { pluginOptionsOf } from "../config.js";
import { hasNewerCompiler } from "../find-compiler.js";
import { programOf } from "../internals.js";
import { widenDefaultLibrary } from "../newer-options.js";
import { attach } from "../program.js";
import { Reporter } from "../reporter.js";

export class Builder extends Reporter {
  readonly reportStatus = ({ messageText }: TS.Diagnostic): void =>
    this.status(this.ts.flattenDiagnosticMessageText(messageText, "\n"));

  createProgram(input: TS.CreateProgramOptions): TS.Program {
    const { ts } = this;
    const isPatched = "originalCreateProgram" in ts;
    if (!isPatched) this.warnOfTransformers(input.options);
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
