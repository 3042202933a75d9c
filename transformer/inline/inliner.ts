// What turning a plan into code works with. Like the plan, this folder knows no compiler.
import { declare } from "../code/statements.js";
import type { Code, Compound, Expr, Name, Offset } from "../code/tree.js";
import type { Marks } from "../emit/marks.js";
import type { Fallback } from "../emit/scalar-access.js";
import type { Backing, Emitter, Place, Scope } from "../emit/types.js";
import type { Node } from "../layout/model.js";
import type { Counter, LocalView, Merge, Operand, Step, Variant } from "../plan/plan.js";

/** A place, and the type that is stored there. */
export interface Slot {
  readonly node: Node;
  readonly place: Place;
  /** For a list whose `node` has no length. */
  readonly length?: Offset;
  /** Where the runtime is out of reach: the real view, whose accessors throw the errors, and the test that it is one. */
  readonly fallback?: Fallback;
  /** Present where no byte has changed since the value was measured. */
  readonly marks?: Marks;
  /** Which case of a `Switch` or member of a union it is. Unlike the marks, its object would keep that too. */
  readonly selector?: Expr;
  /** Whether its buffer cannot have shrunk since its bounds were checked. */
  readonly isPresent?: boolean;
  readonly window?: Window;
  /** For a list, or the struct that ends in it, whose items have not been checked: the code that does so. */
  readonly pendingCheck?: Expr;
  /** For a variable that may hold something else. */
  readonly exit?: Exit;
  /** For a variable that has an object too. */
  readonly object?: Name;
}

/** The part of the memory that a view would have as its source, had `restOf` or the like made that. */
export interface Window {
  readonly start: Offset;
  readonly end: Offset;
  readonly backing: Backing;
}

/** A way out of a chain: unless `test` holds, the rest of it is done to a real value. */
export interface Exit {
  readonly kind: "exit";
  readonly test: Expr;
  readonly value: Expr;
  /** The tests of the `?.` on the way. Unless all hold, the chain gives `undefined`. */
  readonly unskipped: readonly Expr[];
}

/** What is known now of a slot whose other parts are passed or copied as values. See `state.ts`. */
export interface Shape {
  readonly node: Node;
  readonly backing: Backing;
  readonly little?: boolean;
  readonly windowBacking?: Backing;
  readonly hasContext: boolean;
  readonly isMeasured: boolean;
  readonly isPresent: boolean;
  /** The names of those parts. */
  readonly keys: readonly string[];
}

/** See `memo.ts`. */
export interface Memo {
  after<T extends { readonly setup: readonly (Expr | Exit)[] }>(steps: readonly Step[], build: () => T): T;
}

export interface Inliner {
  readonly emit: Emitter;
  /** For code within an expression: its temporaries go to the enclosing function. */
  readonly scope: Scope;
  /** The variables that each local view and counter of the plan was given, once its declaration has been written. */
  readonly slots: Map<LocalView, Slot>;
  /** For those that are assigned to: code that does so. */
  readonly rebinders: Map<LocalView, (inliner: Inliner, merge: Merge) => Expr>;
  readonly memos: Map<LocalView, Memo>;
  readonly itemOffsets: Map<Counter, Name>;
  /** One of the user's expressions, rewritten in turn. */
  operand(operand: Operand): Compound;
  /** The copy of a function that takes views of these shapes, by the indices of their parameters. */
  copyOf(variant: Variant, shapes: ReadonlyMap<number, Shape>): Name;
}

/** A scope whose temporaries are declared in place, where closures can keep them. */
export interface BlockScope extends Scope {
  /** Those asked for so far. */
  declareTemps(): Code;
}

/** A scope whose names start with `prefix`. */
export function blockScope({ emit }: Inliner, prefix: string): BlockScope {
  const temps: Name[] = [];
  const name = (hint: string): Name => emit.module.name(`${prefix}_${hint}`);
  return {
    emit,
    get native() {
      return emit.module.native();
    },
    name,
    temp: () => temps[temps.push(name("t")) - 1],
    declareTemps: () =>
      declare(
        "let",
        temps.map((temp) => [temp]),
      ),
  };
}

/** For code that may not use the runtime, and so reads the host's byte order from a view. */
export function withNative(scope: Scope, native: Compound): Scope {
  return { emit: scope.emit, native, name: (hint) => scope.name(hint), temp: () => scope.temp() };
}

/** The same slot, for code whose temporaries go to `scope`. */
export function inScope(slot: Slot, scope: Scope): Slot {
  const { place, fallback } = slot;
  return { ...slot, place: { ...place, scope: fallback ? withNative(scope, place.scope.native) : scope } };
}
