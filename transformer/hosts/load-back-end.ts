// Chooses the compiler for a project.
import { realpathSync } from "node:fs";
import type { BackEnd } from "./back-end.js";
import { ClassicBackEnd } from "./classic-back-end.js";
import { findClassic, findNative, loadCompiler } from "./find-compiler.js";
import { NativeBackEnd } from "./native/back-end.js";

// Each is a process, which all the projects of one installation share.
const natives = new Map<string, NativeBackEnd | undefined>();

/** The project's TypeScript, if that is 7.1 or later. */
export function loadNative(from: string, isBrief?: boolean): NativeBackEnd | undefined {
  const installed = findNative(from);
  if (!installed) return undefined;
  const folder = realpathSync(installed.folder);
  try {
    if (!natives.has(folder)) natives.set(folder, new NativeBackEnd(installed, isBrief));
  } catch (error) {
    // A later version may change the API. A project that has a second compiler then goes on with that.
    if (!findClassic(from)) throw error;
    natives.set(folder, undefined);
  }
  return natives.get(folder);
}

export function loadBackEnd(from: string): BackEnd {
  return loadNative(from) ?? new ClassicBackEnd(loadCompiler(from));
}
