import { assign, call, get, name, or } from "../code/expressions.js";
import { attempt, constant, func, returns } from "../code/statements.js";
import type { Compound, Expr, FunctionDeclaration, Name, Statement } from "../code/tree.js";

/** Raise this when generated classes or layouts come to do more, so that none of an older library stands in for them. */
export const REVISION = 3;

/** The declarations that one output file needs. All are hoisted, so they work within import cycles too. */
export class Module {
  /** The name under which the file imports the runtime, once something has used it. */
  runtimeName: Name | undefined;
  readonly declarations: FunctionDeclaration[] = [];
  /** Variables that start with no value. */
  readonly variables: Name[] = [];
  /** Statements for the top of the file. */
  readonly constants: Statement[] = [];
  private readonly declared = new Map<string, Name | undefined>();
  private readonly counts = new Map<string, number>();

  constructor(private readonly isTaken: (name: string) => boolean) {}

  /** A name that nothing else in the file has. The compiler's own names end in `_1`, so these never do. */
  name(hint: string): Name {
    const base = hint
      .replace(/[^\w$]/g, "")
      .replace(/_(\d+)$/, "$1")
      .slice(0, 48);
    for (;;) {
      const count = (this.counts.get(base) ?? 0) + 1;
      this.counts.set(base, count);
      const text = count === 1 ? base : `${base}$${count}`;
      if (!this.isTaken(text) && (count === 1 || !this.counts.has(text))) {
        if (count > 1) this.counts.set(text, 1);
        return name(text);
      }
    }
  }

  /** As `name`, but the same for each `id`. */
  reserve(id: string, hint: string): Name {
    if (!this.declared.has(id)) this.declared.set(id, this.name(hint));
    return this.declared.get(id)!;
  }

  /** One of the runtime's `$` exports. */
  runtime(name: string): Compound {
    return get((this.runtimeName ??= this.name("$nocopy")), `$${name}`);
  }

  /**
   * Whether the host is little-endian. Engines fold a module's own constant but not an import;
   * within an import cycle, though, code may run before the constant exists.
   */
  native(): Compound {
    const imported = this.runtime("native");
    const isLittle = this.declare("native", "isLittle", (name) => {
      const own = this.name("$little");
      this.constants.push(constant(own, imported));
      return func(name, [], attempt(returns(own), returns(imported)));
    });
    return call(isLittle);
  }

  /** Declares a function once for each `id`, and returns its name. `build` may itself ask for that name. */
  declare(id: string, hint: string, build: (name: Name) => FunctionDeclaration): Name {
    return this.declareIfNeeded(id, hint, build)!;
  }

  /** As `declare`, where `build` may find that there is nothing to declare. */
  declareIfNeeded(
    id: string,
    hint: string,
    build: (name: Name) => FunctionDeclaration | undefined,
  ): Name | undefined {
    if (!this.declared.has(id)) {
      const declaration = build(this.reserve(id, `$${hint}`));
      if (declaration) this.declarations.push(declaration);
      else this.declared.set(id, undefined);
    }
    return this.declared.get(id);
  }

  variable(id: string, hint: string): Name {
    if (!this.declared.has(id)) this.variables.push(this.reserve(id, `$${hint}`));
    return this.declared.get(id)!;
  }

  /** A value that is made on first use. */
  lazy(id: string, hint: string, build: () => Expr): Expr {
    const value = this.variable(`${id} value`, hint);
    const make = this.declare(`${id} maker`, `make${hint}`, (name) =>
      func(name, [], returns(assign(value, build()))),
    );
    return or(value, call(make));
  }
}
