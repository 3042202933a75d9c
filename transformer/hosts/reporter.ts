// What `nocopy build` prints.
import { relative } from "node:path";
import type { Compiler, TS } from "../compiler.js";
import { otherTransformersOf } from "./config.js";
import { formatDiagnostics } from "./format.js";

export class Reporter {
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

  status(message: string): void {
    console.log(`${new Date().toLocaleTimeString()} - ${message}`);
  }

  warnOfTransformers(options: TS.CompilerOptions): void {
    for (const name of otherTransformersOf(options)) {
      const config = relative("", options.configFilePath as string);
      const warning = `nocopy: warning: ${config} also names the transformer '${name}', which only ts-patch runs.`;
      if (!this.warned.has(warning)) console.error(warning);
      this.warned.add(warning);
    }
  }
}
