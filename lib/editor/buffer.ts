import { graphemes } from "../screen/graphemes.ts";
import { byGraphemes, lineEnd } from "./motions.ts";

/** Text split at the cursor, so that typing never copies it. */
export interface Line {
  readonly before: string;
  readonly after: string;
}

/** A line that undo or redo can restore, linked to the next in its chain. */
interface Snapshot extends Line {
  readonly next?: Snapshot;
  /** The text inserted since this snapshot, if more typing may join it. */
  readonly inserted?: string;
}

/** A line with its chains of snapshots for undo and redo. */
export interface Buffer extends Line {
  readonly undo?: Snapshot;
  readonly redo?: Snapshot;
}

/** As in readline, one undo takes back this many typed characters at most. */
const TYPED_PER_UNDO = 20;

export function textOf({ before, after }: Line): string {
  return before + after;
}

export function bufferOf(text: string): Buffer {
  return { before: text, after: "" };
}

export function moveTo(buffer: Buffer, cursor: number): Buffer {
  if (cursor === buffer.before.length) return buffer;
  const text = textOf(buffer);
  return {
    ...buffer,
    before: text.slice(0, cursor),
    after: text.slice(cursor),
  };
}

/** Replaces a range as one undoable edit, and leaves the cursor after the new text. */
export function replace(
  buffer: Buffer,
  start: number,
  end: number,
  text: string,
): Buffer {
  if (start === end && text === "") return buffer;
  const { before, after } = moveTo(buffer, end);
  return {
    before: (start === end ? before : before.slice(0, start)) + text,
    after,
    undo: { before, after, next: buffer.undo },
  };
}

/**
 * Inserts at the cursor. An ASCII character shares the undo of the insertion
 * before it.
 */
export function insert(buffer: Buffer, text: string): Buffer {
  if (text === "") return buffer;
  const { before, after, undo } = buffer;
  const joins = text.length === 1 && text < "\x80" && undo?.inserted &&
    undo.inserted.length < TYPED_PER_UNDO &&
    undo.before.length + undo.inserted.length === before.length;
  const snapshot = joins
    ? {
      before: undo.before,
      after: undo.after,
      next: undo.next,
      inserted: undo.inserted + text,
    }
    : { before, after, next: undo, inserted: text };
  // Built from the snapshot, so that a long line is not kept once for each key.
  return { before: snapshot.before + snapshot.inserted, after, undo: snapshot };
}

/** Types over as many characters as `text` has, up to the end of the line. */
export function overwrite(buffer: Buffer, text: string): Buffer {
  const { before, after } = buffer;
  const covered = byGraphemes(after, 0, graphemes(text).length);
  const end = before.length + Math.min(covered, lineEnd(after, 0));
  return replace(buffer, before.length, end, text);
}

/** Merges the edits since `origin` into one undo, which puts the cursor at `cursor`. */
export function asOneUndo(
  origin: Buffer,
  edited: Buffer,
  cursor = origin.before.length,
): Buffer {
  if (edited.undo === origin.undo) return edited;
  const { before, after } = moveTo(origin, cursor);
  return { ...edited, undo: { before, after, next: origin.undo } };
}

export function undo(buffer: Buffer): Buffer {
  const { before, after, undo: snapshot, redo } = buffer;
  if (!snapshot) return buffer;
  return {
    before: snapshot.before,
    after: snapshot.after,
    undo: snapshot.next,
    redo: { before, after, next: redo },
  };
}

export function redo(buffer: Buffer): Buffer {
  const { before, after, undo, redo: snapshot } = buffer;
  if (!snapshot) return buffer;
  return {
    before: snapshot.before,
    after: snapshot.after,
    undo: { before, after, next: undo },
    redo: snapshot.next,
  };
}
