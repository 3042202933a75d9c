// One walk over a file, which gathers all that rewriting it and reporting on it need to know.
import { ts, type TS } from "../compiler.js";
import { fault } from "../diagnostics.js";
import type { Node, StructNode } from "../layout/model.js";
import { isFunctionName } from "../layout/operations.js";
import {
  accessedName,
  constantName,
  forEachPart,
  isAccess,
  isPatternAssignee,
  isPlainAssignment,
  unwrap,
  wrapped,
  type Access,
} from "../syntax.js";
import { CallFinder, type Call } from "./calls.js";
import type { LayoutInterfaces } from "./field-names.js";
import type { Layouts } from "./layouts.js";
import { checkLiterals } from "./literals.js";
import { visitNear } from "./near.js";
import { OBJECT_USE_TEXT, ObjectUseFinder, type ObjectUse } from "./object-uses.js";
import { movedTo, type Problem } from "./problem.js";
import type { ProgramMembers } from "./program-members.js";
import { findReadOnlyLoops, mayBeLong, takesLongWalk } from "./read-only-loops.js";
import type { Receivers } from "./receivers.js";
import { RestFinder, type Pattern, type RestPlan } from "./rest.js";
import { runtimeSpecifier } from "./runtime-import.js";
import type { Survey } from "./survey.js";
import type { Variables } from "./variables.js";

export interface Facts {
  readonly calls: Map<TS.Node, Call>;
  /** Calls of `bytesOf` and `restOf`. */
  readonly spans: Map<TS.Node, "bytesOf" | "restOf">;
  /** The static layouts of receivers whose fields are accessed. */
  readonly structs: Map<TS.Node, StructNode>;
  /** Lists that are indexed or iterated, and their items. */
  readonly lists: Map<TS.Node, Node | undefined>;
  /** Expressions whose value is treated as an ordinary object, and may be a view. */
  readonly objectUses: ReadonlyMap<TS.Node, ObjectUse>;
  /** Loops that change no byte, and would otherwise walk a long field in each round. */
  readOnlyLoops: ReadonlySet<TS.Node>;
  readonly restPatterns: ReadonlyMap<TS.Node, RestPlan>;
  readonly restDefaults: ReadonlyMap<TS.Node, RestPlan>;
  /** Whether a value was left alone as no layout fits its type, which a new layout in any file could change. */
  rulesOutViews: boolean;
  readonly problems: Problem[];
  runtime?: string;
}

export interface Tools {
  readonly program: TS.Program;
  readonly layouts: Layouts;
  readonly interfaces: LayoutInterfaces;
  readonly receivers: Receivers;
  readonly fieldNames: ReadonlySet<string | undefined>;
  readonly members: ProgramMembers;
  variables(file: TS.SourceFile): Variables;
}

function isGeneric(node: TS.Node): boolean {
  return (
    !ts.isSourceFile(node) &&
    ((node as Partial<TS.InterfaceDeclaration>).typeParameters !== undefined || isGeneric(node.parent))
  );
}

/** Whether a name or member is evaluated here, other than to be called or exported again. */
function isUsedAsValue(expression: TS.Expression): boolean {
  const node = wrapped(expression);
  const { parent } = node;
  if (ts.isCallExpression(parent)) return parent.expression !== node;
  if (ts.isExportAssignment(parent)) return false;
  const { name, propertyName } = parent as Partial<TS.BindingElement>;
  return ts.isShorthandPropertyAssignment(parent) || (name !== node && propertyName !== node);
}

class Gatherer {
  readonly facts: Facts;
  private readonly checker: TS.TypeChecker;
  /** Absent in a file that no type of nocopy's reaches. That can only meet a view behind another type. */
  private readonly calls: CallFinder | undefined;
  readonly rests: RestFinder;
  readonly objects: ObjectUseFinder;
  /** The views and lists that an access walks, to find a field or item. */
  readonly walked: TS.Expression[] = [];

