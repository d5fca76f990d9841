// What copies of ttykit in one process share. The first copy to open a terminal
// serves the others, so there is one set of turns, holds and signal listeners.
//
// This is version 1, and a promise between releases, as is all that it names:
// members may be added, as optional ones, but never removed or changed. That
// includes the public members of PosixBackend, and Client's
// `device`, `guard` and `handleSignals`.

import type { Backend, KeySignal, Settings } from "../backend/backend.ts";

/** A state of the terminal emulator, and the codes that enter and leave it. */
export interface Mode {
  /** What to send to enter it. */
  readonly on: string;
  /** What to send to leave it. */
  readonly off: string;
}

/** Something on the screen, which must make way when others use the terminal. */
export interface Drawing {
  /** Leaves the cursor on a fresh line below. */
  leave(): void;
  /** Draws afresh at the cursor. */
  reenter(): void;
  /** Erases itself for other output, and draws again below that. */
  makeWay(): void;
}

/** A temporary change to a terminal. After revising one, call `refresh`. */
export interface Hold {
  settings: Settings;
  readonly handleSignals: boolean;
  /** A reader's modes. They replace those of older readers. */
  readonly modes?: readonly Mode[];
  /** A mode that stays, whoever reads. */
  readonly screen?: Mode;
  readonly drawing?: Drawing;
  /**
   * A task's hold. It never stops a background job, and its drawing gives way to a
   * prompt's. If its settings are empty, the driver is left alone.
   */
  isGuest?: boolean;
  /** Its reader takes every key, even while its caller is away. */
  readonly isListening?: boolean;
  onResize?(): void;
  /** Hears of Ctrl-C or SIGINT first. If it gives true, the process lives on. */
  onInterrupt?(): boolean;
  /** Acts on a Ctrl-C that was read as a key, while nobody wanted keys. */
  pressInterrupt?(): void;
  /** The process is about to end. The terminal has been put back. */
  onExit?(): void;
  /** Ends a suspension by `flow`, before the terminal is put back or written to. */
  resumeFlow?(): void;
}

export interface SharedHolds {
  add(hold: Hold): void;
  remove(hold: Hold): void;
  refresh(): void;
  /** The newest hold that passes a test. */
  find?(test: (hold: Hold) => unknown): Hold | undefined;
  /** Whether this is the drawing that may be written to now. */
  isShowing(drawing: Drawing): boolean;
  /** Writes above any drawing: at once, or when the terminal is not handed over. */
  print(text: string, atOnce?: boolean): void;
}

/** A reader's place in the queue for a terminal's input. */
export interface Claim {
  /** A prompt keeps its turn until it ends; others only while they wait. */
  readonly isPrompt: boolean;
  /** The depth of hand-overs that it was made in. */
  readonly depth: number;
  /**
   * A reader is "aside" while its caller's code runs, or "watching" if it reads
   * meanwhile to find Ctrl-C. Either way, other readers go first.
   */
  state: "waiting" | "aside" | "watching";
  /**
   * Whether the calling code may go ahead of this prompt. If this method is missing,
   * any code may while the prompt is not "waiting".
   */
  admits?(): boolean;
  wake(): void;
}

export interface SharedTurns {
  readonly depth: number;
  add(claim: Claim): void;
  remove(claim: Claim): void;
  current(): Claim | undefined;
  /** Has every reader check again whose turn it is. */
  wakeAll(): void;
}

/** Input that a higher layer has read and decoded, but no caller has taken. */
export interface ReadAhead {
  /** Removes that input, and gives the bytes that it came from. */
  surrender(): Uint8Array;
  /** In a copy with no `LateKeys`: how many bytes its callers have taken. */
  readonly bytesTaken?: number;
}

/** What a person may go on to type after answering with one key. */
export interface Habit {
  /** The letters that may come before Enter. */
  readonly rest: string;
  /** When its last key came, by `performance.now()`. */
  readonly at: number;
  /** If the answer was refused: the letters of each word that it may have begun. */
  readonly refused?: readonly string[];
}

/** "other" is a report, a release or a lone modifier. A paste is "text", as is Tab. */
export type KeyRole = "text" | "enter" | "eof" | "interrupt" | "other";

export interface KeyFacts {
  /** The `position` just after the key. */
  readonly end: number;
  readonly role: KeyRole;
}

/** Knows which input was typed while the program showed that it was busy. */
export interface SharedLateKeys {
  /** How many bytes have been read for decoding. All places in the input count so. */
  readonly position: number;
  /** Whether a spinner or a task shows. */
  readonly isBusy: boolean;
  /** Whether late input may be waiting. */
  readonly mayBeWaiting: boolean;
  /** Whether it needs to hear `queueEmptied` before it can place the keys that wait. */
  readonly isUncounted: boolean;
  /** Whether a prompt should drop this key, if it is the next. */
  isUnwanted(key: KeyFacts): boolean;

  /** The count is negative for bytes that are put back. */
  bytesRead(count: number): void;
  busyBegan(): void;
  /** Input is late from here, or from Infinity if what is queued cannot be counted. */
  lateFrom(position: number): void;
  busyEnded(isQueueEmpty: boolean): void;
  /** A task has failed while what was typed could not be seen. */
  taskFailed(): void;
  /** All that has been typed has been read, though perhaps not taken. */
  queueEmptied(): void;
  /** A reader that drops unwanted keys has taken this one. */
  keyTaken(key: KeyFacts): void;
  /** All input up to here has been taken or dropped. */
  keyGone(end: number): void;
  /** A reader has ended, so the text that it took needs no Enter. */
  readerLeft(): void;
  /** A reader that the person can now type at has found nothing more to take. */
  caughtUp(): void;
}

/** Input that has left the driver's queue and awaits the next reader. */
export interface SharedBacklog {
  readAhead?: ReadAhead;
  habit?: Habit;
  lateKeys?: SharedLateKeys;
  /**
   * Whether the terminal rewraps its rows, once a resize has shown it. It is here since
   * the backlog is what lasts of a device between prompts.
   */
  rewraps?: boolean;
  /**
   * For a copy with no `LateKeys`. While set: how many bytes of input came before the
   * person saw a task begin.
   */
  impatientFrom?: number;
  readonly length: number;
  putBack(bytes: Uint8Array): void;
  /** Turns what was decoded back into bytes, for a reader that wants those. */
  undecode(): void;
  take(buffer: Uint8Array, limit: number): number;
  clear(): void;
}

/** One terminal, for all who have it open. */
export interface SharedDevice {
  readonly backend: Backend;
  readonly holds: SharedHolds;
  readonly turns: SharedTurns;
  readonly backlog: SharedBacklog;
  /** Set while a read runs on the driver's timer, when no other may start. */
  timedRead?: Promise<unknown>;
  /** How many SIGINTs have left the process running. */
  readonly interrupts: number;
  /** Does what the driver does for Ctrl-C, Ctrl-\ or Ctrl-Z, restoring first. */
  pressSignalKey(signal: KeySignal): Promise<void>;
  handOver<T>(action: () => T | Promise<T>): Promise<T>;
  retain(): void;
  release(): void;
}

/** It is on `globalThis`, under `Symbol.for("ttykit.devices.v1")`. */
export interface Registry {
  /** Counts one more user of a device. It keeps or closes the back end. */
  acquire(backend: Backend): SharedDevice;
  /** The last of these stands in for the person's terminal. */
  readonly standIns: Backend[];
  /** What SIGINT waits for before it ends the process. */
  cleanUps?: Set<Promise<void>>;
}
