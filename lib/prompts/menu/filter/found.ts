/**
 * A rank is a cost in its high bits and a length in its low. It is sorted in
 * two halves.
 */
const LENGTH_BITS = 8;
const HALF_BITS = 11;
const HALF = (1 << HALF_BITS) - 1;

/** The items that have matched. One instance is reused for every query. */
export class Found {
  count = 0;
  /** Pairs of an item's index and its rank. */
  #entries = new Int32Array(0);
  #spare = new Int32Array(0);

  clear(room: number): void {
    this.count = 0;
    if (this.#entries.length >= 2 * room) return;
    // Allocate extra room, since a stream may add items.
    this.#entries = new Int32Array(3 * room);
    this.#spare = new Int32Array(3 * room);
  }

  /** `cost` is below 16,384. Of equal costs, the lower `length` ranks first. */
  set(position: number, itemIndex: number, cost: number, length: number): void {
    this.#entries[2 * position] = itemIndex;
    this.#entries[2 * position + 1] = cost << LENGTH_BITS |
      Math.min(length, (1 << LENGTH_BITS) - 1);
  }

  indexAt(position: number): number {
    return this.#entries[2 * position];
  }

  /** Sorts the first `count`, in linear time. Ties keep their order. */
  sort(count: number): void {
    sortByHalf(this.#entries, this.#spare, count, 0);
    sortByHalf(this.#spare, this.#entries, count, HALF_BITS);
  }

  indexes(): number[] {
    const indexes = new Array<number>(this.count);
    for (let at = 0; at < indexes.length; at++) indexes[at] = this.indexAt(at);
    return indexes;
  }
}

function sortByHalf(
  from: Int32Array,
  to: Int32Array,
  count: number,
  shift: number,
): void {
  const starts = new Int32Array(HALF + 2);
  for (let at = 1; at < 2 * count; at += 2) {
    starts[(from[at] >> shift & HALF) + 1] += 2;
  }
  for (let half = 0; half <= HALF; half++) starts[half + 1] += starts[half];
  for (let at = 1; at < 2 * count; at += 2) {
    const half = from[at] >> shift & HALF;
    const target = starts[half];
    starts[half] += 2;
    to[target] = from[at - 1];
    to[target + 1] = from[at];
  }
}