  constructor(
    file: TS.SourceFile,
    private readonly tools: Tools,
    isReached: boolean,
  ) {
    const problems: Problem[] = [];
    this.checker = tools.program.getTypeChecker();
    if (isReached) this.calls = new CallFinder(file, this.checker, tools.layouts, tools.receivers, problems);
    this.rests = new RestFinder(this.checker, tools.receivers, problems);
    this.objects = new ObjectUseFinder(this.checker, tools.receivers, tools.fieldNames);
    this.facts = {
      calls: new Map(),
      spans: new Map(),
      structs: new Map(),
      lists: new Map(),
      objectUses: this.objects.uses,
      readOnlyLoops: new Set(),
      restPatterns: this.rests.patterns,
      restDefaults: this.rests.defaults,
      rulesOutViews: false,
      problems,
    };
  }

  readonly visit = (node: TS.Node): void => {
    if (this.examine(node)) forEachPart(node, this.visit);
  };

  /** Tells whether the node's children may hold sites. It runs very often, hence one switch instead of a chain of tests. */
  readonly examine = (node: TS.Node): boolean => {
    const { SyntaxKind } = ts;
    switch (node.kind) {
      case SyntaxKind.Identifier:
        this.reference(node as TS.Identifier);
        return false;
      case SyntaxKind.InterfaceDeclaration:
        this.declaration(node as TS.InterfaceDeclaration);
        return false;
      case SyntaxKind.TypeAliasDeclaration:
      case SyntaxKind.ImportDeclaration:
      case SyntaxKind.ImportEqualsDeclaration:
      case SyntaxKind.ExportDeclaration:
        return false;
      case SyntaxKind.CallExpression:
        this.call(node as TS.CallExpression);
        break;
      case SyntaxKind.PropertyAccessExpression:
      case SyntaxKind.ElementAccessExpression:
        this.access(node as Access);
        break;
      case SyntaxKind.ForOfStatement:
        this.list((node as TS.ForOfStatement).expression);
        break;
      case SyntaxKind.ForInStatement:
        this.objects.forIn(node as TS.ForInStatement);
        break;
      case SyntaxKind.SpreadAssignment:
      case SyntaxKind.JsxSpreadAttribute:
        this.objects.spread(node as TS.SpreadAssignment | TS.JsxSpreadAttribute);
        break;
      case SyntaxKind.ObjectBindingPattern:
      case SyntaxKind.ArrayBindingPattern:
      case SyntaxKind.ObjectLiteralExpression:
      case SyntaxKind.ArrayLiteralExpression:
        if (this.isOutermostPattern(node)) this.pattern(node as Pattern);
        break;
      default:
        return node.kind < SyntaxKind.FirstTypeNode || node.kind > SyntaxKind.LastTypeNode;
    }
    return true;
  };

  private isOutermostPattern(node: TS.Node): boolean {
    const { parent } = node;
    if (ts.isParameter(parent))
      return parent.name === node && (parent.parent as TS.FunctionLikeDeclaration).body !== undefined;
    if (ts.isVariableDeclaration(parent)) return parent.name === node && !ts.isCatchClause(parent.parent);
    if (ts.isForOfStatement(parent)) return parent.initializer === node;
    return isPlainAssignment(parent) && parent.left === node && !isPatternAssignee(parent);
  }

  private pattern(node: Pattern): void {
    const { parent } = node;
    this.rests.examine(node);
    if (isPlainAssignment(parent)) this.objects.assignment(parent);
    const source = ts.isVariableDeclaration(parent) && parent.initializer;
    if (!this.calls || !source || !ts.isObjectBindingPattern(node)) return;
    const names = node.elements.map(({ name, propertyName }) => constantName(propertyName ?? name));
    const struct =
      names.some((name) => this.tools.fieldNames.has(name)) && this.tools.receivers.structOf(source);
    if (struct && struct.fields.some((field) => names.includes(field.name) && takesLongWalk(struct, field)))
      this.walked.push(source);
  }

