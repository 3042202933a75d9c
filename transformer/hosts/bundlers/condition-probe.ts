// Under Rollup the conditions belong to another plugin, and under Rolldown to native code; neither tells them. So
// the bundler is asked to resolve imports of a package that is made for the purpose.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Conditions } from "../service/options.js";

export interface Resolver {
  resolve(specifier: string, importer: string): Promise<{ readonly id: string } | null>;
}

/** For each name, whether it holds; or nothing, where the bundler resolves no `imports`. */
async function probe(resolver: Resolver, names: readonly string[]): Promise<(boolean | undefined)[]> {
  const folder = mkdtempSync(join(tmpdir(), "nocopy-probe-"));
  try {
    const imports = names.map((name, i) => [`#c${i}`, { [name]: "./yes.js", default: "./no.js" }] as const);
    writeFileSync(join(folder, "package.json"), JSON.stringify({ imports: Object.fromEntries(imports) }));
    for (const name of ["index.js", "yes.js", "no.js"]) writeFileSync(join(folder, name), "");
    const answers = imports.map(async ([specifier]) => {
      const found = await resolver.resolve(specifier, join(folder, "index.js")).catch(() => null);
      return found?.id.endsWith("yes.js") || (found?.id.endsWith("no.js") ? false : undefined);
    });
    return await Promise.all(answers);
  } finally {
    rmSync(folder, { recursive: true, force: true });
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
