// Where a chain starts: at a variable, a call, a cursor or a foreign view.
import { assign, call, op } from "../code/expressions.js";
import type { Compound, Expr, Offset } from "../code/tree.js";
import { checkedMemory } from "../emit/entries.js";
import { runtime } from "../emit/place.js";
import type { Scope } from "../emit/types.js";
import * as nodes from "../layout/nodes.js";
import { wholeLiteral, type Operand, type Root } from "../plan/plan.js";
import { startAtCursor } from "./cursor-reads.js";
import { guardedSlot } from "./guards.js";
import { inScope, type Inliner, type Memo } from "./inliner.js";
import { type Located, type Setup } from "./located.js";
import { snapshot } from "./state.js";

/**
 * What the slot is for. One to `keep` outlives its statement, so its operands are copied: the user's variables may
 * be shadowed or assigned to later. To `peek` is to read a tuple as a plain array.
 */
export type Purpose = "read" | "write" | "keep" | "peek";

export interface Context {
  readonly inliner: Inliner;
  readonly scope: Scope;
  readonly memo?: Memo;
  readonly purpose: Purpose;
  /** Whether the user's code may run between evaluating an operand and using it. */
  readonly runsUserCode: boolean;
}

type Held = [setup: Expr[], value: Compound];

export function store({ inliner, scope }: Context, operand: Operand): Held {
  const temp = scope.temp();
  return [[assign(temp, inliner.operand(operand))], temp];
}

/** As `store`, but a variable serves as it is, if nothing can assign to it meanwhile. */
export function hold(context: Context, operand: Operand): Held {
  const { variable } = operand;
  const isSteady = context.purpose !== "keep" && (context.runsUserCode ? variable === "constant" : variable);
  return isSteady ? [[], context.inliner.operand(operand)] : store(context, operand);
}

function startAtCall(
  context: Context,
  { node, backing, source, offset }: Extract<Root, { kind: "call" }>,
): Located {
  const { scope } = context;
  const [setup, data] = store(context, source);
  let at: Offset | undefined = offset ? wholeLiteral(offset) : 0;
  if (at === undefined) {
    const [stored, temp] = store(context, offset!);
    // In two steps, as bundlers warn of `??` after an expression that is plainly a number.
    setup.push(...stored, assign(temp, op(temp, "??", 0)));
    at = temp;
  }
  setup.push(assign(data, call(checkedMemory(scope.emit, node, backing), data, at)));
  const place = { scope, backing, data, at, end: 0, little: false, path: node.name };
  return { setup, slot: { node, place, isPresent: true } };
}

function startAtLocal(
  { inliner, scope, purpose, runsUserCode }: Context,
  { view, isSteady, mayBeGone }: Extract<Root, { kind: "local" }>,
): Located {
  const { exit, ...kept } = inScope(inliner.slots.get(view)!, scope);
  // The buffer may have shrunk before the variable was declared.
  const isPresent = (isSteady && kept.isPresent) || !!view.isBorrowed;
  const slot = { ...kept, marks: isSteady ? kept.marks : undefined, isPresent };
  const setup: Setup[] = exit ? [exit] : [];
  if (mayBeGone) setup.push(runtime(slot.place, "requireLength", slot.place.data, slot.window!.end));
  if (!view.isAssigned || (purpose !== "keep" && !runsUserCode)) return { setup, slot };
  const [copying, copy] = snapshot(slot, scope);
  return { setup: [...setup, ...copying], slot: copy };
}

export function start(context: Context, root: Root): Located {
  switch (root.kind) {
    case "local":
      return startAtLocal(context, root);
    case "source": {
      const [setup, data] = store(context, root.source);
      const place = {
        scope: context.scope,
        backing: "bytes",
        data,
        at: 0,
        end: 0,
        little: false,
        path: "",
      } as const;
      return { setup, slot: { node: nodes.bytes(undefined), place } };
    }
    case "call":
      return startAtCall(context, root);
    case "cursor":
      return startAtCursor(context.inliner, root, context.scope);
    case "guarded": {
      const [setup, object] = hold(context, root.value);
      return { setup, slot: guardedSlot(root.node, object, context.scope) };
    }
  }
}
