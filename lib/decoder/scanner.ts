import { ByteBuffer, wipeableCopy } from "../byte_buffer.ts";
import { CR, isContinuation, LF, mayFollow, utf8Length } from "../utf8.ts";
import { decodeSequence } from "./sequences.ts";
import {
  ESC,
  latin1,
  PASTE_END,
  PASTE_START,
  type TokenKind,
} from "./token.ts";

/** The most bytes of one sequence that are kept. */
export const SEQUENCE_LIMIT = 1 << 20;
/** A paste of more bytes than this is handed on in parts. */
export const PASTE_LIMIT = 16 << 20;

/** The bytes are only lent: the next token overwrites them. */
export type Sink = (kind: TokenKind, bytes: Uint8Array, length: number) => void;

/** What an unfinished tail is, which decides how long to wait for the rest. */
export type Tail = "none" | "ambiguous" | "unfinished" | "paste";

type State =
  | "ground"
  | "utf8"
  | "escape"
  | "csi"
  | "ss3"
  | "linux"
  | "x10"
  | "string"
  | "terminator"
  | "paste";

const BEL = 0x07;
const LONE_ESCAPE = Uint8Array.of(ESC);
const STRING_INTRODUCERS = "]P_X^";
/** How the OSC, DCS and APC replies of real terminals begin. */
const REPLY_START = /^(\]\d+;|P[\d;]*[$+!>=][\w|~]|_G\w=)/;
/** What may yet become such a beginning. */
const REPLY_PREFIX = /^(\]\d+|P[\d;]+|P[\d;]*[$+!>=]|_G\w?)$/;
/** Nobody types this many keys after Alt-] without a pause. */
const LONGEST_TYPED_STRING = 32;

/**
 * Cuts bytes into tokens by grammar alone. It reads each byte once and never
 * looks ahead, so how the bytes were chunked cannot matter.
 */
export class Scanner {
  readonly #sink: Sink;
  readonly #token = new ByteBuffer();
  #state: State = "ground";
  /** 1 when the token starts with an ESC that may mean Alt, otherwise 0. */
  #prefix = 0;
  /** Bytes of a UTF-8 character or X10 report still to come. */
  #missing = 0;
  /** Bytes of the paste's end marker seen so far. */
  #matched = 0;
  #isTruncated = false;
  #isAfterReturn = false;

  constructor(sink: Sink) {
    this.#sink = sink;
  }

  get tail(): Tail {
    const state = this.#state;
    if (state === "ground") return "none";
    if (state === "paste") return "paste";
    const mayBeKeys = state === "string" || state === "terminator"
      ? !this.#isReply() && !REPLY_PREFIX.test(this.#start().slice(1))
      : state !== "utf8" && this.#bodyLength <= 0;
    return mayBeKeys ? "ambiguous" : "unfinished";
  }

  get pendingLength(): number {
    return this.#token.length;
  }

  /** How many more bytes belong to the current token for certain. */
  get certainBytes(): number {
    return this.#state === "paste" ? PASTE_END.length - this.#matched : 1;
  }

  /** Whether an LF now would count as part of the CR before it. */
  get isAfterReturn(): boolean {
    return this.#isAfterReturn;
  }

