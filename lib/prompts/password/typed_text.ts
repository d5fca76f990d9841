import { ByteBuffer } from "../../byte_buffer.ts";
import { CR, isContinuation, LF, utf8Length } from "../../utf8.ts";

const ZERO_WIDTH_JOINER = 0x200d;
const REGIONAL_INDICATORS = [0x1f1e6, 0x1f1ff] as const;

/**
 * Code points that belong to the character before them. `Intl.Segmenter` knows
 * more, but would need the secret as a string.
 */
const EXTENDERS: readonly (readonly [number, number])[] = [
  [0x300, 0x36f], // accents
  [0x1160, 0x11ff], // decomposed Hangul
  [ZERO_WIDTH_JOINER, ZERO_WIDTH_JOINER],
  [0x20e3, 0x20e3], // keycap
  [0x3099, 0x309a], // decomposed kana
  [0xfe00, 0xfe0f], // variation selectors
  [0x1f3fb, 0x1f3ff], // skin tones
  [0xe0020, 0xe007f], // the tags of regional flags
];

function isWithin(
  code: number,
  [low, high]: readonly [number, number],
): boolean {
  return code >= low && code <= high;
}

/** A line that is edited only at its end, as bytes that can be wiped. */
export class TypedText implements Disposable {
  readonly buffer: ByteBuffer = new ByteBuffer();

  /** The number of characters, as Backspace counts them. */
  count(): number {
    let count = 0;
    for (let end = this.buffer.length; end > 0; count++) {
      end = this.#characterStart(end);
    }
    return count;
  }

  /**
   * Appends a paste, without trailing line breaks: they come from copying a
   * whole line.
   */
  paste(bytes: Uint8Array): void {
    let end = bytes.length;
    while (bytes[end - 1] === CR || bytes[end - 1] === LF) end--;
    for (let i = 0; i < end; i++) {
      if (bytes[i] !== CR) this.buffer.push(bytes[i]);
      else if (bytes[i + 1] !== LF) this.buffer.push(LF);
    }
  }

  eraseCharacter(): void {
    const { length } = this.buffer;
    if (length > 0) this.#eraseFrom(this.#characterStart(length));
  }

  eraseWord(): void {
    const { bytes, length } = this.buffer;
    let start = length;
    while (start > 0 && bytes[start - 1] <= 0x20) start--;
    while (start > 0 && bytes[start - 1] > 0x20) start--;
    this.#eraseFrom(start);
  }

  [Symbol.dispose](): void {
    this.buffer.truncate(0);
  }

  #eraseFrom(start: number): void {
    this.buffer.bytes.fill(0, start, this.buffer.length);
    this.buffer.length = start;
  }

  #characterStart(end: number): number {
    let { start, code } = this.#codePointBefore(end);
    if (isWithin(code, REGIONAL_INDICATORS)) return this.#flagStart(end);
    while (start > 0 && code >= 0x300) {
      const previous = this.#codePointBefore(start);
      const isJoined = previous.code === ZERO_WIDTH_JOINER && code >= 0x2190 ||
        EXTENDERS.some((range) => isWithin(code, range));
      if (!isJoined) break;
      ({ start, code } = previous);
    }
    return start;
  }

  /** Regional indicators, four bytes each, pair up from the start of a run. */
  #flagStart(end: number): number {
    let start = end;
    while (
      start > 0 &&
      isWithin(this.#codePointBefore(start).code, REGIONAL_INDICATORS)
    ) start -= 4;
    return end - ((end - start) % 8 || 8);
  }

  /** A byte that is not UTF-8 stands for itself. */
  #codePointBefore(end: number): { start: number; code: number } {
    const { bytes } = this.buffer;
    let start = end - 1;
    while (start > 0 && end - start < 4 && isContinuation(bytes[start])) {
      start--;
    }
    if (utf8Length(bytes[start]) !== end - start) {
      return { start: end - 1, code: bytes[end - 1] };
    }
    let code = bytes[start] & 0x7f >> end - start;
    for (let i = start + 1; i < end; i++) code = code << 6 | bytes[i] & 0x3f;
    return { start, code };
  }
}
