// Each keystroke makes a new program. Surveying all of its files again would cost more than checking the one.
import type { Compiler, TS } from "../../compiler.js";
import { Project } from "../../project.js";

/** All in a file that can decide whether the interfaces of other files are layouts. */
function outlineOf(ts: Compiler, file: TS.SourceFile): string {
  const tests = [
    ts.isImportDeclaration,
    ts.isImportEqualsDeclaration,
    ts.isExportDeclaration,
    ts.isExportAssignment,
    ts.isTypeAliasDeclaration,
    ts.isModuleDeclaration,
  ];
  const outline = (node: TS.Statement): string => {
    if (ts.isInterfaceDeclaration(node)) return file.text.slice(node.getStart(file), node.members.pos);
    return tests.some((test) => test(node)) ? node.getText(file) : "";
  };
  return file.statements.map(outline).join("");
}

/** The one file that differs between two programs. */
function editedFile(before: TS.Program, after: TS.Program): TS.SourceFile | undefined {
  const [old, files] = [before.getSourceFiles(), after.getSourceFiles()];
  if (old.length !== files.length || before.getCompilerOptions() !== after.getCompilerOptions())
    return undefined;
  const edited = files.filter((file, i) => file !== old[i]);
  return edited.length === 1 ? edited[0] : undefined;
}

export class Projects {
  private last: Project | undefined;
  /** The last edit's file and outline. The parser takes an old tree apart for the next, so it cannot be asked later. */
  private lastOutline: string | undefined;

  constructor(private readonly ts: Compiler) {}

  /** All requests until the next edit share one project. */
  of(program: TS.Program): Project {
    const { ts, last, lastOutline } = this;
    if (last?.program === program) return last;
    this.last = undefined;
    const file = last && editedFile(last.program, program);
    this.lastOutline = file && `${file.fileName}\n${outlineOf(ts, file)}`;
    const edit = file && this.lastOutline === lastOutline ? last.editOf(file.fileName) : undefined;
    return (this.last = new Project(ts, program, {}, { edit }));
  }
}