  push(bytes: Uint8Array): void {
    for (let i = 0; i < bytes.length; i++) {
      if (this.#state === "paste") i = this.#skipPasteText(bytes, i);
      this.#pushByte(bytes[i]);
    }
  }

  /** Ends the unfinished tail, since no more bytes have come. */
  flush(): void {
    while (this.#state !== "ground") this.#abandon();
    this.#isAfterReturn = false;
  }

  /** Removes the tail's bytes and gives them, without making a token. */
  takePending(): Uint8Array {
    if (this.#state === "terminator") this.#token.push(ESC);
    const pending = this.#token.view();
    this.#reset();
    return pending;
  }

  /** Zeroes what earlier tokens left in the buffer. */
  wipe(): void {
    this.#token.truncate(this.#token.length);
  }

  /** Bytes after the ESC and the introducer. */
  get #bodyLength(): number {
    return this.#token.length - this.#prefix - 2;
  }

  #pushByte(byte: number): void {
    switch (this.#state) {
      case "ground":
        return this.#ground(byte);
      case "escape":
        return this.#escape(byte);
      case "csi":
        return this.#csi(byte);
      case "utf8":
        return this.#utf8(byte);
      case "ss3":
      case "linux":
        return this.#short(byte);
      case "x10":
        this.#token.push(byte);
        this.#missing--;
        if (this.#missing === 0) this.#endSequence();
        return;
      case "string":
        return this.#string(byte);
      case "terminator":
        return this.#terminator(byte);
      case "paste":
        return this.#paste(byte);
    }
  }

  #ground(byte: number): void {
    const isAfterReturn = this.#isAfterReturn;
    this.#isAfterReturn = false;
    if (byte === ESC) this.#enter("escape", byte);
    else if (byte !== LF || !isAfterReturn) this.#character(byte);
  }

  #character(byte: number): void {
    if (byte < 0x80) {
      this.#isAfterReturn = byte === CR;
      return this.#end("character", byte);
    }
    this.#prefix = this.#token.length;
    this.#missing = utf8Length(byte) - 1;
    this.#enter("utf8", byte);
    if (this.#missing < 0) this.#abandon();
  }

  #utf8(byte: number): void {
    const { bytes, length } = this.#token;
    const isSecond = length === this.#prefix + 1;
    const fits = isSecond
      ? mayFollow(bytes[this.#prefix], byte)
      : isContinuation(byte);
    if (!fits) return this.#reject(byte);
    this.#missing--;
    if (this.#missing === 0) this.#end("character", byte);
    else this.#token.push(byte);
  }

  #escape(byte: number): void {
    if (byte === 0x5b) return this.#enter("csi", byte);
    if (byte === 0x4f) return this.#enter("ss3", byte);
    this.#detachPrefix();
    if (byte === ESC) {
      this.#prefix = 1;
      this.#token.push(byte);
    } else if (STRING_INTRODUCERS.includes(String.fromCharCode(byte))) {
      this.#enter("string", byte);
    } else {
      this.#character(byte);
    }
  }

  #csi(byte: number): void {
    if (byte < 0x20 || byte > 0x7e) return this.#reject(byte);
    if (this.#bodyLength === 0 && byte === 0x5b) {
      return this.#enter("linux", byte);
    }
    if (this.#bodyLength === 0 && byte === 0x4d) {
      this.#missing = 3;
      return this.#enter("x10", byte);
    }
    // "$" is an intermediate byte, but after a bare number it ends an rxvt key.
    const isFinal = byte >= 0x40 ||
      byte === 0x24 && this.#bodyLength <= 2 && /\[\d+$/.test(this.#start());
    this.#keep(byte);
    if (isFinal) this.#endSequence();
  }

  /** SS3, and the Linux console's `CSI [`. */
  #short(byte: number): void {
    const isParameter = byte >= 0x30 && byte <= 0x3b;
    const isFinal = byte >= 0x40 && byte <= 0x7e || byte === 0x20;
    if (!isFinal && !isParameter) return this.#reject(byte);
    this.#keep(byte);
    if (isFinal) this.#endSequence();
  }

  #string(byte: number): void {
    const isOsc = this.#token.bytes[1] === 0x5d;
    if (byte === ESC) this.#state = "terminator";
    else if (byte === BEL && isOsc) this.#end("unknown", byte);
    else if (byte >= 0x20 && byte !== 0x7f) this.#keep(byte);
    // ECMA-48 allows these controls in a string, but outside a reply they are keys.
    else if (byte >= 0x08 && byte <= CR && this.#isReply()) this.#keep(byte);
    else this.#reject(byte);
  }

  #terminator(byte: number): void {
    if (byte === 0x5c) {
      this.#keep(ESC);
      return this.#end("unknown", byte);
    }
    // The ESC ends the string either way, but may also begin a sequence.
    const beginsSequence = `[O${STRING_INTRODUCERS}`.includes(
      String.fromCharCode(byte),
    );
    if (!beginsSequence || !this.#isReply()) return this.#reject(byte);
    this.#emit("unknown");
    this.#pushByte(ESC);
    this.#pushByte(byte);
  }

