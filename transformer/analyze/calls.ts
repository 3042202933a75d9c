// Finds the calls of nocopy's functions in one file, and checks each against its layout.
import { ts, type TS } from "../compiler.js";
import { fault, type Fault } from "../diagnostics.js";
import { list } from "../layout/kinds/sequences.js";
import type { Node } from "../layout/model.js";
import { holdsAt, isFormat } from "../layout/needs.js";
import {
  CANNOT,
  FUNCTIONS,
  isFunctionName,
  needsFixedSize,
  type FunctionName,
  type SourceHint,
} from "../layout/operations.js";
import { endianRule, itemProblem, offsetOf } from "../layout/queries.js";
import { accessedName, isAccess, unwrap } from "../syntax.js";
import { encodingIn } from "./encodings.js";
import type { Layouts } from "./layouts.js";
import { checkLiterals } from "./literals.js";
import { movedTo, type Problem } from "./problem.js";
import type { Receivers } from "./receivers.js";
import { ownName, resolveAlias, symbolAt } from "./symbols.js";
import { hasUnion, missingTag, typeOfValue } from "./tags.js";

export interface Call {
  readonly name: FunctionName;
  readonly layout: Node;
  readonly hint: SourceHint;
  /** The result, where it is a number that is known now. */
  readonly constant?: number;
}

/** The argument for a parameter, unless it is left out. */
export function argumentOf(
  call: TS.CallExpression,
  name: FunctionName,
  parameter: string,
): TS.Expression | undefined {
  const argument = call.arguments[(FUNCTIONS[name] as readonly string[]).indexOf(parameter)] as
    TS.Expression | undefined;
  return argument && !(ts.isIdentifier(argument) && argument.text === "undefined") ? argument : undefined;
}

function importedNames(file: TS.SourceFile): TS.Identifier[] {
  return file.statements.flatMap((statement) => {
    if (ts.isImportEqualsDeclaration(statement)) return [statement.name];
    const clause = ts.isImportDeclaration(statement) ? statement.importClause : undefined;
    const bindings = clause?.namedBindings;
    const named = bindings && ts.isNamedImports(bindings) ? bindings.elements : bindings ? [bindings] : [];
    return [...(clause?.name ? [clause.name] : []), ...named.map(({ name }) => name)];
  });
}

function isJavaScript(node: TS.Node): boolean {
  return (node.flags & ts.NodeFlags.JavaScriptFile) !== 0;
}

/** The names that top-level destructuring gives another spelling, as in `const { view: open } = require(…)`. */
function renamedNames(file: TS.SourceFile): string[] {
  return file.statements
    .filter(ts.isVariableStatement)
    .flatMap(({ declarationList }) => [...declarationList.declarations])
    .flatMap(({ name }) => (ts.isObjectBindingPattern(name) ? [...name.elements] : []))
    .flatMap(({ name, propertyName }) => (propertyName && ts.isIdentifier(name) ? [name.text] : []));
}

export class CallFinder {
  /** The file's names for nocopy's functions, and for modules that may hold them. */
  private readonly functions = new Set<string>();
  private readonly modules = new Set<string>();
  private readonly renamed: ReadonlySet<string>;

  constructor(
    file: TS.SourceFile,
    private readonly checker: TS.TypeChecker,
    private readonly layouts: Layouts,
    private readonly receivers: Receivers,
    private readonly problems: Problem[],
  ) {
    this.renamed = new Set(renamedNames(file));
    for (const name of importedNames(file)) {
      const symbol = symbolAt(checker, name);
      if (!symbol) continue;
      if (symbol.flags & ts.SymbolFlags.ValueModule) this.modules.add(name.text);
      else if (symbol.flags & ts.SymbolFlags.Function && ownName(checker, symbol))
        this.functions.add(name.text);
    }
  }

  /** The name of the nocopy function that an imported name or a module's member stands for. */
  importedFunction(node: TS.Node): string | undefined {
    if (this.functions.size + this.modules.size === 0) return undefined;
    if (ts.isIdentifier(node)) {
      if (!this.functions.has(node.text)) return undefined;
      const isShorthand = ts.isShorthandPropertyAssignment(node.parent) && node.parent.name === node;
      const symbol = isShorthand
        ? this.checker.getShorthandAssignmentValueSymbol(node.parent)
        : this.checker.getSymbolAtLocation(node);
      return this.ownFunction(symbol && resolveAlias(this.checker, symbol));
    }
    const isMember =
      isAccess(node) && ts.isIdentifier(node.expression) && this.modules.has(node.expression.text);
    return isMember ? this.functionAt(node) : undefined;
  }

  /** As `importedFunction`, and also for what `require`, a dynamic import or a nested namespace gives. */
  calledFunction(call: TS.CallExpression): string | undefined {
    const callee = unwrap(call.expression);
    const imported = this.importedFunction(callee);
    if (imported) return imported;
    if (call.typeArguments?.length === 1) return this.functionAt(callee);
    // Asking the checker about every call would be slow, so one with no type argument must have a likely name.
    const spelled = (ts.isIdentifier(callee) ? callee.text : isAccess(callee) && accessedName(callee)) || "";
    const name = isFunctionName(spelled) || this.renamed.has(spelled) ? this.functionAt(callee) : undefined;
    return name && isFunctionName(name) ? name : undefined;
  }

