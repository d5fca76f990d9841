const SMALL = 256;

// Small typed arrays live on V8's heap, where the collector may copy them and
// leave the original behind. An explicit ArrayBuffer never moves.
function allocate(size: number): Uint8Array {
  return new Uint8Array(new ArrayBuffer(size));
}

/** A copy that the caller can wipe, and must. */
export function wipeableCopy(bytes: Uint8Array): Uint8Array {
  const copy = allocate(bytes.length);
  copy.set(bytes);
  return copy;
}

/** A growing run of bytes that leaves no copy behind, as it may hold a secret. */
export class ByteBuffer {
  /** The storage, of which the first `length` bytes count. */
  bytes: Uint8Array = allocate(SMALL);
  length = 0;

  push(byte: number): void {
    if (this.length === this.bytes.length) this.#resize(this.length * 2);
    this.bytes[this.length++] = byte;
  }

  append(bytes: Uint8Array): void {
    const needed = this.length + bytes.length;
    if (needed > this.bytes.length) this.#resize(needed * 2);
    this.bytes.set(bytes, this.length);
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
    next.set(this.view());
    this.bytes.fill(0);
    this.bytes = next;
  }
}
