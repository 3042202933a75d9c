// What translating one type finds out about others. Each finding calls for another round, until one finds nothing new.
import type { Host } from "../formulas/evaluate.js";
import type { Field, TypeDef } from "../read/model.js";
import { limits, refuse, type Refusal } from "../refusal.js";

/** Gives up on a field for this round. */
export class Postponement extends Error {}

/** Unlike a `Refusal`, this is not survived by leaving an instance out. */
export class Exhaustion extends Error {}

export class Decisions implements Host {
  hasChanged = false;
  readonly leftOut = new Map<Field, Refusal>();
  /** The value instances that some formula uses. */
  readonly folded = new Set<Field>();
  private readonly reaches = new Map<TypeDef, number>();
  private readonly orders = new Map<TypeDef, Field[]>();
  private readonly moves = new Map<Field, Set<Field>>();

  constructor(private readonly budget: { steps: number }) {}

  step(): void {
    if (--this.budget.steps < 0) throw new Exhaustion();
  }

  noteFolded(instance: Field): void {
    this.folded.add(instance);
  }

  requireKept(instance: Field): void {
    const reason = this.leftOut.get(instance);
    if (reason) refuse(`it reads '${instance.name}', which is left out: ${reason.message}`);
  }

  leaveOut(instance: Field, reason: Refusal): void {
    if (!this.leftOut.has(instance)) this.leftOut.set(instance, reason);
    this.hasChanged = true;
  }

  /** For how many of the uses that lead to it, nearest first, a type is translated apart. */
  reachOf(type: TypeDef): number {
    return this.reaches.get(type) ?? 0;
  }

  postponeToReach(type: TypeDef, reach: number): never {
    if (reach > limits.reach)
      refuse(`a parameter, _parent or _root reaches through recursion, or past ${limits.reach} structs`);
    this.reaches.set(type, Math.max(reach, this.reachOf(type)));
    return this.postpone();
  }

  /** The stored members. A formula reads only what comes before it. */
  orderOf(type: TypeDef): readonly Field[] {
    if (!this.orders.has(type))
      this.orders.set(type, [...type.seq, ...type.instances.filter(({ value }) => !value)]);
    return this.orders.get(type)!;
  }

  /** An instance takes no bytes, so it can move before the member that reads it. */
  requireBefore(member: Field, reader: Field): void {
    const order = [...this.orderOf(member.owner)];
    const [from, to] = [order.indexOf(member), order.indexOf(reader)];
    if (from < to) return;
    const moved = this.moves.get(member) ?? new Set();
    if (!member.isInstance || from === to || moved.has(reader))
      refuse(`a formula cannot read '${member.name}', which does not come before '${reader.name}'`);
    this.moves.set(member, moved.add(reader));
    order.splice(to, 0, ...order.splice(from, 1));
    this.orders.set(member.owner, order);
    this.postpone();
  }

  private postpone(): never {
    this.hasChanged = true;
    throw new Postponement();
  }
}
