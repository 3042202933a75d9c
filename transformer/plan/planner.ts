// The state of planning one function: what has been decided, and what the declarations so far have made known.
import type { Facts } from "../analyze/facts.js";
import type { Kept, Steadiness } from "../analyze/steadiness.js";
import type { Variables } from "../analyze/variables.js";
import { ts, type TS } from "../compiler.js";
import type { Node } from "../layout/model.js";
import { forEachPart, literalValue } from "../syntax.js";
import type { Counter, Decision, LocalView, Operand, SyntaxId, Variant } from "./plan.js";

/** Numbers the nodes that plans refer to. */
export class SyntaxTable {
  private readonly ids = new Map<TS.Node, SyntaxId>();
  private readonly nodes: TS.Node[] = [];

  add(node: TS.Node): SyntaxId {
    if (!this.ids.has(node)) this.ids.set(node, this.nodes.push(node) - 1);
    return this.ids.get(node)!;
  }

  find(node: TS.Node): SyntaxId | undefined {
    return this.ids.get(node);
  }

  node<T extends TS.Node>(id: SyntaxId): T {
    return this.nodes[id] as T;
  }
}

/** What is known of the file's functions that are given views. */
export interface Callees {
  /** Whether a parameter can do without an object, by its position and the view. */
  readonly verdicts: Map<string, boolean>;
  /** The verdicts that rest on one which is still being reached. */
  readonly assumed: string[];
  readonly variants: Map<string, Variant>;
  /** Each plans a variant. That waits until all the variables around its function are known. */
  readonly pending: (() => void)[];
  /** The planner of the code around each function. */
  readonly surroundings: Map<TS.Node, Planner>;
}

/** What all the planners of one file share. */
export interface PlannedFile {
  readonly facts: Facts;
  readonly variables: Variables;
  readonly steadiness: Steadiness;
  readonly syntax: SyntaxTable;
  /** The version of JavaScript that the compiler writes. */
  readonly language: TS.ScriptTarget;
  /** The counters whose variable some code still reads. */
  readonly readCounters: Set<Counter>;
  readonly callees: Callees;
  nextKey(): string;
  /** Plans a node, and all within it. */
  visit(planner: Planner, node: TS.Node): void;
}

export class Planner {
  /** By the uses of their variables. */
  readonly views = new Map<TS.Node, LocalView>();
  readonly counters = new Map<TS.Node, Counter>();
  readonly facts: Facts;
  readonly variables: Variables;

  constructor(
    readonly file: PlannedFile,
    private readonly outer?: Planner,
    readonly plan = new Map<SyntaxId, Decision>(),
  ) {
    this.facts = file.facts;
    this.variables = file.variables;
  }

  /** A planner for a nested function, or for one copy of a loop. What it learns stays with it. */
  branch(plan?: Planner["plan"]): Planner {
    return new Planner(this.file, this, plan);
  }

  /** How many planners this one lies within. */
  get depth(): number {
    return this.outer ? this.outer.depth + 1 : 0;
  }

  get knowsViews(): boolean {
    return this.views.size > 0 || this.outer?.knowsViews === true;
  }

  viewAt(use: TS.Node): LocalView | undefined {
    return this.views.get(use) ?? this.outer?.viewAt(use);
  }

  counterAt(use: TS.Node): Counter | undefined {
    return this.counters.get(use) ?? this.outer?.counterAt(use);
  }

  decide(site: TS.Node, decision: Decision): void {
    this.plan.set(this.file.syntax.add(site), decision);
  }

  visit(node: TS.Node): void {
    this.file.visit(this, node);
  }

  visitChildren(node: TS.Node): void {
    forEachPart(node, (part) => this.visit(part));
  }

  /** Plans the user's expressions that an inlined site still evaluates. */
  visitOperands(operands: readonly Operand[]): void {
    for (const { id } of operands) this.visit(this.file.syntax.node(id));
  }

  operand(expression: TS.Expression): Operand {
    const { variables } = this;
    const id = this.file.syntax.add(expression);
    if (variables.isStable(expression))
      return { id, variable: variables.isConstant(expression) ? "constant" : "stable" };
    return { id, literal: literalValue(expression) };
  }

  /** Whether the user's code leaves every byte, or the size of every buffer, as it is. */
  keeps(kept: Kept, code: TS.Node): boolean {
    return this.file.steadiness.keeps(kept, code);
  }

  /** A view that is no other's alias, unless `more` says so. */
  newView(name: TS.BindingName, node: Node, trust: LocalView["trust"], more?: Partial<LocalView>): LocalView {
    return { name: nameOf(name), node, trust, key: this.file.nextKey(), isInItem: false, ...more };
  }
}

/** What the variables that stand for a view are named after. */
export function nameOf(name: TS.BindingName): string {
  return (ts.isIdentifier(name) && /^[A-Za-z_$][\w$]*$/.test(name.text) && name.text) || "view";
}
