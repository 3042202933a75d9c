// The nodes of a rewritten file. TypeScript 7 takes text, so each node only has to know how it is written.
import { ts, type TS } from "../../../compiler.js";

/** Statements in a row, each with the comments before it. */
export interface Statements {
  readonly statements: readonly TS.Node[];
  readonly kind?: undefined;
}

export type Part = string | TS.Node | Statements | false | undefined;

export type Child = TS.Node | readonly TS.Node[];

/** A node that the rewriter has made. Its fields are properties, under the names that the classic API has for them. */
export class Made {
  flags = 0;
  pos = -1;
  end = -1;
  original: TS.Node | undefined;
  /** What it stands for in source maps. */
  site: TS.Node | undefined;
  /** Where the comments start that go before it. */
  comments = -1;

  constructor(
    readonly kind: TS.SyntaxKind,
    readonly fields: object,
    readonly write: (fields: never) => readonly Part[],
  ) {
    Object.assign(this, fields);
  }

  forEachChild<T>(visit: (child: TS.Node) => T | undefined): T | undefined {
    for (const child of Object.values(this.fields as Record<string, unknown>).flat()) {
      const result = typeof child === "object" && child !== null && visit(child as TS.Node);
      if (result) return result;
    }
    return undefined;
  }

  /** The same node with other fields. */
  with(fields: object): TS.Node {
    const { flags, pos, end, original, site, comments } = this;
    const copy = new Made(this.kind, { ...this.fields, ...fields }, this.write);
    return Object.assign(copy, { flags, pos, end, original, site, comments }) as unknown as TS.Node;
  }
}

export function make<F extends object>(
  kind: TS.SyntaxKind,
  fields: F,
  write: (fields: F) => readonly Part[],
): TS.Node {
  return new Made(kind, fields, write) as unknown as TS.Node;
}

export function asMade(node: TS.Node): Made | undefined {
  return node instanceof Made ? node : undefined;
}

/** A parsed node of which some children are replaced. The text between its children stays. */
export interface Splice {
  readonly original: TS.Node;
  /** By the child, or the whole list, that each replaces. */
  readonly changes: ReadonlyMap<Child, Child>;
}

const splices = new WeakMap<TS.Node, Splice>();

export function spliceOf(node: TS.Node): Splice | undefined {
  return splices.get(node);
}

export function originalOf(node: TS.Node): TS.Node {
  return asMade(node)?.original ?? splices.get(node)?.original ?? node;
}

/** In a JavaScript file, the compiler makes nodes of comments that hold types. */
export function isInComment(node: TS.Node): boolean {
  return (node.flags & (ts.NodeFlags as unknown as { Reparsed: number }).Reparsed) !== 0;
}

export function isList(child: Child): child is readonly TS.Node[] {
  return Array.isArray(child);
}

/** A parsed or spliced node, with these of its present children replaced. */
export function spliced(node: TS.Node, replacements: readonly (readonly [Child, Child])[]): TS.Node {
  const wanted = new Map(replacements.filter(([from, to]) => from !== to));
  if (wanted.size === 0) return node;
  const { original, changes: earlier } = splices.get(node) ?? {
    original: node,
    changes: new Map<Child, Child>(),
  };
  const changes = new Map<Child, Child>();
  const note = (child: Child): undefined => {
    const present = earlier.get(child) ?? child;
    const next = wanted.get(present) ?? present;
    if (next !== child) changes.set(child, next);
  };
  ts.forEachChild(original, note, note);

  const forEachChild = <T>(
    visit: (child: TS.Node) => T,
    visitList?: (list: readonly TS.Node[]) => T,
  ): T | undefined => {
    const each = (child: Child): T | undefined => {
      const present = changes.get(child) ?? child;
      if (!isList(present)) return visit(present);
      return visitList
        ? visitList(present)
        : present.reduce<T | undefined>((found, item) => found || visit(item), undefined);
    };
    return ts.forEachChild(original, each, each);
  };
  // A parsed node reads its children from the compiler's buffer, so it cannot be copied.
  const result = new Proxy(original, {
    get(_, name) {
      const value: unknown = name === "forEachChild" ? forEachChild : Reflect.get(original, name);
      return changes.get(value as Child) ?? value;
    },
  });
  splices.set(result, { original, changes });
  return result;
}
