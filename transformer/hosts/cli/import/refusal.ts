/** A line of a description. */
export interface Position {
  readonly file: string;
  readonly line: number;
}

/** Something in a description that is wrong, or that nocopy cannot express exactly. */
export class Refusal extends Error {
  /** The field that it stops, as in `header.size`. */
  subject: string | undefined;
  at: Position | undefined;

  constructor(problem: string, at?: Position) {
    super(problem);
    this.at = at;
  }
}

/** Without a position, it gets that of the expression or field that is being worked on. */
export function refuse(problem: string, at?: Position): never {
  throw new Refusal(problem, at);
}

/** Does `work`, and adds to a refusal what that does not say yet. */
export function within<T>(at: Position, subject: string | undefined, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof Refusal) {
      error.at ??= at;
      error.subject ??= subject;
    }
    throw error;
  }
}

/** These bound the time and memory that any description can take. */
export const limits = {
  fileBytes: 2 ** 21,
  files: 256,
  /** Of one file, with its aliases expanded. */
  yamlValues: 500_000,
  /** Of YAML, of an expression, and of the types that are written. */
  nesting: 64,
  /** How many structs further out a parameter or `_parent` may reach. */
  reach: 12,
  steps: 2_000_000,
};
