// The rows that a form's prompts have left above the cursor, for going back.

import type { Size } from "../backend/backend.ts";
import type { Client } from "../terminal/client.ts";

/** A place in a trail. It is void once other output has come below it. */
export interface Bookmark {
  readonly rows: number;
  readonly disturbances: number;
}

let disturbances = 0;

/** Call when rows appear or move that no trail has counted. */
export function disturbTrails(): void {
  disturbances++;
}

/** A count of rows holds for one terminal at one width. */
export function windowOf(client: Client, { columns }: Size): string {
  return `${client.device.backend.identity} ${columns}`;
}

export class Trail {
  /** Its form has ended, and so no row is erased through it any more. */
  isOver = false;
  #rows = 0;
  #window?: string;

  bookmark(): Bookmark {
    return { rows: this.#rows, disturbances };
  }

  add(rows: number | undefined, window: string): void {
    if (rows === undefined || (this.#window ?? window) !== window) {
      disturbTrails();
    }
    this.#rows += rows ?? 0;
    this.#window = window;
  }

  /** Runs `write` without voiding bookmarks. The caller then `add`s its rows. */
  undisturbed(write: () => void): void {
    const before = disturbances;
    write();
    disturbances = before;
  }

  /** Goes back to the first bookmark that is not void. Gives the rows to erase. */
  rewind(bookmarks: readonly Bookmark[], window: string): number {
    this.add(0, window);
    const target = bookmarks.find((each) => each.disturbances === disturbances);
    const rows = this.#rows - (target?.rows ?? this.#rows);
    this.#rows -= rows;
    return rows;
  }
}
