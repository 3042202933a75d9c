/** The reference refuses the bytes or the value, so nocopy must throw a `NoCopyError`. */
export class Fault {
  constructor(reason) {
    this.reason = reason;
  }
}

/** The reference has no answer: it would take too long, or depends on a part that was stepped over. */
export class Undecided {}

export function check(isValid, reason) {
  if (!isValid) throw new Fault(reason);
}

/** What an action gives, or the `Fault` or `Undecided` that it throws. */
export function attempt(action) {
  try {
    return action();
  } catch (error) {
    if (error instanceof Fault || error instanceof Undecided) return error;
    throw error;
  }
}
