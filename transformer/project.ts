// The transformer for one program, as every host sees it.
import { hasAccesses, type Facts } from "./analyze/facts.js";
import { Analyzer, type Declared } from "./analyze/index.js";
import type { Mentions } from "./analyze/mentions.js";
import { modulesOf, type Modules } from "./analyze/modules.js";
import type { Problem } from "./analyze/problem.js";
import type { Edit } from "./analyze/survey.js";
import { ts, useCompiler, type Compiler, type TS } from "./compiler.js";
import { hash, identityOf } from "./layout/identity.js";
import { planFile } from "./plan/index.js";
import { SyntaxTable } from "./plan/planner.js";
import { languageOf, rewriteFile, type FilePlan } from "./rewrite/file.js";

/** The plugin's options, from its entry in tsconfig.json. */
export interface PluginOptions {
  /** With `false`, every view is an object and every access goes through its accessors. */
  readonly inline?: boolean;
}

export function toDiagnostic({ at, span, number, message }: Problem): TS.DiagnosticWithLocation {
  const start = at.getStart() + (span?.[0] ?? 0);
  const category = ts.DiagnosticCategory.Error;
  return {
    file: at.getSourceFile(),
    start,
    length: span ? span[1] - span[0] : at.end - start,
    category,
    code: number,
    messageText: message,
  };
}

function distinct(problems: readonly Problem[]): Problem[] {
  const keyOf = ({ at, message }: Problem): string => `${at.getSourceFile().fileName} ${at.pos} ${message}`;
  return [...new Map(problems.map((problem) => [keyOf(problem), problem])).values()];
}

function needsRewriting(facts: Facts): boolean {
  const { calls, structs, lists, objectUses, readOnlyLoops, restPatterns, problems } = facts;
  const found = [calls, structs, lists, objectUses, readOnlyLoops, restPatterns];
  return problems.length > 0 || found.some(({ size }) => size > 0);
}

export interface Origin {
  /** By default they are read off the program's trees. */
  readonly modules?: Modules;
  readonly edit?: Edit;
}

export class Project {
  private analyzerOnce: Analyzer | undefined;
  private modulesOnce: Modules | undefined;
  private readonly plans = new Map<TS.SourceFile, FilePlan>();

  constructor(
    readonly compiler: Compiler,
    readonly program: TS.Program,
    private readonly options: PluginOptions = {},
    private readonly origin: Origin = {},
  ) {}

  get modules(): Modules {
    useCompiler(this.compiler);
    return (this.modulesOnce ??= this.origin.modules ?? modulesOf(this.program));
  }

  /** What the project of a program in which only this file differs can take over. */
  editOf(path: string): Edit {
    return { before: this.analyzer.survey, path };
  }

  /** Every way in goes through here: one process may serve several compilers. */
  private get analyzer(): Analyzer {
    useCompiler(this.compiler);
    return (this.analyzerOnce ??= new Analyzer(this.program, this.modules, this.origin.edit));
  }

  get usesNocopy(): boolean {
    return this.analyzer.survey.hasNocopy;
  }

  /** The problems with a file's layouts and calls. Some may point into the files that declare those layouts. */
  diagnostics(file: TS.SourceFile): TS.DiagnosticWithLocation[] {
    return file.isDeclarationFile ? [] : distinct(this.analyzer.facts(file).problems).map(toDiagnostic);
  }

  /** A type called `outermost` is among them whatever it is an alias of, and is checked for use on its own. */
  declaredLayouts(file: TS.SourceFile, outermost?: string): Declared[] {
    return this.analyzer.declaredLayouts(file, outermost);
  }

  /** Whether an edit of a file that this one does not import can change its output. */
  dependsOnAllFiles(file: TS.SourceFile): boolean {
    const { readOnlyLoops, rulesOutViews } = this.analyzer.facts(file);
    return rulesOutViews || readOnlyLoops.size > 0 || this.assumptions(file).length > 0;
  }

  /** What a file's inlined code takes for granted of the rest of the program, and does not check when it runs. */
  private assumptions(file: TS.SourceFile): unknown[] {
    const facts = this.analyzer.facts(file);
    if (this.options.inline === false || facts.calls.size === 0 || facts.problems.length > 0) return [];
    const { variables, steadiness } = this.planOf(file, this.program.getCompilerOptions(), true);
    return [...[...steadiness.findings].sort(), ...variables.enumValues];
  }

  /** With no inlining, the plan is empty. */
  private planOf(file: TS.SourceFile, options: TS.CompilerOptions, inlines: boolean): FilePlan {
    const { analyzer } = this;
    const language = languageOf(options);
    const known = inlines ? this.plans.get(file) : undefined;
    if (known?.language === language) return known;
    const [facts, variables, steadiness] = [
      analyzer.facts(file),
      analyzer.variables(file),
      analyzer.steadiness(file),
    ];
    const input = { facts, variables, steadiness, syntax: new SyntaxTable(), language };
    // Inlining relies on block scoping.
    const isPlanned =
      inlines && language >= ts.ScriptTarget.ES2015 && facts.problems.length === 0 && hasAccesses(facts);
    const planned = { ...input, plan: isPlanned ? planFile(file, input) : new Map() };
    if (inlines) this.plans.set(file, planned);
    return planned;
  }

  /** Changes whenever another file's edit changes this file's output. Empty for a file that nocopy leaves alone. */
  fingerprint(file: TS.SourceFile): string {
    const facts = this.analyzer.facts(file);
    if (!needsRewriting(facts)) return "";
    const parts = [
      ...[...facts.calls].map(([{ pos }, { layout, hint, constant }]) => [
        pos,
        identityOf(layout),
        hint,
        constant,
      ]),
      ...[...facts.structs, ...facts.lists].map(([{ end }, node]) => [end, node && identityOf(node)]),
      ...[...facts.objectUses].map(([{ pos }, use]) => [pos, use.kind]),
      ...[...facts.readOnlyLoops, ...facts.spans.keys()].map(({ pos }) => pos),
      ...[...facts.restPatterns].map(([{ pos }, { isGuess }]) => [pos, isGuess]),
      ...facts.problems.map(({ at, message }) => [at.pos, message]),
      ...this.assumptions(file),
    ];
    return hash(JSON.stringify([facts.runtime, this.options.inline, parts]));
  }

  /** Whether the file calls a function that is compiled away. */
  hasCalls(file: TS.SourceFile): boolean {
    return this.analyzer.facts(file).calls.size > 0;
  }

  rewrites(file: TS.SourceFile): boolean {
    return needsRewriting(this.analyzer.facts(file));
  }

  /** A `before` transformer. */
  readonly transformer: TS.TransformerFactory<TS.SourceFile> = (context) => (file) => {
    const original = this.compiler.getOriginalNode(file) as TS.SourceFile;
    const facts = this.analyzer.facts(original);
    if (!needsRewriting(facts)) return file;
    // Inlining relies on seeing every use of a variable as the checker saw it.
    const inlines = this.options.inline !== false && file === original;
    const errors = distinct(facts.problems).map(({ message }) => message);
    return rewriteFile(file, context, this.planOf(original, context.getCompilerOptions(), inlines), errors);
  };

  /** What the names in the program's files say about layouts, for an editor. */
  mentions(): Mentions {
    return this.analyzer.mentions();
  }
}