  /** Checks what `assign` is given. */
  checkAssign(view: TS.Expression, value: TS.Expression): void {
    const struct = this.receivers.structOf(view);
    if (!struct) return;
    this.checkTags(value, struct);
    this.problems.push(...checkLiterals(value, struct, struct.name));
  }

  /** Checks the unions in what a method with a `Layout` is given. */
  checkEncoding(call: TS.CallExpression): void {
    const encoding = encodingIn(this.checker, call);
    if (!encoding) return;
    const { layout } = this.layouts.analyze({ type: encoding.type, bindings: new Map() }, call);
    if (layout) this.checkTags(encoding.value, encoding.isMany ? list(layout, undefined) : layout);
  }

  analyze(call: TS.CallExpression, name: FunctionName): Call | undefined {
    const typeNode = call.typeArguments?.[0];
    if (!typeNode)
      return this.report(
        call.expression,
        fault(isJavaScript(call) ? "javascript-call" : "missing-type", name),
      );
    const { layout, problems } = this.layouts.analyzeAlone(this.layouts.reader.of(typeNode), typeNode);
    for (const problem of problems) {
      // Neither a generic declaration nor a library's is where these can be fixed.
      const isHere = problem.code === "unresolved-type" || problem.at.getSourceFile().isDeclarationFile;
      this.problems.push(isHere ? movedTo(problem, typeNode) : problem);
    }
    if (!layout) return undefined;
    const misuse = this.misuse(call, name, layout);
    if (misuse) return this.report(typeNode, misuse);

    const value = argumentOf(call, name, "value");
    if (value) {
      this.problems.push(...checkLiterals(value, layout, layout.name));
      this.checkTags(value, layout);
    }
    const hint = this.receivers.sourceHint(argumentOf(call, name, "source"));
    if (name !== "offsetOf") {
      return {
        name,
        layout,
        hint,
        constant: name === "sizeOf" ? layout.size : name === "alignOf" ? layout.align : undefined,
      };
    }
    const path = call.arguments[0] && unwrap(call.arguments[0]);
    const type =
      path && (ts.isStringLiteralLike(path) || ts.isIdentifier(path)) && this.checker.getTypeAtLocation(path);
    if (!type || !type.isStringLiteral()) return { name, layout, hint };
    const constant = offsetOf(layout, type.value);
    if (constant === undefined)
      return this.report(path, fault("unknown-path", layout.name, JSON.stringify(type.value)));
    return { name, layout, hint, constant };
  }

  reportAsValue(node: TS.Node, name: string): void {
    if (isFunctionName(name)) this.report(node, fault("function-as-value", name));
  }

  private checkTags(value: TS.Expression, layout: Node): void {
    if (ts.isSpreadElement(value) || !hasUnion(layout)) return;
    const problem = missingTag(this.checker, typeOfValue(this.checker, value), layout, layout.name);
    if (problem) this.report(value, problem);
  }

  private misuse(call: TS.CallExpression, name: FunctionName, layout: Node): Fault | undefined {
    if (needsFixedSize(name) && layout.size === undefined) return fault("variable-size", layout.name, name);
    if ((name === "encode" || name === "encodeInto") && holdsAt(layout))
      return fault("unsupported-operation", layout.name, name, CANNOT.encode);
    if (name === "flip" && isFormat(layout))
      return fault("unsupported-operation", layout.name, name, CANNOT.flip);
    const problem = name === "list" && itemProblem(layout);
    if (problem) return fault("bad-item", `List<${layout.name}>`, problem);
    if (!(FUNCTIONS[name] as readonly string[]).includes("endian") || call.arguments.some(ts.isSpreadElement))
      return undefined;
    const isGiven = argumentOf(call, name, "endian") !== undefined;
    const rule = endianRule(layout);
    if (rule === "fixed" && isGiven) return fault("endian-refused", layout.name);
    return rule === "dynamic" && !isGiven && name !== "flip"
      ? fault("endian-required", layout.name)
      : undefined;
  }

  private report(at: TS.Node, problem: Fault): undefined {
    this.problems.push({ ...problem, at });
    return undefined;
  }

  private ownFunction(symbol: TS.Symbol | undefined): string | undefined {
    return symbol && symbol.flags & ts.SymbolFlags.Function ? ownName(this.checker, symbol) : undefined;
  }

  private functionAt(callee: TS.Expression): string | undefined {
    if (!ts.isIdentifier(callee) && !(isAccess(callee) && accessedName(callee) !== undefined))
      return undefined;
    const symbol = symbolAt(
      this.checker,
      ts.isElementAccessExpression(callee) ? callee.argumentExpression : callee,
    );
    const isDestructured = symbol?.valueDeclaration && ts.isBindingElement(symbol.valueDeclaration);
    return this.ownFunction(isDestructured ? this.checker.getTypeAtLocation(callee).getSymbol() : symbol);
  }
}
