// Under Rollup the conditions belong to another plugin, and under Rolldown to native code. Neither tells them, so
// they are probed.
import type { Conditions } from "../service/options.js";
import { answerOf, writeProbePackage } from "./probe-package.js";

export interface Resolver {
  resolve(specifier: string, importer: string): Promise<{ readonly id: string } | null>;
}

/** For each name, whether it holds; or nothing, where the bundler resolves no `imports`. */
async function probe(resolver: Resolver, names: readonly string[]): Promise<(boolean | undefined)[]> {
  const probed = writeProbePackage(names);
  try {
    const answers = probed.specifiers.map(async (specifier) => {
      const found = await resolver.resolve(specifier, probed.importer).catch(() => null);
      return answerOf(found?.id);
    });
    return await Promise.all(answers);
  } finally {
    probed.remove();
  }
}

export class ConditionProbe {
  private readonly answers = new Map<string, boolean | undefined>();
  private readonly asked = new Set<string>();
  private readonly open = new Set<string>();
  private queue: Promise<unknown> = Promise.resolve();

  /** `forget` drops all that was worked out from a wrong guess. */
  constructor(private readonly forget: () => void) {}

  /** The compiler cannot wait, so until `settle` has asked, the last build's answer is the guess. */
  readonly conditions: Conditions = (name) => {
    if (!this.asked.has(name)) this.open.add(name);
    return this.answers.get(name);
  };

  /** To be called for each build, as one plugin may serve several configs. */
  reset(): void {
    this.asked.clear();
  }

  /** Runs `work`, and again for as long as it has relied on a guess. One runs at a time. */
  settle<T>(resolver: Resolver, work: () => T): Promise<T> {
    const result = this.queue.then(async () => {
      for (;;) {
        const attempt = Promise.resolve().then(work);
        await Promise.allSettled([attempt]);
        if (await this.confirm(resolver)) return attempt;
        this.forget();
      }
    });
    this.queue = Promise.allSettled([result]);
    return result;
  }

  /** Asks about the open names, and tells whether every guess was right. */
  private async confirm(resolver: Resolver): Promise<boolean> {
    const names = [...this.open];
    if (names.length === 0) return true;
    this.open.clear();
    for (const name of names) this.asked.add(name);
    const answers = await probe(resolver, names);
    const wereRight = names.every((name, i) => this.answers.get(name) === answers[i]);
    names.forEach((name, i) => this.answers.set(name, answers[i]));
    return wereRight;
  }
}
