import { ts, type TS } from "../compiler.js";
import { fault } from "../diagnostics.js";
import { isStoredAlike } from "../layout/identity.js";
import type { Node, StructNode, TaggedNode } from "../layout/model.js";
import * as nodes from "../layout/nodes.js";
import { bitsOf } from "../layout/numbers.js";
import { tagOf } from "../layout/queries.js";
import { analyzeInner, type Context } from "./context.js";
import { attempt, Refusal, refuse, type Problem } from "./problem.js";
import { isFirstGuess } from "./recursion.js";
import { membersOf, typeArguments } from "./symbols.js";
import type { WrittenType } from "./written-type.js";

/** Equal for tags that lie in the same bits and are read the same way. */
function storageKey(member: StructNode): string {
  const [{ type, bits }] = member.fields;
  const { storage } = tagOf(member)!;
  const order = type.kind === "ordered" ? type.order : member.endian;
  if (bitsOf(storage)) return [storage.name, order, bits?.order, bits?.order && bits.runSize].join();
  const hasOrder = storage.kind === "text" ? storage.encoding === "utf16" : storage.minSize > 1;
  return [storage.name, hasOrder && order].join();
}

function problemWith(members: readonly Node[]): string | undefined {
  const untagged = members.find((member) => member.kind !== "struct" || member.overlay || !tagOf(member));
  if (untagged) return `'${untagged.name}' does not start with a Const`;
  const structs = members as StructNode[];
  const [first] = structs;
  const unlike = structs.find((member) => storageKey(member) !== storageKey(first));
  if (unlike) return `'${first.name}' and '${unlike.name}' store their tags differently`;
  // 1 and 1n are the same tag.
  const tags = structs.map((member) => String(tagOf(member)!.value).replace(/\0+$/, ""));
  const repeated = tags.findIndex((tag, i) => tags.indexOf(tag) !== i);
  if (repeated < 0) return undefined;
  return `'${structs[tags.indexOf(tags[repeated])].name}' and '${structs[repeated].name}' have the same tag`;
}

/** The members as they are written, through any aliases of smaller unions. */
function spelledMembers(written: WrittenType, context: Context): WrittenType[] {
  const { reader } = context;
  if (!written.node || !ts.isUnionTypeNode(written.node)) return [written];
  return written.node.types.flatMap((node) =>
    spelledMembers(reader.spellOut(reader.of(node, written.bindings)), context),
  );
}

/** Whether `spelled` gives `type` once the type parameters in its arguments are filled in. */
function isSpellingOf(spelled: WrittenType, type: TS.Type, { checker, reader }: Context): boolean {
  const actual = typeArguments(checker, type);
  const given = typeArguments(checker, spelled.type).map(
    (each) => reader.substitute({ ...spelled, type: each }).type,
  );
  return spelled.type.getSymbol() === type.getSymbol() && given.every((each, i) => each === actual[i]);
}

export function analyzeTaggedUnion(written: WrittenType, context: Context): TaggedNode {
  const spelled = spelledMembers(written, context);
  const problems: Problem[] = [];
  const members = membersOf(written.type).flatMap((type) => {
    // To the checker, Box<Const<1, u8>> and Box<Const<1, u16>> are one member.
    const spellings = spelled.filter((each) => isSpellingOf(each, type, context));
    const layouts = (spellings.length > 0 ? spellings : [{ bindings: written.bindings }]).flatMap(
      (spelling) => attempt(problems, () => analyzeInner({ ...spelling, type }, context)) ?? [],
    );
    if (layouts.some((layout) => !isStoredAlike(layout, layouts[0])))
      refuse(context.at, fault("mixed-union", context.path));
    return layouts.slice(0, 1);
  });
  if (problems.length > 0) throw new Refusal(problems);
  // The analysis will run again, and then know the tag.
  if (members.some(isFirstGuess)) return nodes.tagged("", members as StructNode[]);
  const problem = problemWith(members);
  if (problem) refuse(context.at, fault("untagged-union", context.path, problem));
  // The checker orders a union by when it first met each member, which differs from build to build.
  const sorted = (members as StructNode[]).sort((a, b) => (tagOf(a)!.value < tagOf(b)!.value ? -1 : 1));
  return nodes.tagged(written.type.aliasSymbol?.name ?? "", sorted);
}
