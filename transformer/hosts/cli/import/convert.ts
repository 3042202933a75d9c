// From the path of a Kaitai Struct description to the text of a module.
import { loadDescriptions } from "./read/load.js";
import { subjectOf, type TypeDef } from "./read/model.js";
import type { Position, Refusal } from "./refusal.js";
import { translateDescription, type Translation } from "./translate/index.js";
import { printModule } from "./write/module.js";

export interface Options {
  /** Where imports are looked for. */
  readonly folders: readonly string[];
  readonly isErasable: boolean;
}

export interface Warning {
  readonly at: Position;
  readonly message: string;
}

export interface Conversion {
  readonly text: string;
  readonly warnings: readonly Warning[];
  /** The files that were read. */
  readonly inputs: readonly string[];
}

function because({ subject, message }: Refusal, own: string): string {
  return subject === undefined || subject === own ? message : `in '${subject}', ${message}`;
}

function warningsOf({ structs, leftOut, folded }: Translation): Warning[] {
  const ofInstances = [...new Set(structs.map(({ type }) => type))].flatMap(({ instances }) =>
    instances.flatMap((instance) => {
      const [subject, refusal] = [subjectOf(instance), leftOut.get(instance)];
      const isUnused = instance.value && !folded.has(instance);
      const reason = refusal
        ? because(refusal, subject)
        : isUnused && "it is computed, and no field depends on it";
      return reason ? { at: instance.at, message: `the instance '${subject}' is left out: ${reason}` } : [];
    }),
  );
  const types = [...leftOut].filter((entry): entry is [TypeDef, Refusal] => "seq" in entry[0]);
  const ofTypes = types.map(([{ at, name }, refusal]) => ({
    at,
    message: `the type '${name}', which no imported field uses, is left out: ${because(refusal, name)}`,
  }));
  return [...ofInstances, ...ofTypes];
}

/** Throws a `Refusal`. */
export function convert(path: string, { folders, isErasable }: Options): Conversion {
  const descriptions = loadDescriptions(path, folders);
  const translation = translateDescription(descriptions[0]);
  return {
    text: printModule(descriptions, translation, isErasable),
    warnings: warningsOf(translation),
    inputs: descriptions.map((each) => each.path),
  };
}
