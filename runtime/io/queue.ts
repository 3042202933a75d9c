interface Link<T> {
  readonly item: T;
  next: Link<T> | undefined;
}

/** First in, first out, in constant time: an array's `shift` copies once the array is long. */
export class Queue<T> {
  private head: Link<T> | undefined;
  private tail: Link<T> | undefined;

  get first(): T | undefined {
    return this.head?.item;
  }

  push(item: T): void {
    const link = { item, next: undefined };
    if (this.tail) this.tail.next = link;
    else this.head = link;
    this.tail = link;
  }

  shift(): T | undefined {
    const item = this.head?.item;
    this.head = this.head?.next;
    if (!this.head) this.tail = undefined;
    return item;
  }

  clear(): void {
    this.head = this.tail = undefined;
  }
}
