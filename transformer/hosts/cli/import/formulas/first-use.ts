// Kaitai evaluates an instance when it is first needed, and keeps the result. So one that reads `_io.pos` has a known
// value only if a single field needs it.
import { typesIn, wordsOf, type Field } from "../read/model.js";

function findReaders(instance: Field): Field[] {
  const types = typesIn(instance.owner.description.root);
  const words = types
    .flatMap(({ members }) => [...members.values()])
    .map((field) => [field, wordsOf(field)] as const);
  const reached = new Set([instance]);
  // After a dot, any instance of that name may be meant.
  for (const { name, owner, isInstance } of reached)
    for (const [field, mentioned] of isInstance ? words : [])
      if (mentioned.includes(`.${name}`) || (field.owner === owner && mentioned.includes(name)))
        reached.add(field);
  return [...reached].filter(({ isInstance }) => !isInstance);
}

const readers = new WeakMap<Field, Field[]>();

export function isNeededOnlyBy(instance: Field, field: Field): boolean {
  if (!readers.has(instance)) readers.set(instance, findReaders(instance));
  return readers.get(instance)!.every((reader) => reader === field);
}
