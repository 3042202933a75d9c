// A field's offset, size and byte order in words, from the parts that `nocopy layout` shows.
import type { Route } from "../../analyze/mentions.js";
import type { Endian, Node } from "../../layout/model.js";
import { unordered, valueTypeOf } from "../../layout/queries.js";
import { partsIn, showBits, showPosition, someIn, stepTo, type Part } from "../cli/layout/part.js";
import { showSize } from "../cli/layout/sheet.js";
import { takeApart } from "../cli/layout/take-apart.js";
import { plural, quoted } from "../cli/layout/text.js";
import { code, prose } from "./markdown.js";

const ORDERS: Record<Endian, string> = {
  big: "big-endian",
  little: "little-endian",
  native: "native byte order",
  dynamic: "dynamic byte order",
};

/** Nothing where the order makes no difference, or where some of the part is too large to look into. */
export function showOrder(whole: Part): string[] {
  if (someIn(whole, ({ isClosed }) => isClosed === true)) return [];
  const [order, ...others] = (Object.keys(ORDERS) as Endian[]).filter((each) =>
    someIn(whole, ({ endian }) => endian === each),
  );
  return others.length > 0 ? ["mixed byte order"] : order ? [ORDERS[order]] : [];
}

/** Looks through wrappers and into the members of unions, as the types of views do. */
function partsAt(parent: Part, step: string | undefined): Part[] {
  return partsIn(parent).flatMap((part) => {
    const own = stepTo(part, parent);
    if (own === "" || own.startsWith("(as ")) return partsAt(part, step);
    const isItem = own === "[0]" && parent.example === part;
    const isCase = step === "value" && own.startsWith("(case ");
    return (step === undefined ? isItem : own === quoted(step) || isCase) ? [part] : [];
  });
}

function follow({ from, steps }: Route, field: string, assumed: "big" | "little"): Part[] {
  return [...steps, field].reduce(
    (parts, step) => parts.flatMap((part) => partsAt(part, step)),
    [takeApart(from, assumed)],
  );
}

/** The members of a union may each have a field of that name, and the route does not say which is meant. */
function isSettled(parts: readonly Part[]): boolean {
  const essences = parts.map((part) => JSON.stringify([part.begin, part.bits, showOrder(part)]));
  return new Set(essences).size === 1;
}

function showOffset({ begin }: Part, layout: Node): string {
  const position = showPosition(begin);
  return `${begin.after === undefined ? position : code(position)} in ${code(valueTypeOf(layout).name)}`;
}

/** Where the order is not known, neither is the end of its run from which a bit field counts. */
function showBitField(part: Part, ifLittle: Part): string {
  const [big, little] = [showBits(part.bits!), showBits(ifLittle.bits!)];
  const place = big === little ? big : `${big} if big-endian, ${little} if little-endian`;
  return `${plural(part.bits!.width, "bit")} (${place})`;
}

function showFieldSize(type: Node): string {
  return type.size === undefined && type.minSize === 0 ? "variable size" : showSize(type);
}

/** The content of an `At`, which may be inside an `If`. */
function elsewhereIn(type: Node): Node | undefined {
  if (type.kind === "at") return type.content;
  const isAround = type.kind === "if" || type.kind === "ordered" || type.kind === "littleIf";
  return isAround ? elsewhereIn(type.content) : undefined;
}

/** `routes` are the ways to `owner` from the layouts around it, which may give it another byte order. */
export function describeField(name: string, owner: Node, routes: readonly Route[]): string[] {
  const struct = valueTypeOf(owner);
  const field = struct.kind === "struct" ? struct.fields.find((each) => each.name === name) : undefined;
  if (!field) return [];
  // Without what frames it, as a length prefix does, but with any order that is set for it.
  const direct: Route = { from: unordered(owner) === struct ? owner : struct, steps: [] };
  const route =
    [...routes, { from: owner, steps: [] }].find((each) => isSettled(follow(each, name, "big"))) ?? direct;
  const [[own], [part]] = [direct, route].map((each) => follow(each, name, "big"));

  // An item's offset depends on its index.
  const isNested = route.steps.length > 0 && !route.steps.includes(undefined);
  const offset = showOffset(own, struct) + (isNested ? ` (${showOffset(part, route.from)})` : "");
  const elsewhere = elsewhereIn(field.type);
  const facts = [
    elsewhere ? `Stored apart from ${code(struct.name)}` : `Offset ${offset}`,
    part.bits ? showBitField(part, follow(route, name, "little")[0]) : showFieldSize(elsewhere ?? field.type),
    ...showOrder(part),
  ];
  return [facts.join(", ") + (own.note ? `; ${prose(own.note)}` : "")];
}
