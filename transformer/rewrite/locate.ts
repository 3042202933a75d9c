// Folds a chain into offset arithmetic.
import { argumentOf } from "../analyze/calls.js";
import type { TS } from "../compiler.js";
import { backingFor, checkedMemory } from "../emit/entries.js";
import { contentSite } from "../emit/kinds/counted.js";
import { itemSite, lengthOf } from "../emit/kinds/list.js";
import { probe } from "../emit/numbers.js";
import { isOffset } from "../emit/open.js";
import type { Fallback } from "../emit/scalars.js";
import { findField } from "../emit/segments.js";
import { enter, runtime, viewSite, type Backing, type Scope, type Site } from "../emit/site.js";
import { distance, isNumeral, member, pathToItem, quote } from "../emit/text.js";
import type { Field, ListNode, Node, StructNode, TupleNode } from "../layout/model.js";
import { literalValue, unwrap } from "../syntax.js";
import type { Chain, Root } from "./chain.js";
import { guardList, guardStruct, withNative } from "./guards.js";
import { itemAt, peek } from "./helpers.js";
import { hole, type Place, type Rewriter } from "./rewriter.js";
import { isFlatTuple } from "./tuple-use.js";

export interface Located {
  /** Expressions to evaluate first, in order: the receiver, the indices and their checks. */
  readonly setup: readonly string[];
  /** The check of the last index. In `list[i] = v`, that comes after `v`. */
  readonly lastCheck?: string;
  readonly place: Place;
  readonly fallback?: Fallback;
}

/** The list at a place: its node, the site of its first item, and its length. */
export function enterList(place: Place): { list: ListNode; site: Site; length: string } {
  const [outer, outerSite] = enter(place.node, place.site);
  const [list, site] =
    outer.kind === "counted"
      ? [outer.content as ListNode, contentSite(outer, outerSite)]
      : [outer as ListNode, outerSite];
  return { list, site, length: place.length ?? lengthOf(list, site) };
}

/** Equal for places that are the same list. */
export function listKey(place: Place): string {
  const { list, site, length } = enterList(place);
  return [site.data, site.at, length, list.item.minSize].join();
}

/** The place of the item that a loop has reached. Its index is worked out only for an error. */
export function itemAtOffset(item: Node, list: Site, at: string): Place & { index: string } {
  const index = `${distance(list.at, at)} / ${item.minSize}`;
  return { node: item, site: { ...list, at, path: pathToItem(list.path, index), count: undefined }, index };
}

export function isIndexBelow(index: string, length: string): string {
  return [isOffset(index), `${index} < ${length}`].filter(Boolean).join(" && ");
}

/** A missing offset is zero. */
export function wholeLiteral(expression: TS.Expression | undefined): string | undefined {
  const value = expression ? literalValue(expression) : 0;
  return typeof value === "number" && isNumeral(String(value)) && !Object.is(value, -0)
    ? String(value)
    : undefined;
}

/**
 * A place that is kept outlives its statement, and may be used where the user's names mean other things.
 * To peek is to read a tuple as a plain array.
 */
type Use = "read" | "write" | "keep" | "peek";

class Locator {
  readonly setup: string[] = [];
  readonly guards: string[] = [];
  lastCheck: string | undefined;
  place: Place;
  /** For a chain that falls back: the same access on any owner, so that the owner can be evaluated early. */
  access: (owner: string) => string = (owner) => owner;
  owner = "";
  private lastIndex = "";

  constructor(
    private readonly rewriter: Rewriter,
    private readonly scope: Scope,
    private readonly chain: Chain,
    private readonly use: Use,
  ) {
    this.place = this.start(chain.root);
    if (this.place.guard) this.guards.push(this.place.guard);
    chain.steps.forEach((step, i) => {
      if (this.lastCheck) this.setup.push(this.lastCheck);
      this.lastCheck = undefined;
      this.owner = this.place.object ?? "";
      const isLast = i === chain.steps.length - 1;
      this.place = "field" in step ? this.enterField(step.field) : this.enterItem(step.index, isLast);
      if (use === (isLast ? "peek" : "read") && isFlatTuple(this.place.node))
        this.readAsPlainArray("field" in step ? quote(step.field.name) : this.lastIndex);
      if (this.owner) this.place = { ...this.place, object: this.access(this.owner) };
    });
  }

  /** A name for an expression's value. A variable serves as it is, if nothing can assign to it meanwhile. */
  private hold(expression: TS.Expression): string {
    const { variables } = this.rewriter;
    if (this.use === "keep") return this.store(hole(this.rewriter, expression));
    const runsUserCode =
      this.use === "write" ||
      this.chain.steps.some(
        (step) => "index" in step && !wholeLiteral(step.index) && !variables.isStable(step.index),
      );
    if (runsUserCode ? variables.isConstant(expression) : variables.isStable(expression))
      return hole(this.rewriter, expression);
    return this.store(hole(this.rewriter, expression));
  }

