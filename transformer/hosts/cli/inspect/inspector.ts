// Turns what a tour reports into a tree of branches. A file may have more values than the heap has room for, so no tree
// is kept: a first tour finds each branch's size, and a second hands the branches over in order.

export interface Branch {
  /** A field's name, or an item's index. */
  readonly name: string | number;
  type: string;
  offset: number;
  /** Absent if the branch is not whole. */
  size?: number;
  /** For a bit field, whose offset and size are those of its run. */
  bits?: { readonly position: number; readonly width: number };
  case?: number | string;
  isAbsent?: boolean;
  value?: unknown;
}

export interface Printer {
  open(branch: Branch, hasChildren: boolean): void;
  close(hasChildren: boolean): void;
}

/** The size of each branch, in the order that they are entered. It lies outside the heap. */
export class Sizes {
  private sizes = new Float64Array(1024);

  set(index: number, size: number): void {
    if (index >= this.sizes.length) {
      const grown = new Float64Array(2 * index);
      grown.set(this.sizes);
      this.sizes = grown;
    }
    // Zero stands for a branch that was never left.
    this.sizes[index] = size + 1;
  }

  get(index: number): number | undefined {
    return this.sizes[index] ? this.sizes[index] - 1 : undefined;
  }
}

interface Open {
  readonly branch: Branch;
  readonly index: number;
  hasChildren: boolean;
  /** For an `At`: where its target ends. */
  end?: number;
}

/** Generated code calls the public methods, all but `finish`. */
export class Inspector {
  private readonly open: Open[] = [];
  private count = 0;
  private cut: { readonly at: number; refuse(): void } | undefined;

  constructor(
    private readonly sizes: Sizes,
    private readonly printer?: Printer,
  ) {}

  private get current(): Open {
    return this.open.at(-1)!;
  }

  /** Where the value starts that the tour has come to. */
  get offset(): number {
    return this.open.at(-1)?.branch.offset ?? 0;
  }

  enter(name: string | number, type: string, offset: number): void {
    const parent = this.open.at(-1);
    if (parent && !parent.hasChildren) {
      parent.hasChildren = true;
      this.printer?.open(parent.branch, true);
    }
    const index = this.count++;
    this.open.push({
      branch: { name, type, offset, size: this.sizes.get(index) },
      index,
      hasChildren: false,
    });
  }

  leave(_entered: void, end: number): number {
    const { branch, index, hasChildren, end: targetEnd = end } = this.open.pop()!;
    this.sizes.set(index, targetEnd - branch.offset);
    if (!hasChildren) this.printer?.open(branch, false);
    this.printer?.close(hasChildren);
    return end;
  }

  value(value: unknown): void {
    this.current.branch.value = value;
  }

  absent(): void {
    this.current.branch.isAbsent = true;
  }

  chosen(key: number | string): void {
    this.current.branch.case = key;
  }

  member(name: string): void {
    this.current.branch.type = name;
  }

  bits(position: number, width: number, end: number): number {
    this.current.branch.bits = { position, width };
    return end;
  }

  moveTo(offset: number): void {
    this.current.branch.offset = offset;
  }

  endAt(end: number): number {
    this.current.end ??= end;
    return end;
  }

  /** A `Sized` is cut short at `at`. The tour goes on into it, to show the parts that are whole. */
  cutAt(at: number, refuse: () => void): void {
    this.cut = { at, refuse };
  }

  /** A value takes the rest, up to `end`. If that is a cut, the value is not whole. */
  takeRest(end: number): void {
    if (this.cut?.at === end) this.cut.refuse();
  }

  /** Closes the branches that a fault has left open. */
  finish(): void {
    for (const { hasChildren } of this.open.splice(0)) if (hasChildren) this.printer?.close(true);
  }
}
