// A struct that holds itself is needed before it is finished. So a stand-in with guessed sizes is used, which then
// becomes the struct. Where a guess was wrong, the analysis runs again with what it has found.
import type { TS } from "../compiler.js";
import { nodesIn } from "../layout/graph.js";
import { fixed, metricsOf } from "../layout/metrics.js";
import type { Field, Node, StructNode } from "../layout/model.js";
import { tagOf } from "../layout/queries.js";

const firstGuesses = new WeakSet<readonly Field[]>();

/** Whether nothing is known of a struct yet, not even its tag. */
export function isFirstGuess(node: Node): boolean {
  return node.kind === "struct" && firstGuesses.has(node.fields);
}

/** All that other types ask of a struct while they are analysed. Its properties are in the order of a real one's. */
function outlineOf(struct: StructNode): StructNode {
  const { endian, overlay } = struct;
  const fields = tagOf(struct) ? [struct.fields[0]] : [];
  return { kind: "struct", ...metricsOf(struct), fields, segments: [], tails: undefined, endian, overlay };
}

function summaryOf(struct: StructNode): string {
  return JSON.stringify([metricsOf(struct), struct.endian, struct.overlay, tagOf(struct)?.name]);
}

/** No type refuses a small struct of a fixed size, so no error comes of this guess. */
function firstGuess(name: string): StructNode {
  const metrics = { ...fixed(name, 1, 1), weight: Infinity };
  const guess = outlineOf({
    kind: "struct",
    ...metrics,
    fields: [],
    segments: [],
    endian: "dynamic",
    overlay: false,
  });
  firstGuesses.add(guess.fields);
  return guess;
}

/** One run of an analysis. */
export class Round {
  /** The types whose results this run has stored. If it used a stand-in, they may be wrong. */
  readonly stored: TS.Type[] = [];
  /** A struct for which the guess was wrong. */
  unsettled: StructNode | undefined;
  private readonly standIns = new Map<TS.Type, StructNode>();
  /** By the fields that each had as a stand-in. */
  private readonly finished = new Map<readonly Field[], StructNode>();

  /** `found` holds what earlier runs have made of each struct. */
  constructor(private readonly found: Map<TS.Type, StructNode>) {}

  get usedStandIn(): boolean {
    return this.standIns.size + this.finished.size > 0;
  }

  standInFor(type: TS.Type, name: string): StructNode {
    const earlier = this.found.get(type);
    if (!this.standIns.has(type)) this.standIns.set(type, earlier ? outlineOf(earlier) : firstGuess(name));
    return this.standIns.get(type)!;
  }

  /** The node to use for a struct that has been analysed. */
  finish(type: TS.Type, struct: StructNode): StructNode {
    const standIn = this.standIns.get(type);
    if (!standIn) return struct;
    if (isFirstGuess(standIn) || summaryOf(standIn) !== summaryOf(struct)) this.unsettled = struct;
    this.standIns.delete(type);
    this.finished.set(standIn.fields, standIn);
    this.found.set(type, struct);
    return Object.assign(standIn, struct);
  }

  /** `Big` and `Unalign` copy a struct, and may have copied a stand-in. */
  finishCopies(root: Node): void {
    for (const node of this.finished.size > 0 ? nodesIn(root) : []) {
      const struct = node.kind === "struct" && this.finished.get(node.fields);
      if (struct) Object.assign(node, struct, { endian: node.endian, align: node.align });
    }
  }
}
