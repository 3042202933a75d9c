// Writes a rewritten file as TypeScript. The user's own text is copied, comments and all.
import { ts, type TS } from "../../../compiler.js";
import {
  asMade,
  isInComment,
  isList,
  originalOf,
  spliceOf,
  type Child,
  type Part,
  type Splice,
} from "./nodes.js";
import { mayLookGeneric, needsParentheses } from "./parentheses.js";

/** From `at` in the printed text to the next segment, the text stands for `from` in the user's. */
export interface Segment {
  readonly at: number;
  readonly from: number;
  /** Whether it is a copy of the user's text, so that the two go on in step. */
  readonly isCopy: boolean;
}

export interface Printed {
  readonly text: string;
  readonly segments: readonly Segment[];
}

/** A stretch of a parsed file. */
interface Slice {
  readonly file: TS.SourceFile;
  readonly start: number;
  readonly stop: number;
}

type Piece = string | Slice | TS.Node;

const slice = (file: TS.SourceFile, start: number, stop: number): Slice => ({ file, start, stop });

const isWordAt = (text: string, at: number): boolean => /[\w$]/.test(text.charAt(at));

/** Whether one of the user's statements relied on what followed it to end it. */
function lacksSemicolon(statement: TS.Node): boolean {
  if (asMade(statement) || statement.getSourceFile().text[statement.end - 1] === ";") return false;
  if (ts.isIfStatement(statement)) return lacksSemicolon(statement.elseStatement ?? statement.thenStatement);
  if (
    ts.isLabeledStatement(statement) ||
    (ts.isIterationStatement(statement, false) && !ts.isDoStatement(statement))
  )
    return lacksSemicolon(statement.statement);
  const endsInBraces = [
    ts.isBlock,
    ts.isSwitchStatement,
    ts.isTryStatement,
    ts.isClassDeclaration,
    ts.isEnumDeclaration,
    ts.isInterfaceDeclaration,
  ];
  return !endsInBraces.some((test) => test(statement)) && !(statement as TS.FunctionDeclaration).body;
}

function inParent(parent: TS.Node, child: TS.Node): Piece[] {
  if (needsParentheses(parent, child)) return ["(", child, ")"];
  return asMade(parent) && ts.isStatement(child) && lacksSemicolon(child) ? [child, ";"] : [child];
}

class Printer {
  /** Where the file's opening comments end. They may hold directives, so they stay first. */
  private readonly header: number;

  constructor(private readonly file: TS.SourceFile) {
    this.header = file.statements.find((each) => !isInComment(each))?.getStart() ?? 0;
  }

  piecesOf(node: TS.Node): Piece[] {
    const made = asMade(node);
    if (made) return made.write(made.fields as never).flatMap((part) => this.part(node, part));
    const splice = spliceOf(node);
    return splice ? this.spliced(node, splice) : [slice(node.getSourceFile(), node.getStart(), node.end)];
  }

  private part(parent: TS.Node, part: Part): Piece[] {
    if (!part || typeof part === "string") return part ? [part] : [];
    return part.kind === undefined ? this.statements(part.statements) : inParent(parent, part);
  }

  private commentsBefore(node: TS.Node): Piece {
    const { file } = this;
    const made = asMade(node);
    const start = made ? made.comments : node.getSourceFile() === file ? node.pos : -1;
    if (start < this.header) return "\n";
    const { skipTrivia } = ts as unknown as { skipTrivia: (text: string, at: number) => number };
    return slice(file, start, skipTrivia(file.text, start));
  }

  private statements(list: readonly TS.Node[]): Piece[] {
    return list
      .filter((each) => !isInComment(each))
      .flatMap((each) => [this.commentsBefore(each), each, lacksSemicolon(each) ? ";" : ""]);
  }

  /** Each stretch of a spliced node's text that is replaced, in order. */
  private edits(
    node: TS.Node,
    { original, changes }: Splice,
  ): [start: number, stop: number, pieces: Piece[]][] {
    const edits: [number, number, Piece[]][] = [];
    // Between the children of a JSX element a space would be text.
    const gap = ts.isJsxElement(original) || ts.isJsxFragment(original) ? "" : " ";
    const single = (from: TS.Node, to: TS.Node): void => {
      if (to === from && !mayLookGeneric(node, to)) return;
      // Spaces keep `return(a).b`, `a-(b).c` and `f()in a` from running into what replaces them.
      const start = from.getStart();
      const isTightBefore = start === from.pos && start > original.getStart();
      const isTightAfter = from.end < original.end && isWordAt(original.getSourceFile().text, from.end);
      edits.push([
        start,
        from.end,
        [isTightBefore ? gap : "", ...inParent(node, to), isTightAfter ? gap : ""],
      ]);
    };
    const visit = (from: Child): void => {
      const to = changes.get(from) ?? from;
      if (!isList(from) || !isList(to)) return single(from as TS.Node, to as TS.Node);
      const { pos, end } = from as TS.NodeArray<TS.Node>;
      if (from === (original as TS.Block).statements) {
        if (to !== from)
          edits.push([ts.isSourceFile(original) ? this.header : pos, end, this.statements(to)]);
      } else if (from.length === to.length) from.forEach((each, i) => single(each, to[i]));
      else {
        const items = to.filter((each) => !isInComment(each));
        edits.push([pos, end, items.flatMap((each, i) => [i > 0 ? ", " : " ", ...inParent(node, each)])]);
      }
    };
    ts.forEachChild(original, visit, visit);
    return edits;
  }

  private spliced(node: TS.Node, splice: Splice): Piece[] {
    const { original } = splice;
    const file = original.getSourceFile();
    let at = original === file ? 0 : original.getStart();
    const pieces = this.edits(node, splice).flatMap(([start, stop, replacement]) => {
      const before = slice(file, at, start);
      at = stop;
      return [before, ...replacement];
    });
    return [...pieces, slice(file, at, original.end)];
  }
}

export function print(root: TS.SourceFile): Printed {
  const file = originalOf(root) as TS.SourceFile;
  const printer = new Printer(file);
  const segments: Segment[] = [];
  let text = "";
  const add = (part: string, from: number, isCopy: boolean): void => {
    const last = segments.at(-1);
    const goesOn = last?.isCopy === isCopy && last.from + (isCopy ? text.length - last.at : 0) === from;
    if (part && !goesOn) segments.push({ at: text.length, from, isCopy });
    text += part;
  };
  // Chains of operators may be too long to recurse on.
  const pending: [Piece, site: number][] = [[root, 0]];
  for (let next; (next = pending.pop());) {
    const [piece, outer] = next;
    if (typeof piece === "string") add(piece, outer, false);
    else if (!("kind" in piece)) {
      const isCopy = piece.file === file;
      add(piece.file.text.slice(piece.start, piece.stop), isCopy ? piece.start : outer, isCopy);
    } else {
      const source = asMade(piece)?.site ?? originalOf(piece);
      const site = !asMade(source) && source.getSourceFile() === file ? source.getStart() : outer;
      for (const each of printer.piecesOf(piece).reverse()) pending.push([each, site]);
    }
  }
  return { text, segments };
}
