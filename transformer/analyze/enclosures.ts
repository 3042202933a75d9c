// Overlays, tails, vectors and references have rules of their own for where things lie, which limit what they can hold.
import type { TS } from "../compiler.js";
import { fault } from "../diagnostics.js";
import { holdsItself, nodesIn } from "../layout/graph.js";
import type { Node } from "../layout/model.js";
import { holdsAt, isFormat } from "../layout/needs.js";
import { problemsAlone } from "./formula-checks.js";
import type { Problem } from "./problem.js";

/** The target of a `Ref` and the item of a `VarZeroVec` are each read as an outermost value, from bytes of their own. */
export function problemsOfEnclosed(node: Node, at: TS.Node): Problem[] {
  if (!holdsAt(node)) return problemsAlone(node, at);
  return [{ ...fault("unsupported-operation", node.name, "a Ref or a VarZeroVec", "it has an At"), at }];
}

export function problemsOfEnclosures(layout: Node, at: TS.Node): Problem[] {
  return [...nodesIn(layout)].flatMap((node) => {
    if (node.kind === "struct" && (node.overlay || node.tails) && isFormat(node)) {
      const expected =
        "it only on a struct with no Sized, If, Switch, Until, At, UpTo, Padded or LittleIf, and no formula but a field's name";
      return { ...fault("bad-option", node.name, node.overlay ? "union" : "tails", expected), at };
    }
    if (node.kind !== "vector") return [];
    return holdsItself(node)
      ? { ...fault("recursive-layout", node.name, node.item.name), at }
      : problemsOfEnclosed(node.item, at);
  });
}
