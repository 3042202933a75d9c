// The paths that a formula can read, and random formulas over those in scope.
import { randomFormula } from "./formula-generator.js";
import { apply, literal, path, quoted } from "./formula.js";
import { WORDS } from "./sampler.js";

/** The paths into a value: `{ steps, isText, mayBeAbsent }`. */
export function referencesTo(type, steps, mayBeAbsent = false) {
  const { kind, length, inner } = type;
  const to = (more, traits) => ({ steps: [...steps, ...more], mayBeAbsent, ...traits });
  const within = (part, step, isRisky) => referencesTo(part, [...steps, step], mayBeAbsent || isRisky);
  if (steps.length > 4) return [];
  if (kind === "number") return [to([])];
  if (kind === "text") return [to([], { isText: true }), to([{ lengthIn: type.encoding }])];
  if (kind === "octets" || kind === "list") {
    const item = within(
      inner ?? { kind: "number" },
      literal(length.fixed ? length.fixed - 1 : 0),
      !length.fixed,
    );
    return [to([{ lengthIn: undefined }]), ...item];
  }
  if (kind === "tuple")
    return type.members.flatMap((member, i) => within(member, { ...literal(i), isMember: true }));
  if (kind === "struct")
    return type.isOpen ? [] : type.fields.flatMap((field) => within(field.type, field.key));
  if (kind === "switch") return type.cases.every(([, each]) => each.kind === "number") ? [to(["value"])] : [];
  if (["sized", "order", "at", "if"].includes(kind))
    return referencesTo(inner, steps, mayBeAbsent || kind === "if");
  return [];
}

/**
 * Formulas for a `scope`: its struct's `references` so far, those of its `parent` scope and of the `root`, those
 * of the `item` in an `Until`, and whether it `isInList`.
 */
export function formulasFor(random, scope, { mayReadRest = true } = {}) {
  const under = (names, references = []) =>
    references.map((each) => ({ ...each, steps: [...names, ...each.steps] }));
  const groups = [
    ...Array(3).fill(scope.references),
    ...Array(8).fill(scope.item ?? []),
    ...Array(2).fill(under(["$parent"], scope.parent?.references)),
    under(["$parent", "$parent"], scope.parent?.parent?.references),
    under(["$root"], scope.root),
    ["$offset", "$position", ...(mayReadRest ? ["$rest"] : [])].map((name) => ({ steps: [name] })),
    ...Array(2).fill(scope.isInList ? [{ steps: ["$index"] }] : []),
  ].filter((group) => group.length > 0);

  function reference() {
    const found = random.pick(random.pick(groups));
    if (found.mayBeAbsent && random.chance(0.7)) return reference();
    // A fixed list's last index, as a formula that goes round the list.
    const vary = (step) =>
      scope.isInList && step.value > 0n && !step.isMember && random.chance(0.5)
        ? apply("%", path("$index"), Number(step.value) + 1)
        : step;
    return { ...found, term: path(...found.steps.map(vary)) };
  }

  function variable() {
    const { term, isText } = reference();
    return isText ? apply(random.pick(["==", "!=", "==="]), term, quoted(random.pick(WORDS))) : term;
  }

  const any = () => randomFormula(random, variable, random.int(0, 2));
  return {
    reference,
    variable,
    any,
    /** From 0 to 3. */
    small: () =>
      random.pick([
        () => apply("&", any(), 3),
        () => apply("%", any(), random.int(2, 4)),
        () => apply("min", apply("max", any(), 0), 3),
        () => apply("?:", any(), random.int(1, 3), random.int(0, 1)),
      ])(),
    condition: () =>
      random.pick([
        any,
        () => apply("&", any(), random.int(1, 3)),
        () => apply(random.pick(["<", ">=", "==", "!="]), variable(), random.int(1, 3)),
      ])(),
  };
}
