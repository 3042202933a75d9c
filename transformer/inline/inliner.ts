// What turning a plan into code works with. Like the plan, this folder knows no compiler.
import { declare } from "../code/statements.js";
import type { Code, Compound, Name, Offset } from "../code/tree.js";
import type { Fallback } from "../emit/scalar-access.js";
import type { Emitter, Place, Scope } from "../emit/types.js";
import type { Node } from "../layout/model.js";
import type { Counter, LocalView, Operand } from "../plan/plan.js";

/** A place, and the type that is stored there. */
export interface Slot {
  readonly node: Node;
  readonly place: Place;
  /** For a list whose `node` has no length. */
  readonly length?: Offset;
  /** Where the runtime is out of reach: the real view, whose accessors throw the errors, and the test that it is one. */
  readonly fallback?: Fallback;
}

export interface Inliner {
  readonly emit: Emitter;
  /** For code within an expression: its temporaries go to the enclosing function. */
  readonly scope: Scope;
  /** The variables that each local view and counter of the plan was given, once its declaration has been written. */
  readonly slots: Map<LocalView, Slot>;
  readonly itemOffsets: Map<Counter, Name>;
  /** One of the user's expressions, rewritten in turn. */
  operand(operand: Operand): Compound;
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
