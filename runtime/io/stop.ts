// Lets a loop be left while it waits for a chunk. A generator would put its `return` behind that wait.

export class Stop {
  private isSet = false;
  private interrupt: ((reason: unknown) => void) | undefined;

  /** Has `reject` called with this object once the loop is left, and tells whether that has happened. */
  watch(reject: (reason: unknown) => void): boolean {
    this.interrupt = reject;
    if (this.isSet) reject(this);
    return this.isSet;
  }

  set(): void {
    this.isSet = true;
    this.interrupt?.(this);
  }
}

/** Yields what `read` gives until that is `undefined`. `check` runs before the first. */
export function readEach<T>(
  read: (stop: Stop) => T | undefined | Promise<T | undefined>,
  check?: () => void,
): AsyncIterableIterator<T> {
  const stop = new Stop();
  async function* generate(): AsyncGenerator<T, unknown> {
    check?.();
    try {
      for (let value; (value = await read(stop)) !== undefined;) yield value;
    } catch (error) {
      if (error !== stop) throw error;
    }
    return undefined;
  }
  const generator = generate();
  const [leave, fail] = [generator.return.bind(generator), generator.throw.bind(generator)];
  generator.return = (value) => (stop.set(), leave(value));
  generator.throw = (error) => (stop.set(), fail(error));
  return generator;
}
