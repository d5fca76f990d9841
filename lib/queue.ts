/** A first-in, first-out list. An array's `shift` would copy all the rest each time. */
export class Queue<T> {
  #items: T[] = [];
  /** How many of the items have been taken. */
  #start = 0;

  get length(): number {
    return this.#items.length - this.#start;
  }

  at(index: number): T | undefined {
    return this.#items[this.#start + index];
  }

  /** -1 if it is not there. The search starts from the newest item. */
  lastIndexOf(item: T): number {
    return Math.max(this.#items.lastIndexOf(item) - this.#start, -1);
  }

  push(item: T): void {
    this.#items.push(item);
  }

  shift(): T | undefined {
    if (this.length === 0) return undefined;
    const item = this.#items[this.#start];
    this.#start++;
    if (this.#start > this.length) this.#restart([]);
    return item;
  }

  unshift(items: readonly T[]): void {
    if (items.length > this.#start) return this.#restart(items);
    this.#start -= items.length;
    items.forEach((item, index) => this.#items[this.#start + index] = item);
  }

  removeAt(index: number): void {
    this.#items.splice(this.#start + index, 1);
  }

  /** Lets go of the items that were taken, and puts these first. */
  #restart(first: readonly T[]): void {
    this.#items = first.concat(this.#items.slice(this.#start));
    this.#start = 0;
  }
}
