// TypeScript 7.1 and later as a back end.
import type { Compiler, TS } from "../../compiler.js";
import { UNUSABLE, type BackEnd, type Config } from "../back-end.js";
import { failure } from "../failure.js";
import type { Installed } from "../find-compiler.js";
import { formatDiagnostics } from "../format.js";
import { compilerOf } from "./compiler.js";
import { parseNativeConfig } from "./config.js";
import { Connection } from "./connection.js";
import { NativeProgram, type NativeInput } from "./program.js";

/** The parser's codes, for a config that is no JSON. */
const isSyntaxError = (code: number): boolean => code < 2000;

export class NativeBackEnd implements BackEnd {
  readonly connection: Connection;
  readonly ts: Compiler;

  constructor(installed: Installed, isBrief?: boolean) {
    this.connection = new Connection(installed, isBrief);
    this.ts = compilerOf(this.connection);
  }

  parseConfig(path: string): Config {
    const {
      options,
      fileNames,
      projectReferences = [],
      files,
      errors,
    } = parseNativeConfig(this.connection, path);
    const error = errors.find(({ code }) => isSyntaxError(code) || UNUSABLE.includes(code));
    if (error) throw failure(formatDiagnostics(this.ts, [error as unknown as TS.Diagnostic]));
    return { options, fileNames, files, references: projectReferences.map((each) => each.path) };
  }

  createProgram(input: NativeInput): NativeProgram {
    return NativeProgram.create(this.connection, this.ts, input);
  }

  withSyntaxOf<T>(path: string, text: string, use: (file: TS.SourceFile) => T): T {
    const parsed = this.connection.api.createSourceFile(path, text);
    try {
      return use(parsed.sourceFile as unknown as TS.SourceFile);
    } finally {
      parsed.dispose();
    }
  }
}
