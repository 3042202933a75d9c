// A description's types, as structs: its root, and then each type that the root does not lead to.
import { typesIn, type Description, type Field, type TypeDef } from "../read/model.js";
import { limits, Refusal, refuse } from "../refusal.js";
import { Decisions, Exhaustion } from "./decisions.js";
import { typesWithin, type Struct } from "./declarations.js";
import { fitTogether, refuseDeepNesting } from "./fit.js";
import { mergeEqual } from "./merge.js";
import { translate } from "./structs.js";

export interface Translation {
  /** No two are equal. The root is the first. */
  readonly structs: readonly Struct[];
  /** Which of those stands for a struct. */
  readonly canonical: (struct: Struct) => Struct;
  /** Instances, and types that the root does not lead to. */
  readonly leftOut: ReadonlyMap<Field | TypeDef, Refusal>;
  readonly folded: ReadonlySet<Field>;
}

function translateAll({ root }: Description): Translation {
  const budget = { steps: limits.steps };
  const [all, reached] = [new Set<Struct>(), new Set<TypeDef>()];
  const [leftOut, folded] = [new Map<Field | TypeDef, Refusal>(), new Set<Field>()];
  const outermost: Struct[] = [];
  for (const type of typesIn(root)) {
    if (reached.has(type) || (type !== root && type.members.size === 0)) continue;
    const decisions = new Decisions(budget);
    try {
      const struct = translate(type, decisions);
      fitTogether(struct);
      outermost.push(struct);
    } catch (error) {
      if (!(error instanceof Refusal) || type === root) throw error;
      leftOut.set(type, error);
      continue;
    }
    for (const each of typesWithin({ is: "struct", struct: outermost.at(-1)! })) {
      if (each.is !== "struct") continue;
      all.add(each.struct);
      reached.add(each.struct.type);
      leftOut.delete(each.struct.type);
    }
    for (const [instance, reason] of decisions.leftOut)
      if (!leftOut.has(instance)) leftOut.set(instance, reason);
    for (const instance of decisions.folded) folded.add(instance);
  }
  const canonical = mergeEqual([...all]);
  for (const struct of outermost) refuseDeepNesting(canonical(struct), canonical);
  return { structs: [...new Set([...all].map(canonical))], canonical, leftOut, folded };
}

export function translateDescription(description: Description): Translation {
  try {
    return translateAll(description);
  } catch (error) {
    // Nested expressions that are folded into one another can fill the stack within each of the other limits.
    if (!(error instanceof Exhaustion || error instanceof RangeError)) throw error;
    return refuse("folding its parameters and instances takes too many steps", description.root.at);
  }
}
