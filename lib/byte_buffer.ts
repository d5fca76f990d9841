const SMALL = 256;

// Small typed arrays live on V8's heap, where the collector may copy them and
// leave the original behind. An explicit ArrayBuffer never moves.
export function allocate(size: number): Uint8Array {
  return new Uint8Array(new ArrayBuffer(size));
}

// Not `set` or `slice`: their `memcpy` leaves bytes in the vector registers,
// which V8 may later save to the heap.
export function copyBytes(
  from: Uint8Array,
  count: number,
  to: Uint8Array,
  at = 0,
): void {
  for (let index = 0; index < count; index++) to[at + index] = from[index];
}

/** A copy that the caller can wipe, and must. */
export function wipeableCopy(
  bytes: Uint8Array,
  length: number = bytes.length,
): Uint8Array {
  const copy = allocate(length);
  copyBytes(bytes, length, copy);
  return copy;
}

/** A growing run of bytes that leaves no copy behind, as it may hold a secret. */
export class ByteBuffer {
  /** The storage, of which the first `length` bytes count. */
  bytes: Uint8Array = allocate(SMALL);
  length = 0;

  push(byte: number): void {
    if (this.length === this.bytes.length) this.#resize(this.length * 2);
    this.bytes[this.length] = byte;
    this.length++;
  }

  append(bytes: Uint8Array): void {
    const needed = this.length + bytes.length;
    if (needed > this.bytes.length) this.#resize(needed * 2);
    copyBytes(bytes, bytes.length, this.bytes, this.length);
    this.length = needed;
  }

  view(): Uint8Array {
    return this.bytes.subarray(0, this.length);
  }

  /** Keeps the first `length` bytes, and wipes all others. */
  truncate(length: number): void {
    this.length = length;
    if (length === 0 && this.bytes.length > SMALL) this.#resize(SMALL);
    else this.bytes.fill(0, length);
  }

  #resize(size: number): void {
    const next = allocate(size);
    copyBytes(this.bytes, this.length, next);
    this.bytes.fill(0);
    this.bytes = next;
  }
}
