// The steps that a getter takes before it makes an object: into a `Sized`, an `If` and the like, and to the value's case.
import { assign, op, or, UNDEFINED } from "../code/expressions.js";
import type { Expr } from "../code/tree.js";
import { keysFor, lengthOfMemory, quantity, rooted, within } from "../emit/context.js";
import { findCase } from "../emit/kinds/cases.js";
import { isPresent } from "../emit/kinds/conditional.js";
import { countedPlace } from "../emit/kinds/counted.js";
import { follow } from "../emit/kinds/elsewhere.js";
import { chooseOrder } from "../emit/kinds/little-if.js";
import { refuseTag, selectMember } from "../emit/kinds/members.js";
import { contentPlace } from "../emit/kinds/sized.js";
import { IN_VALUE, marksWithin, NO_MARKS, SELECTOR } from "../emit/marks.js";
import { fitMarked } from "../emit/measuring.js";
import { probe } from "../emit/numbers.js";
import { endOf, enter, runtime } from "../emit/place.js";
import type { Place } from "../emit/types.js";
import type {
  AtNode,
  IfNode,
  LittleIfNode,
  Node,
  SizedNode,
  SwitchNode,
  TaggedNode,
} from "../layout/model.js";
import { isFormat, type Quantity } from "../layout/needs.js";
import type { Slot } from "./inliner.js";
import { exitUnless, keptOffset, type Located, type Setup } from "./located.js";

/** What a slot passes on to those within it. */
export function inside(
  { window, isPresent, pendingCheck }: Slot,
  node: Node,
  place: Place,
  marks?: Slot["marks"],
): Slot {
  return { node, place, marks, window, isPresent, pendingCheck };
}

/** Works out the numbers of a node's context now, as its object would. A function that reads a field can wait. */
function holdContext(node: Node, outer: Place, setup: Setup[]): Place {
  const place = rooted(node, outer);
  const numbers = keysFor(node).filter((key) => !/^(up\d+|root)$/.test(key)) as Quantity[];
  const held = numbers.map((key) => [key, keptOffset(quantity(place, key), place.scope, setup)] as const);
  return held.length > 0 ? within(place, Object.fromEntries(held)) : place;
}

export function enterContent(slot: Slot): Located {
  const [node, place] = enter(slot.node, slot.place) as [SizedNode | IfNode | AtNode | LittleIfNode, Place];
  const { content } = node;
  if (node.kind === "if") {
    const marks = slot.marks && marksWithin(slot.marks, IN_VALUE, content);
    const selector = slot.marks?.get(SELECTOR);
    const isThere = selector === undefined ? isPresent(node, place) : op(selector, "===", 1);
    return {
      setup: exitUnless(isThere, () => UNDEFINED),
      slot: inside(slot, content, place, marks),
    };
  }
  if (node.kind === "littleIf") {
    const [step, inner] = chooseOrder(node, place);
    return { setup: [step], slot: inside(slot, content, inner, slot.marks && NO_MARKS) };
  }
  if (node.kind === "at") {
    const [setup, target] = follow(node, place);
    return { setup, slot: inside(slot, content, target, NO_MARKS) };
  }
  const setup: Setup[] = [];
  const inner = contentPlace(node, place);
  const at = keptOffset(inner.at, place.scope, setup);
  const [steps, fitted, marks] = fitMarked(content, holdContext(content, { ...inner, at }, setup));
  return { setup: [...setup, ...steps], slot: inside(slot, content, fitted, marks) };
}

/** The variable that says which member of a tagged union is stored, with any code for that added to `setup`. */
export function selectorOf(
  node: TaggedNode,
  { place, marks }: Pick<Slot, "place" | "marks">,
  setup: Setup[],
): Expr {
  const marked = marks?.get(SELECTOR);
  if (marked !== undefined) return marked;
  const selector = place.scope.temp();
  const refusal = refuseTag(node, { ...place, isInFormat: isFormat(node) });
  setup.push(selectMember(node, place, selector, () => 0, refusal));
  return selector;
}

/** Code that fails as making a `Uint8Array` of these bytes would. */
export function requireThere({ place, isPresent }: Slot, end: Expr): Expr[] {
  return isPresent
    ? []
    : [or(op(end, "<=", lengthOfMemory(place.data, place.backing)), runtime(place, "gone"))];
}

function holdBytes(slot: Slot, stored: Node, held: Slot, setup: Setup[]): Slot {
  const { place } = held;
  const end = endOf(stored, place);
  const isProbed = stored.size && place.backing === "view" && !slot.isPresent;
  setup.push(...(isProbed ? [probe(place, stored.size)] : []), ...requireThere(slot, end));
  const window = { start: place.at, end, backing: "bytes" } as const;
  return { ...held, place: { ...place, end }, window, isPresent: true };
}

/** `node` is the value's type without its length or its formula. */
export function hold(slot: Slot, node: Node): Located {
  const [stored, outer] = enter(slot.node, slot.place);
  const { scope } = outer;
  const setup: Setup[] = [];
  const content = stored.kind === "counted" ? countedPlace(stored, outer) : outer;
  const count = content.count && keptOffset(content.count, scope, setup);
  const place = { ...content, at: keptOffset(content.at, scope, setup), count };
  // The formula of a `Switch` is evaluated before its context is made.
  const selector = node.kind === "switch" ? (slot.marks?.get(SELECTOR) ?? scope.temp()) : undefined;
  if (selector !== undefined && !slot.marks?.has(SELECTOR))
    setup.push(assign(selector, findCase(stored as SwitchNode, place)));
  const held = { ...inside(slot, node, holdContext(node, place, setup), slot.marks), selector };

  if (node.kind === "bytes") return { slot: holdBytes(slot, stored, held, setup), setup };
  if (node.kind === "tagged") {
    const marks = node.size === undefined ? slot.marks : NO_MARKS;
    return { slot: { ...held, marks, selector: selectorOf(node, held, setup) }, setup };
  }
  if (node.kind !== "list" || node.item.size !== undefined || slot.marks) return { setup, slot: held };
  // Its bytes may have changed since they were measured, and making its object is what checks them again.
  return { setup: [...setup, scope.emit.read(node, held.place)], slot: { ...held, marks: NO_MARKS } };
}
