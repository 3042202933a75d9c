/** Raise this when generated classes or layouts come to do more, so that none of an older library stands in for them. */
export const REVISION = 2;

/** The declarations that one output file needs. All are hoisted, so they work within import cycles too. */
export class Module {
  /** The name under which the file imports the runtime, once something has used it. */
  runtimeName: string | undefined;
  readonly declarations: string[] = [];
  /** Statements for the top of the file. */
  readonly constants: string[] = [];
  private readonly declared = new Map<string, string>();
  private readonly uses = new Map<string, number>();

  constructor(private readonly isTaken: (name: string) => boolean) {}

  /** A name that nothing else in the file has. The compiler's own names end in `_1`, so these never do. */
  name(hint: string): string {
    const base = hint
      .replace(/[^\w$]/g, "")
      .replace(/_(\d+)$/, "$1")
      .slice(0, 48);
    for (;;) {
      const count = (this.uses.get(base) ?? 0) + 1;
      this.uses.set(base, count);
      const name = count === 1 ? base : `${base}$${count}`;
      if (!this.isTaken(name) && (count === 1 || !this.uses.has(name))) {
        if (count > 1) this.uses.set(name, 1);
        return name;
      }
    }
  }

  /** As `name`, but the same for each use of `id`. */
  reserve(id: string, hint: string): string {
    if (!this.declared.has(id)) this.declared.set(id, this.name(hint));
    return this.declared.get(id)!;
  }

  runtime(name: string): string {
    return `${(this.runtimeName ??= this.name("$nocopy"))}.$${name}`;
  }

  /**
   * An expression for whether the host is little-endian. Engines fold a module's own constant but not an import;
   * within an import cycle, though, code may run before the constant exists.
   */
  native(): string {
    const imported = this.runtime("native");
    const build = (name: string): string => {
      const constant = this.name("$little");
      this.constants.push(`const ${constant} = ${imported};`);
      return `function ${name}() {\ntry { return ${constant}; } catch { return ${imported}; }\n}`;
    };
    return `${this.declare("native", "isLittle", build)}()`;
  }

  /** Declares something once for each `id`, and returns its name: empty if `build` had nothing to declare. */
  declare(id: string, hint: string, build: (name: string) => string): string {
    let name = this.declared.get(id);
    if (name === undefined) {
      this.declared.set(id, (name = this.name(`$${hint}`)));
      const declaration = build(name);
      if (declaration) this.declarations.push(declaration);
      else this.declared.set(id, (name = ""));
    }
    return name;
  }

  /** An expression for a value that is made on first use. */
  lazy(id: string, hint: string, build: () => string): string {
    const name = this.declare(`${id} value`, hint, (variable) => `var ${variable};`);
    const make = this.declare(
      `${id} maker`,
      `make${hint}`,
      (maker) => `function ${maker}() {\nreturn ${name} = ${build()};\n}`,
    );
    return `(${name} || ${make}())`;
  }
}
