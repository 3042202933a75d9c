// JavaScript's own ways to copy, list and reorder an object go by own properties and by reference. A view has
// neither, so this finds the sites where one of those ways may meet a view.
import { ts, type TS } from "../compiler.js";
import {
  accessedName,
  isAccess,
  isPatternAssignee,
  isPlainAssignment,
  unwrap,
  type Access,
} from "../syntax.js";
import type { Receivers } from "./receivers.js";
import { constantAt, constraintOf, membersOf } from "./symbols.js";
import { isGlobal, isPrimitive, isTuple } from "./type-kinds.js";

/** What an expression's value must be made fit for, should it be a view or a list. */
export type ObjectUse =
  /** Its own properties are copied. */
  | { readonly kind: "copied" }
  /** Its own properties are listed or looked for, which must not read them. */
  | { readonly kind: "listed" }
  | { readonly kind: "cloned" }
  /** It is `Object.assign`. */
  | { readonly kind: "assigner" }
  /** It is `Object.keys` or one of its kin, to be called elsewhere. */
  | { readonly kind: "lister" }
  /** It is an array's `sort` or `reverse`, borrowed with `call` or `apply`. */
  | { readonly kind: "reorderer" }
  /** It is a destructuring assignment whose values may lie in the memory that it writes. */
  | { readonly kind: "swap" }
  /** That assignment writes one of its members. */
  | { readonly kind: "swapped"; readonly swap: TS.Node };