  private store(code: string): string {
    const temp = this.scope.temp();
    this.setup.push(`${temp} = ${code}`);
    return temp;
  }

  /** In two steps, as bundlers warn of `??` after an expression that is plainly a number. */
  private storeOffset(offset: TS.Expression): string {
    const temp = this.store(hole(this.rewriter, offset));
    this.setup.push(`${temp} = ${temp} ?? 0`);
    return temp;
  }

  private start(root: Root): Place {
    const { scope } = this;
    if (root.kind === "folded") {
      const { site, object } = root.place;
      return {
        ...root.place,
        site: {
          ...site,
          scope: object ? withNative(scope, site.scope.native) : scope,
        },
      };
    }
    if (root.kind === "call") {
      const { layout, hint } = root.call;
      const backing = backingFor("view", layout, hint) as Backing;
      const data = this.store(hole(this.rewriter, root.expression.arguments[0]));
      const offset = argumentOf(root.expression, "view", "offset");
      const at = wholeLiteral(offset) ?? this.storeOffset(offset!);
      this.setup.push(`${data} = ${checkedMemory(scope.emit, layout, backing)}(${data}, ${at})`);
      return {
        node: layout,
        site: { scope, backing, data, at, end: "0", little: "false", path: quote(layout.name) },
      };
    }
    const object = this.hold(root.expression);
    return root.node.kind === "list"
      ? guardList(root.node, object, scope)
      : guardStruct(root.node as StructNode, object, scope);
  }

  private enterField(field: Field): Place {
    const [node, site] = enter(this.place.node, this.place.site) as [StructNode | TupleNode, Site];
    if (node.kind === "tuple") {
      // On a buffer that is gone, this fails just as the read of the whole tuple does.
      const isThere = probe(site, String(node.size));
      if (this.owner) this.guards.push(`(${isThere}, true)`);
      else this.setup.push(isThere);
    }
    const [setup, found] = findField(node, field, node.kind === "tuple" ? site : viewSite(node, site));
    this.setup.push(...setup);
    this.access = (owner) => member(owner, field.name);
    return { node: field.type, site: found };
  }

  private readAsPlainArray(key: string): void {
    this.access = (owner) => peek(this.rewriter, owner, key);
    this.place = { ...this.place, site: { ...this.place.site, isOnlyRead: true } };
  }

  private accessItem(index: string, isLast: boolean): void {
    this.lastIndex = index;
    const isTarget = isLast && this.use === "write";
    this.access = (owner) => (isTarget ? `${owner}[${index}]` : itemAt(this.rewriter, owner, index));
  }

  private enterItem(expression: TS.Expression, isLast: boolean): Place {
    const { list, site, length } = enterList(this.place);
    const counter = this.rewriter.counters.get(unwrap(expression));
    if (counter?.list === listKey(this.place)) {
      const { index, ...item } = itemAtOffset(list.item, site, counter.at);
      if (this.owner) this.accessItem(index, isLast);
      return item;
    }
    const literal = wholeLiteral(expression);
    const isInRange = literal !== undefined && isNumeral(length) && Number(literal) < Number(length);
    let index: string;
    if (this.owner) {
      index = literal ?? this.hold(expression);
      if (!isInRange) this.guards.push(isIndexBelow(index, length));
      this.accessItem(index, isLast);
    } else {
      index = isInRange ? literal : this.store(hole(this.rewriter, expression));
      const checked = `${runtime(site, "index")}(${index}, ${length}, ${site.path})`;
      if (!isInRange) this.lastCheck = `${isIndexBelow(index, length)} || (${index} = ${checked})`;
    }
    return { node: list.item, site: itemSite(list.item, site, index) };
  }
}

export function locate(rewriter: Rewriter, scope: Scope, chain: Chain, use: Use): Located {
  const { setup, guards, lastCheck, place, access, owner } = new Locator(rewriter, scope, chain, use);
  if (!place.object) return { setup, lastCheck, place };
  const guard = guards.join(" && ") || undefined;
  if (use !== "write" || !guard || chain.steps.length === 1)
    return { setup, place, fallback: { guard, access: place.object } };
  // In `a.b.c = v`, `a.b` is read before `v` is, and `v` may change it if `a` is no view.
  const [isView, early] = [scope.temp(), scope.temp()];
  return {
    setup: [...setup, `${isView} = ${guard}`, `${early} = ${isView} || ${owner}`],
    place,
    fallback: { guard: isView, access: access(`(${isView} ? ${owner} : ${early})`) },
  };
}
