// Gives each member of a struct or tuple its offset.
import { fault, type Fault } from "../diagnostics.js";
import { soleField } from "./formula/terms.js";
import { roundUp } from "./metrics.js";
import type { BitOrder, Field, Fields, Format, Node } from "./model.js";
import { bitsOf, isWhole } from "./numbers.js";
import { lengthFormulaOf, unordered } from "./queries.js";

export interface Member {
  readonly name: string;
  readonly type: Node;
}

export interface Rules {
  /** Present under `repr: "C"`. With no `pack` option, `pack` is infinite. */
  readonly c?: { readonly pack: number; readonly align: number };
  readonly overlay?: boolean;
  readonly bitOrder?: BitOrder;
  readonly tails?: Format;
}

export type Refuse = (member: Member, problem: Fault) => void;

class Arranger {
  readonly fields = new Map<Member, Field>();
  readonly segments = [0];
  align: number;
  /** In bits from the start of the current segment. */
  private cursor = 0;
  private run: { member: Member; start: number }[] = [];

  constructor(
    private readonly name: string,
    private readonly rules: Rules,
    private readonly refuse: Refuse,
  ) {
    this.align = rules.c?.align ?? 1;
  }

  private get segment(): number {
    return this.segments.length - 1;
  }

  add(member: Member): void {
    const { c, overlay } = this.rules;
    const bits = bitsOf(member.type);
    if (overlay || !bits) this.endRun();
    if (overlay) this.cursor = 0;
    const align = Math.min(member.type.align, c?.pack ?? 1);
    this.align = Math.max(this.align, align);

    if (bits) {
      // System V: a bit field stays within one aligned unit. Any `#pragma pack` lifts that rule.
      const unit = bits.align * 8;
      if (c?.pack === Infinity && (this.cursor % unit) + bits.width > unit)
        this.cursor = roundUp(this.cursor, unit);
      this.run.push({ member, start: this.cursor });
      this.advance(this.cursor + bits.width);
      return;
    }
    const offset = roundUp(this.cursor / 8, align);
    this.fields.set(member, { ...member, segment: this.segment, offset });
    this.advance((offset + (member.type.size ?? 0)) * 8);
    if (member.type.size === undefined) this.endSegment();
  }

  endSegment(): void {
    this.segments.push(0);
    this.cursor = 0;
  }

  endRun(): void {
    const last = this.run.at(-1);
    if (!last) return;
    const end = roundUp(this.cursor, 8);
    if (end !== this.cursor && !this.rules.c) {
      this.refuse(
        last.member,
        fault("unfinished-bits", `${this.name}.${last.member.name}`, end - this.cursor),
      );
    }
    const [{ start: first }] = this.run;
    for (const { member, start } of this.run) {
      const bits = { runSize: (end - first) / 8, position: start - first, order: this.rules.bitOrder };
      this.fields.set(member, { ...member, segment: this.segment, offset: first / 8, bits });
    }
    this.run = [];
    this.cursor = end;
  }

  private advance(cursor: number): void {
    this.cursor = cursor;
    this.segments[this.segment] = Math.max(this.segments[this.segment], Math.ceil(cursor / 8));
  }
}

function kindWithinOrder(type: Node): Node["kind"] {
  const node = unordered(type);
  return node.kind === "littleIf" ? kindWithinOrder(node.content) : node.kind;
}

function checkVariableMembers(name: string, stored: readonly Member[], rules: Rules, refuse: Refuse): void {
  const refused = new Set<Member | undefined>();
  stored.forEach((member, i) => {
    const next = stored.at(i + 1);
    const path = `${name}.${member.name}`;
    if (member.type.size !== undefined) return;
    if (rules.overlay) refuse(member, fault("variable-size", path, "a member of an overlay"));
    else if (next && rules.c)
      refuse(member, fault("variable-size", path, 'any but the last field under repr: "C"'));
    else if (member.type.takesRest && !rules.tails) {
      // Of several fields that may each be absent, any one may be the last.
      const mayBeLast = ({ type }: Member): boolean => kindWithinOrder(type) === "if";
      const later = stored
        .slice(i + 1)
        .find((each) => kindWithinOrder(each.type) !== "at" && !(mayBeLast(member) && mayBeLast(each)));
      if (later && !refused.has(later))
        refuse(later, fault("field-after-rest", `${name}.${later.name}`, member.name));
      refused.add(later);
    }
  });
}

/** The integers that are the whole length of a later member. */
function findLengths(members: readonly Member[]): Set<Member> {
  const names = new Set(members.flatMap(({ type }) => lengthFormulaOf(type) ?? []).map(soleField));
  return new Set(members.filter(({ name, type }) => names.has(name) && isWhole(unordered(type))));
}

export function arrange(name: string, members: readonly Member[], rules: Rules, refuse: Refuse): Fields {
  // As zerovec does, tails go behind every other field, wherever they are declared.
  const tails = rules.tails ? members.filter((member) => member.type.takesRest) : [];
  const head = members.filter((member) => !tails.includes(member));
  checkVariableMembers(name, [...head, ...tails], rules, refuse);
  const lengths = findLengths(members);

  const arranger = new Arranger(name, rules, refuse);
  for (const member of head) arranger.add(member);
  arranger.endRun();
  const table =
    rules.tails && tails.length > 1
      ? { format: rules.tails, after: arranger.segments.length - 1 }
      : undefined;
  if (table) arranger.endSegment();
  for (const member of tails) arranger.add(member);

  const { segments, align } = arranger;
  const size = segments.length === 1 ? (segments[0] = roundUp(segments[0], align)) : undefined;
  const variableBytes = members.reduce(
    (sum, { type }) => sum + (type.size === undefined ? type.minSize : 0),
    0,
  );
  return {
    name,
    size,
    minSize: segments.reduce((sum, bytes) => sum + bytes, variableBytes),
    align,
    takesRest: members.some((member) => member.type.takesRest),
    weight: members.reduce((sum, member) => sum + member.type.weight, 0) || 1,
    fields: members.map((member) => ({
      ...arranger.fields.get(member)!,
      isLength: lengths.has(member) || undefined,
    })),
    segments,
    tails: table,
  };
}