/** The text of each such site, and of each pattern with a rest element, holds a match. */
export const OBJECT_USE_TEXT =
  /\.\.\.|[\]}]\s*(?:=(?![=>])|\/[*/])|\bfor\s*[(/]|\b(?:Object|Reflect|structuredClone|hasOwnProperty|propertyIsEnumerable|sort|reverse)\b/;

const OBJECT_FUNCTIONS = new Map<string | undefined, "copied" | "listed">([
  ["values", "copied"],
  ["entries", "copied"],
  ["keys", "listed"],
  ["hasOwn", "listed"],
  ["getOwnPropertyNames", "listed"],
  ["getOwnPropertyDescriptor", "listed"],
]);

function asksForOwn(method: string | undefined): boolean {
  return method === "hasOwnProperty" || method === "propertyIsEnumerable";
}

/** The members that a destructuring assignment writes. */
function assigneesIn(expression: TS.Expression): Access[] {
  const node = unwrap(expression);
  if (isAccess(node)) return [node];
  if (isPlainAssignment(node)) return assigneesIn(node.left);
  if (ts.isSpreadElement(node)) return assigneesIn(node.expression);
  if (ts.isArrayLiteralExpression(node)) return node.elements.flatMap(assigneesIn);
  if (!ts.isObjectLiteralExpression(node)) return [];
  return node.properties.flatMap((property) => {
    if (ts.isPropertyAssignment(property)) return assigneesIn(property.initializer);
    return ts.isSpreadAssignment(property) ? assigneesIn(property.expression) : [];
  });
}

export class ObjectUseFinder {
  readonly uses = new Map<TS.Node, ObjectUse>();
  /** Whether the type of some value, or the name of some property, showed it to be no view's. */
  hasRuledOut = false;

  constructor(
    private readonly checker: TS.TypeChecker,
    private readonly receivers: Receivers,
    private readonly fieldNames: ReadonlySet<string | undefined>,
  ) {}

  spread(node: TS.SpreadAssignment | TS.JsxSpreadAttribute): void {
    if (!ts.isSpreadAssignment(node) || !isPatternAssignee(node.expression))
      this.note(node.expression, "copied");
  }

  forIn(node: TS.ForInStatement): void {
    this.note(node.expression, "listed");
  }

  call({ expression, arguments: args }: TS.CallExpression): void {
    const { checker } = this;
    const callee = unwrap(expression);
    const first = args.at(0);
    if (!first) return;
    if (!isAccess(callee) || accessedName(callee) === "structuredClone") return this.clone(callee, first);
    const [owner, name] = [unwrap(callee.expression), accessedName(callee)];
    const borrowed =
      (name === "call" || name === "apply") && isAccess(owner) ? accessedName(owner) : undefined;

    const kind = OBJECT_FUNCTIONS.get(name);
    if (kind && isGlobal(checker, owner, "Object")) this.note(first, kind);
    else if (asksForOwn(borrowed) || (name === "ownKeys" && isGlobal(checker, owner, "Reflect")))
      this.note(first, "listed");
    else if (asksForOwn(name) && !ts.isOptionalChain(callee.expression))
      this.note(callee.expression, "listed");
    else if (name === "assign" && isGlobal(checker, owner, "Object")) this.assign(callee, args);
    else if (
      (borrowed === "sort" || borrowed === "reverse") &&
      !ts.isOptionalChain(owner) &&
      this.mayBeView(first)
    )
      this.uses.set(owner, { kind: "reorderer" });
  }

  /** `Object.keys` as a value: in `views.map(Object.keys)`, `const keys = Object.keys` or `Object.keys.call(…)`. */
  reference(node: Access): void {
    const name = accessedName(node);
    if (
      (name !== "assign" && !OBJECT_FUNCTIONS.has(name)) ||
      !isGlobal(this.checker, node.expression, "Object")
    )
      return;
    const { parent } = node;
    const isPassedOn =
      ts.isVariableDeclaration(parent) ||
      (ts.isCallExpression(parent) && parent.expression !== node) ||
      (isAccess(parent) && /^(call|apply|bind)$/.test(accessedName(parent) ?? ""));
    if (isPassedOn && !ts.isOptionalChain(node))
      this.uses.set(node, { kind: name === "assign" ? "assigner" : "lister" });
  }

  /**
   * Finds a swap such as `[l[0], l[1]] = [l[1], l[0]]`. Its writes must wait only if two or more of them store
   * objects, as the first could then change a view that the second has yet to copy.
   */
  assignment(node: TS.AssignmentExpression<TS.EqualsToken>): void {
    const all = assigneesIn(node.left);
    if (all.length < 2) return;
    const assignees = all.filter((assignee) => this.mayWriteMemory(assignee));
    if (assignees.filter((assignee) => !isPrimitive(this.checker.getTypeAtLocation(assignee))).length < 2)
      return;
    this.uses.set(node, { kind: "swap" });
    for (const { expression } of assignees) this.uses.set(expression, { kind: "swapped", swap: node });
  }

  private clone(callee: TS.Expression, value: TS.Expression): void {
    if (ts.isSpreadElement(value) || !isGlobal(this.checker, callee, "structuredClone")) return;
    if (!isPrimitive(this.checker.getTypeAtLocation(value))) this.uses.set(value, { kind: "cloned" });
  }

  private assign(callee: TS.Expression, args: readonly TS.Expression[]): void {
    if (args.some(ts.isSpreadElement) || this.mayBeView(args[0])) this.uses.set(callee, { kind: "assigner" });
    else for (const source of args.slice(1)) this.note(source, "listed");
  }

  private note(value: TS.Expression, kind: "copied" | "listed"): void {
    if (this.mayBeView(value)) this.uses.set(value, { kind });
  }

  private mayWriteMemory(assignee: Access): boolean {
    if (ts.isPropertyAccessExpression(assignee) && !this.fieldNames.has(assignee.name.text)) {
      this.hasRuledOut = true;
      return false;
    }
    const type = this.checker.getTypeAtLocation(assignee.expression);
    const members = membersOf(constraintOf(this.checker, type));
    return members.some(isTuple) || this.mayBeView(assignee.expression);
  }

  private mayBeView(expression: TS.Expression): boolean {
    const node = unwrap(expression);
    if (ts.isSpreadElement(node) || node.kind === ts.SyntaxKind.SuperKeyword) return false;
    if (ts.isConditionalExpression(node))
      return this.mayBeView(node.whenTrue) || this.mayBeView(node.whenFalse);
    const value = unwrap(constantAt(this.checker, node)?.initializer ?? node);
    if (ts.isObjectLiteralExpression(value) || ts.isArrayLiteralExpression(value)) return false;
    // A type assertion may claim methods that the value does not have.
    const mayBeView = [expression, node].some((each) =>
      this.receivers.mayStandForView(this.checker.getTypeAtLocation(each)),
    );
    this.hasRuledOut ||= !mayBeView;
    return mayBeView;
  }
}
