import { ts, type TS } from "../compiler.js";
import { forEachPart } from "../syntax.js";
import { gatherFacts, type Facts, type Tools } from "./facts.js";
import { LayoutInterfaces } from "./field-names.js";
import { Layouts, type Analysis } from "./layouts.js";
import { modulesOf } from "./modules.js";
import { ProgramMembers } from "./program-members.js";
import { Receivers } from "./receivers.js";
import { Steadiness } from "./steadiness.js";
import { survey, type Edit, type Survey } from "./survey.js";
import { specOf } from "./symbols.js";
import { Variables } from "./variables.js";

/** A layout that a file declares under a name. */
export interface Declared extends Analysis {
  readonly name: string;
  /** A generic interface has no layout until it has arguments. */
  readonly isGeneric: boolean;
}

/** All that the rest of the transformer learns from the type checker, for one program. */
export class Analyzer {
  private readonly tools: Tools;
  readonly survey: Survey;
  private readonly factsByFile = new Map<TS.SourceFile, Facts>();
  private readonly variablesByFile = new Map<TS.SourceFile, Variables>();
  private readonly steadinessByFile = new Map<TS.SourceFile, Steadiness>();

  constructor(program: TS.Program, modules = modulesOf(program), edit?: Edit) {
    const checker = program.getTypeChecker();
    const layouts = new Layouts(checker);
    const interfaces = new LayoutInterfaces(checker);
    this.survey = survey(program, modules, interfaces, edit);
    const { fieldNames } = this.survey;
    this.tools = {
      program,
      layouts,
      interfaces,
      fieldNames,
      members: new ProgramMembers(program, modules, fieldNames),
      receivers: new Receivers(checker, layouts, interfaces, fieldNames),
      variables: (file) => this.variables(file),
    };
  }

  facts(file: TS.SourceFile): Facts {
    let facts = this.factsByFile.get(file);
    if (!facts) this.factsByFile.set(file, (facts = gatherFacts(file, this.tools, this.survey)));
    return facts;
  }

  variables(file: TS.SourceFile): Variables {
    let variables = this.variablesByFile.get(file);
    if (!variables) this.variablesByFile.set(file, (variables = new Variables(file, this.tools.program)));
    return variables;
  }

  steadiness(file: TS.SourceFile): Steadiness {
    const { program, members } = this.tools;
    if (!this.steadinessByFile.has(file))
      this.steadinessByFile.set(
        file,
        new Steadiness(file, program.getTypeChecker(), members, this.variables(file)),
      );
    return this.steadinessByFile.get(file)!;
  }

  /** The file's layout interfaces, and its aliases of structs, tagged unions and generic instances. */
  declaredLayouts(file: TS.SourceFile, outermost?: string): Declared[] {
    const { program, layouts, interfaces, receivers } = this.tools;
    const checker = program.getTypeChecker();
    // By symbol: the declarations of one interface are one layout, and namesakes in other scopes are not.
    const found = new Map<TS.Symbol | undefined, Declared>();
    const visit = (node: TS.Node): void => {
      if (ts.isInterfaceDeclaration(node) ? interfaces.isLayout(node) : ts.isTypeAliasDeclaration(node)) {
        const {
          name,
          typeParameters,
          type: spelled,
        } = node as Pick<TS.InterfaceDeclaration, "name" | "typeParameters"> &
          TS.Node & { type?: TS.TypeNode };
        const written = { type: checker.getTypeAtLocation(name), node: spelled, bindings: new Map() };
        const isGeneric = typeParameters !== undefined;
        const isOutermost = name.text === outermost;
        const analysis = isGeneric
          ? { layout: undefined, problems: [] }
          : layouts[isOutermost ? "analyzeAlone" : "analyze"](written, name);
        const isStruct = !written.type.isUnionOrIntersection() && specOf(checker, written.type, "~struct");
        if (!spelled || isStruct || isOutermost || (analysis.layout && receivers.mayBeView(written.type)))
          found.set(checker.getSymbolAtLocation(name), { name: name.text, isGeneric, ...analysis });
      }
      forEachPart(node, visit);
    };
    visit(file);
    return [...found.values()];
  }
}
