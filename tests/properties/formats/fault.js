/** The reference refuses the bytes or the value, so nocopy must throw a `NoCopyError`. */
export class Fault {
  constructor(reason) {
    this.reason = reason;
  }
}

/** The answer would take the reference too long, so there is none to compare with. */
export class TooBig {}

export function check(isValid, reason) {
  if (!isValid) throw new Fault(reason);
}

/** What an action gives, or the `Fault` or `TooBig` that it throws. */
export function attempt(action) {
  try {
    return action();
  } catch (error) {
    if (error instanceof Fault || error instanceof TooBig) return error;
    throw error;
  }
}
