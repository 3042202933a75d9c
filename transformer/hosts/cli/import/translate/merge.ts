// A type is translated once for each way in which it is used, mostly with the same result.
import type { Struct, Type } from "./declarations.js";

/** For each struct, the first that is equal to it. Structs count as equal until something tells them apart. */
export function mergeEqual(structs: readonly Struct[]): (struct: Struct) => Struct {
  const ids = new Map<unknown, number>();
  const idOf = (key: unknown): number => ids.get(key) ?? ids.set(key, ids.size).get(key)!;
  let groups = new Map(structs.map((struct) => [struct, idOf(struct.type)]));

  const outline = (type: Type): unknown => {
    switch (type.is) {
      case "own":
        return [type.name, type.args.map(outline)];
      case "literal":
        return type.text;
      case "formula":
        return [type.term.text];
      case "cases":
        return type.cases.map(({ key, type: value }) => [idOf(key), outline(value)]);
      case "enum":
        return idOf(type.enumeration);
      case "struct":
        return groups.get(type.struct);
    }
  };
  const signatureOf = (struct: Struct): string =>
    JSON.stringify([groups.get(struct), struct.members.map(({ name, type }) => [name, outline(type)])]);

  for (let count = 0; count < (count = new Set(groups.values()).size);)
    groups = new Map(structs.map((struct) => [struct, idOf(signatureOf(struct))]));

  const firsts = new Map([...groups].reverse().map(([struct, group]) => [group, struct]));
  return (struct) => firsts.get(groups.get(struct)!)!;
}
