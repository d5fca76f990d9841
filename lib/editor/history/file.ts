import { directoryOf } from "../../paths.ts";
import { builtin, IS_WINDOWS, isGranted } from "../../runtime.ts";
import { LF, utf16Of } from "../../utf8.ts";
import { decodeEntries, encodeEntry, lastEntries, toUtf8 } from "./format.ts";

const OWNER_ONLY = 0o600;
/**
 * Trimming rewrites the file, so it waits until the entries exceed the limit by
 * this factor.
 */
const SLACK = 1.1;

function readAt(file: Deno.FsFile, offset: number, length: number): Uint8Array {
  const bytes = new Uint8Array(length);
  file.seekSync(offset, Deno.SeekMode.Start);
  let filled = 0;
  while (filled < length) {
    const count = file.readSync(bytes.subarray(filled));
    if (count === null) break;
    filled += count;
  }
  return bytes.subarray(0, filled);
}

function writeAll(file: Deno.FsFile, bytes: Uint8Array): void {
  while (bytes.length > 0) bytes = bytes.subarray(file.writeSync(bytes));
}

/** Gives a new file the original's owner, since root may be writing for someone else. */
function giveOwnerOf(
  original: Deno.FileInfo,
  file: Deno.FsFile,
  path: string,
): void {
  const { uid, gid } = file.statSync();
  if (uid === original.uid && gid === original.gid) return;
  // Not Deno.chown, which would follow a link that the owner had put there.
  builtin<{ lchownSync(path: string, uid: number, gid: number): void }>(
    "node:fs",
  ).lchownSync(path, original.uid!, original.gid!);
}

function removeIfThere(path: string): void {
  try {
    Deno.removeSync(path);
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
  }
}

function isRefusal(error: unknown): boolean {
  return error instanceof Deno.errors.PermissionDenied ||
    (error as { code?: string }).code === "EPERM";
}

/** A history file that several processes may share. */
export class HistoryFile {
  readonly path: string;
  readonly #limit: number;
  /** How many entries we know the file has. Other writers count their own. */
  #count = 0;

  constructor(path: string, limit: number) {
    this.path = path;
    this.#limit = limit;
  }

  async read(): Promise<string[]> {
    try {
      using file = await this.#openLocked({ read: true });
      const entries = decodeEntries(
        toUtf8(readAt(file, 0, file.statSync().size)),
      );
      this.#count = entries.length;
      return entries;
    } catch (error) {
      if (error instanceof Deno.errors.NotFound) return [];
      throw error;
    }
  }

  async append(entry: string): Promise<void> {
    while (true) {
      using file = await this.#openForAppending();
      const { size, mode, isFile } = file.statSync();
      if (isFile && !IS_WINDOWS && (mode! & 0o077) !== 0) {
        this.#makePrivate(mode!);
      }
      if (size > 0 && this.#convert(file, size)) continue;
      // The last line may be torn, or from an editor that does not end lines.
      if (size > 0 && readAt(file, size - 1, 1)[0] !== LF) {
        writeAll(file, Uint8Array.of(LF));
      }
      if (IS_WINDOWS) file.seekSync(0, Deno.SeekMode.End);
      writeAll(file, encodeEntry(entry));
      if (!isFile) return;
      this.#count++;
      if (this.#count > this.#limit * SLACK) this.#trim(file);
      return;
    }
  }

  /**
   * Opens and locks the file. Callers stay synchronous until the close, to keep
   * the lock brief.
   */
  async #openLocked(options: Deno.OpenOptions): Promise<Deno.FsFile> {
    while (true) {
      const file = Deno.openSync(this.path, options);
      try {
        await file.lock(options.create);
        // While we waited, another process may have put a new file in its place.
        if (file.statSync().ino === Deno.statSync(this.path).ino) return file;
      } catch (error) {
        file.close();
        throw error;
      }
      file.close();
    }
  }

  async #openForAppending(): Promise<Deno.FsFile> {
    const options = {
      read: true,
      // On Windows the lock blocks even our own second handle, so this handle
      // must also be able to rewrite the file.
      [IS_WINDOWS ? "write" : "append"]: true,
      create: true,
      mode: OWNER_ONLY,
    };
    try {
      return await this.#openLocked(options);
    } catch (error) {
      const directory = directoryOf(this.path);
      if (!(error instanceof Deno.errors.NotFound) || directory === this.path) {
        throw error;
      }
      Deno.mkdirSync(directory, { recursive: true, mode: 0o700 });
      return await this.#openLocked(options);
    }
  }

  #makePrivate(mode: number): void {
    try {
      Deno.chmodSync(this.path, mode & 0o700);
    } catch (error) {
      // The file is someone else's, shared with us on purpose.
      if (!(error instanceof Deno.errors.PermissionDenied)) throw error;
    }
  }

  /** Rewrites a UTF-16 file as UTF-8. False if the file was not UTF-16. */
  #convert(file: Deno.FsFile, size: number): boolean {
    if (!utf16Of(readAt(file, 0, 2))) return false;
    const content = readAt(file, 0, size);
    const utf8 = toUtf8(content);
    if (utf8 === content) return false;
    if (this.#replace(utf8)) return true;
    // Some of Windows' file systems cannot replace a file that is open.
    if (IS_WINDOWS) return this.#overwrite(file, utf8);
    throw new Error(
      "it is UTF-16, and converting it needs write access to its directory",
    );
  }

  #trim(file: Deno.FsFile): void {
    const content = readAt(file, 0, file.statSync().size);
    const kept = lastEntries(content, this.#limit);
    // Overwrite in place only if the new text ends before the kept entries begin.
    const isSafe = kept.length * 2 < content.length;
    if (this.#replace(kept) || isSafe && this.#overwrite(file, kept)) {
      this.#count = this.#limit;
    }
  }

  /** Swaps in a whole new file. False if we may not write beside the old file. */
  #replace(content: Uint8Array): boolean {
    const target = Deno.lstatSync(this.path).isSymlink
      ? Deno.realPathSync(this.path)
      : this.path;
    // A fixed name is safe: only the process that has the lock uses it.
    const temporary = `${target}.tmp`;
    if (
      !isGranted({ name: "write", path: temporary }) ||
      !isGranted({ name: "read", path: temporary })
    ) {
      return false;
    }
    try {
      removeIfThere(temporary);
      using file = Deno.openSync(temporary, {
        write: true,
        createNew: true,
        mode: OWNER_ONLY,
      });
      giveOwnerOf(Deno.statSync(this.path), file, temporary);
      writeAll(file, content);
      file.syncSync();
      Deno.renameSync(temporary, target);
      return true;
    } catch (error) {
      if (!isRefusal(error)) throw error;
    }
    try {
      removeIfThere(temporary);
    } catch (error) {
      if (!isRefusal(error)) throw error;
    }
    return false;
  }

  #overwrite(locked: Deno.FsFile, content: Uint8Array): true {
    using own = IS_WINDOWS
      ? undefined
      : Deno.openSync(this.path, { write: true });
    const file = own ?? locked;
    file.seekSync(0, Deno.SeekMode.Start);
    writeAll(file, content);
    file.syncSync();
    file.truncateSync(content.length);
    return true;
  }
}
