// The names that a program's own objects give a meaning to. A type does not show that a property is a getter, or that
// a method is overridden, so any member of that name counts, wherever it is declared.
import { ts, type TS } from "../compiler.js";
import { constantName } from "../syntax.js";
import { DECLARATION_FILE, type Modules } from "./modules.js";
import { visitNear } from "./near.js";

interface Names {
  readonly accessors: Set<string | undefined>;
  /** The members of classes that extend another. */
  readonly overrides: Set<string | undefined>;
}

// An edit leaves the trees of other files as they are.
const namesByFile = new WeakMap<TS.SourceFile, Names>();

function namesIn(file: TS.SourceFile): Names {
  const known = namesByFile.get(file);
  if (known) return known;
  const names: Names = { accessors: new Set(), overrides: new Set() };
  visitNear(file, /\b(?:[gs]et\b(?!\s*[(<.,;:=)])|class\b)/, (node) => {
    if (ts.isAccessor(node)) names.accessors.add(constantName(node.name));
    if (ts.isClassLike(node) && baseOf(node)) {
      for (const { name } of node.members) names.overrides.add(name && constantName(name));
    }
  });
  namesByFile.set(file, names);
  return names;
}

export class ProgramMembers {
  private namesOnce: Names | undefined;

  constructor(
    private readonly program: TS.Program,
    private readonly modules: Modules,
    private readonly fieldNames: ReadonlySet<string | undefined>,
  ) {}

  mayBeField(name: string): boolean {
    return this.fieldNames.has(name);
  }

  /** With no name: whether the program has any accessor at all. */
  mayBeAccessor(name: string | undefined): boolean {
    const { accessors } = this.names;
    return name === undefined ? accessors.size > 0 : accessors.has(name);
  }

  mayBeOverridden(name: string): boolean {
    return this.names.overrides.has(name);
  }

  private get names(): Names {
    if (this.namesOnce) return this.namesOnce;
    const names: Names = { accessors: new Set(), overrides: new Set() };
    for (const path of this.modules.paths) {
      if (DECLARATION_FILE.test(path)) continue;
      const { accessors, overrides } = namesIn(this.program.getSourceFile(path)!);
      for (const name of accessors) names.accessors.add(name);
      for (const name of overrides) names.overrides.add(name);
    }
    return (this.namesOnce = names);
  }
}

export function baseOf({ heritageClauses }: TS.ClassLikeDeclaration): TS.Expression | undefined {
  return heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0].expression;
}
