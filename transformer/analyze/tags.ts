// `encode` fills in a struct's constants, but only the tag can tell it which member of a union a value is.
// `Input<T>` cannot demand the tag: types do not know which field is first, and programs pass an `Input<Member>`.
import { ts, type TS } from "../compiler.js";
import { fault, type Fault } from "../diagnostics.js";
import { contains } from "../layout/graph.js";
import type { Node, SwitchNode, TaggedNode } from "../layout/model.js";
import { tagOf, valueTypeOf } from "../layout/queries.js";
import { showLiteral } from "../layout/wording.js";
import { literalOf } from "./context.js";
import { constantAt, isNullish, membersOf, partsOf, symbolAt, typeOfProperty } from "./symbols.js";

export function hasUnion(layout: Node): boolean {
  return contains(layout, ({ kind }) => kind === "tagged");
}

function first<T>(candidates: readonly T[], check: (candidate: T) => Fault | undefined): Fault | undefined {
  for (const candidate of candidates) {
    const found = check(candidate);
    if (found) return found;
  }
  return undefined;
}

/** Whether the type lists all of a value's properties, as far as the checker can tell. */
function isKnownObject(type: TS.Type): boolean {
  return partsOf(type).every(({ flags }) => flags & ts.TypeFlags.Object) && !type.getStringIndexType();
}

/** The types that have been looked at for each node. A type may hold itself, as a layout may. */
type Seen = Map<Node, Set<TS.Type>>;

function inSwitch(
  checker: TS.TypeChecker,
  type: TS.Type,
  node: SwitchNode,
  path: string,
  seen: Seen,
): Fault | undefined {
  const [key, value] = ["case", "value"].map((name) => typeOfProperty(checker, type, name));
  const chosen = key && node.cases.find((each) => each.key === literalOf(key, checker));
  return chosen && value && missingTag(checker, value, chosen.type, `${path}.value`, seen);
}

function inUnion(
  checker: TS.TypeChecker,
  type: TS.Type,
  node: TaggedNode,
  path: string,
  seen: Seen,
): Fault | undefined {
  const tags = node.members.map((member) => typeOfProperty(checker, type, member.fields[0].name));
  if (tags.every((tag) => !tag || isNullish(tag))) {
    const { name } = node.members[0].fields[0];
    const named = node.members.filter((member) => member.fields[0].name === name);
    return fault("missing-tag", path, name, named.map((each) => showLiteral(tagOf(each)!.value)).join(", "));
  }
  const member = node.members.find(
    (each, i) => tags[i] && literalOf(tags[i], checker) === tagOf(each)!.value,
  );
  return member && missingTag(checker, type, member, path, seen);
}

/** The first union in `layout` for which a value of this type has no tag. */
export function missingTag(
  checker: TS.TypeChecker,
  given: TS.Type,
  layout: Node,
  path: string,
  seen: Seen = new Map(),
): Fault | undefined {
  const node = valueTypeOf(layout);
  const types = seen.get(node) ?? seen.set(node, new Set()).get(node)!;
  if (types.has(given) || !hasUnion(node)) return undefined;
  types.add(given);
  return first(membersOf(given).filter(isKnownObject), (type) => {
    // A view has every tag.
    if (type.getProperty("~struct")) return undefined;
    if (node.kind === "tagged") return inUnion(checker, type, node, path, seen);
    if (node.kind === "switch") return inSwitch(checker, type, node, path, seen);
    if ("item" in node) {
      const item = type.getNumberIndexType();
      return item && missingTag(checker, item, node.item, `${path}[]`, seen);
    }
    return first("fields" in node ? node.fields : [], ({ name, type: field }) => {
      const value = typeOfProperty(checker, type, name);
      return (
        value &&
        missingTag(checker, value, field, path + (node.kind === "tuple" ? `[${name}]` : `.${name}`), seen)
      );
    });
  });
}

/** The type of a value, which for `const value: Input<T> = …` is that of what it was given. */
export function typeOfValue(checker: TS.TypeChecker, value: TS.Expression): TS.Type {
  const constant = constantAt(checker, value);
  // An `Input` is read-only, so no tag can be added to it later.
  const isInput =
    constant?.type &&
    ts.isTypeReferenceNode(constant.type) &&
    symbolAt(checker, constant.type.typeName)?.name === "Input";
  // Another file's initializer could change without this file being checked again.
  const isHere = constant?.getSourceFile() === value.getSourceFile();
  return checker.getTypeAtLocation((isInput && isHere && constant.initializer) || value);
}