  /** A generic layout is checked where it is used, with its arguments. */
  private declaration(node: TS.InterfaceDeclaration): void {
    if (!this.calls || !this.tools.interfaces.isLayout(node) || isGeneric(node)) return;
    const type = this.checker.getTypeAtLocation(node);
    const { problems } = this.tools.layouts.analyze({ type, bindings: new Map() }, node.name);
    this.facts.problems.push(
      ...problems.map((each) =>
        each.at.getSourceFile().isDeclarationFile ? movedTo(each, node.name) : each,
      ),
    );
  }

  private reference(node: TS.Expression): void {
    const name = this.calls?.importedFunction(node);
    if (name && isUsedAsValue(node)) this.calls?.reportAsValue(node, name);
  }

  private call(node: TS.CallExpression): void {
    if (!this.calls) return this.objects.call(node);
    const name = this.calls.calledFunction(node);
    if (!name) {
      this.objects.call(node);
      this.calls.checkEncoding(node);
    } else if (name === "bytesOf" || name === "restOf") {
      this.facts.spans.set(node, name);
    } else if (name === "assign" && node.arguments.length === 2) {
      this.calls.checkAssign(node.arguments[0], node.arguments[1]);
    } else if (isFunctionName(name)) {
      const call = this.calls.analyze(node, name);
      if (call) this.facts.calls.set(node, call);
    }
  }

  private access(node: Access): void {
    this.reference(node);
    this.objects.reference(node);
    if (!this.calls) return;
    const name = accessedName(node);
    if (name === undefined) {
      const item = this.list(node.expression);
      if (item) this.checkAssignment(node, item, `List<${item.name}>`);
      // Behind a structural type, a list with no layout may still be a view's field.
      const isUnknownField = !item && this.facts.lists.has(node.expression) && isAccess(node.expression);
      if (item ? mayBeLong(item) : isUnknownField) this.walked.push(node.expression);
    } else if (this.tools.fieldNames.has(name) && node.expression.kind !== ts.SyntaxKind.SuperKeyword) {
      const struct = this.tools.receivers.structOf(node.expression);
      const field = struct?.fields.find((each) => each.name === name);
      if (!struct || !field) return;
      this.facts.structs.set(node.expression, struct);
      if (takesLongWalk(struct, field)) this.walked.push(node.expression);
      this.checkAssignment(node, field.type, `${struct.name}.${name}`);
    }
  }

  private list(node: TS.Expression): Node | undefined {
    if (!this.calls || node.kind === ts.SyntaxKind.SuperKeyword) return undefined;
    const list = this.tools.receivers.listOf(node);
    if (list) this.facts.lists.set(node, list.item);
    return list?.item;
  }

  private checkAssignment(assignee: Access, type: Node, path: string): void {
    const { parent } = wrapped(assignee);
    if (isPlainAssignment(parent) && unwrap(parent.left) === assignee)
      this.facts.problems.push(...checkLiterals(parent.right, type, path));
  }
}

export function gatherFacts(file: TS.SourceFile, tools: Tools, survey: Survey): Facts {
  const isReached = survey.reachesAll || survey.reaching.has(file.fileName);
  const { facts, visit, examine, walked, objects, rests } = new Gatherer(file, tools, isReached);
  if (survey.hasNocopy && !file.isDeclarationFile) {
    if (isReached) ts.forEachChild(file, visit);
    else visitNear(file, OBJECT_USE_TEXT, examine);
  }
  facts.rulesOutViews = objects.hasRuledOut || rests.hasRuledOut;
  if (walked.length > 0) {
    const checker = tools.program.getTypeChecker();
    facts.readOnlyLoops = findReadOnlyLoops(file, checker, tools.members, tools.variables(file), walked);
  }
  const needy = [...facts.calls].find(([, call]) => call.constant === undefined);
  if (needy) {
    facts.runtime = runtimeSpecifier(tools.program, file);
    if (!facts.runtime) facts.problems.push({ ...fault("runtime-unreachable", needy[1].name), at: needy[0] });
  }
  return facts;
}

/** Whether the file has a site that a plan could inline. */
export function hasAccesses({ calls, structs, lists, spans }: Facts): boolean {
  return calls.size + structs.size + lists.size + spans.size > 0;
}
