import type { TS } from "../compiler.js";
import type { Fault } from "../diagnostics.js";

/** A fault, and the node to point at. */
export interface Problem extends Fault {
  readonly at: TS.Node;
  /** The part of the node that is at fault, counted from the node's start. */
  readonly span?: readonly [start: number, end: number];
}

/** The same problem, shown at another node. */
export function movedTo(problem: Problem, at: TS.Node): Problem {
  return { ...problem, at, span: undefined };
}

/** Ends the analysis of one field. Its struct notes the problems and goes on to the next. */
export class Refusal extends Error {
  constructor(readonly problems: readonly Problem[]) {
    super("A type has no layout");
  }
}

export function refuse(at: TS.Node, fault: Fault): never {
  throw new Refusal([{ ...fault, at }]);
}

/** Runs `analyze`, and adds to `problems` if it refuses. */
export function attempt<T>(problems: Problem[], analyze: () => T): T | undefined {
  try {
    return analyze();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    problems.push(...error.problems.filter((problem) => !problems.includes(problem)));
    return undefined;
  }
}