  /** Copies a run without ESC at once, and returns the index to go on from. */
  #skipPasteText(bytes: Uint8Array, start: number): number {
    if (this.#matched > 0) return start;
    const escape = bytes.indexOf(ESC, start);
    const room = Math.max(PASTE_LIMIT - this.#token.length, 0);
    const end = Math.min(escape < 0 ? bytes.length - 1 : escape, start + room);
    this.#token.append(bytes.subarray(start, end));
    return end;
  }

  #paste(byte: number): void {
    const continuesMarker = byte === PASTE_END.charCodeAt(this.#matched);
    const excess = this.#token.length - PASTE_LIMIT;
    const wouldSplit = continuesMarker && this.#matched > 0 ||
      isContinuation(byte) && excess < 3;
    if (excess >= 0 && !wouldSplit) {
      this.#emit("incomplete-paste");
      this.#state = "paste";
    }
    this.#matched = continuesMarker ? this.#matched + 1 : Number(byte === ESC);
    this.#token.push(byte);
    if (this.#matched === PASTE_END.length) this.#endPaste("paste");
  }

  #endPaste(kind: TokenKind): void {
    this.#token.length -= this.#matched;
    this.#emit(kind);
    this.wipe();
  }

  #endSequence(): void {
    const token = this.#token;
    if (this.#prefix && decodeSequence(this.#start()).type !== "key") {
      this.#detachPrefix();
    }
    const mayStartPaste = token.length === 6 && token.bytes[3] === 0x30;
    if (!mayStartPaste || this.#start() !== PASTE_START) {
      return this.#emit("sequence");
    }
    this.#reset();
    this.#state = "paste";
  }

  /** Ends the current token, which the byte does not fit, and starts the next with it. */
  #reject(byte: number): void {
    this.#abandon();
    this.#pushByte(byte);
  }

  /** Emits a token that will not be finished, as the likeliest keys or as unknown. */
  #abandon(): void {
    this.#detachPrefix();
    switch (this.#state) {
      case "utf8":
        return this.#emit("invalid");
      case "paste":
        return this.#endPaste("incomplete-paste");
      case "string":
      case "terminator":
        return this.#abandonString();
      default:
        return this.#emit(this.#token.length <= 2 ? "character" : "unknown");
    }
  }

  #abandonString(): void {
    const endsInEscape = this.#state === "terminator";
    if (this.#isReply()) {
      // urxvt ends some replies with a bare ESC, which is then no key.
      if (endsInEscape) this.#keep(ESC);
      return this.#emit("unknown");
    }
    // It was Alt-], Alt-Shift-P or the like, and the keys typed after it.
    const typed = wipeableCopy(this.#token.view().subarray(2));
    this.#token.length = 2;
    this.#emit("character");
    this.push(typed);
    typed.fill(0);
    if (endsInEscape) this.#pushByte(ESC);
  }

  #isReply(): boolean {
    return this.#bodyLength > LONGEST_TYPED_STRING ||
      REPLY_START.test(this.#start().slice(1));
  }

  /** The token's first bytes as text, enough to recognise it by. */
  #start(): string {
    const { bytes, length } = this.#token;
    return latin1(bytes, Math.min(length, LONGEST_TYPED_STRING));
  }

  /** Emits the leading ESC as a key of its own, since it did not mean Alt. */
  #detachPrefix(): void {
    if (this.#prefix === 0) return;
    this.#token.bytes.copyWithin(0, 1, this.#token.length);
    this.#token.length--;
    this.#prefix = 0;
    this.#sink("character", LONE_ESCAPE, 1);
  }

  #enter(state: State, byte: number): void {
    this.#state = state;
    this.#token.push(byte);
  }

  #keep(byte: number): void {
    if (this.#token.length < SEQUENCE_LIMIT) this.#token.push(byte);
    else this.#isTruncated = true;
  }

  #end(kind: TokenKind, lastByte: number): void {
    this.#keep(lastByte);
    this.#emit(kind);
  }

  #emit(kind: TokenKind): void {
    const { bytes, length } = this.#token;
    this.#sink(this.#isTruncated ? "truncated" : kind, bytes, length);
    this.#reset();
  }

  #reset(): void {
    this.#token.length = 0;
    this.#prefix = 0;
    this.#matched = 0;
    this.#isTruncated = false;
    this.#state = "ground";
  }
}
