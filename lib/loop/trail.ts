// The rows that a form's prompts have left above the cursor, for going back.

import type { Size } from "../backend/backend.ts";
import type { Client } from "../terminal/client.ts";

/** A place in a trail. It is void once other output has come below it. */
export interface Mark {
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

  mark(): Mark {
    return { rows: this.#rows, disturbances };
  }

  add(rows: number | undefined, window: string): void {
    if (rows === undefined || (this.#window ?? window) !== window) {
      disturbTrails();
    }
    this.#rows += rows ?? 0;
    this.#window = window;
  }

  /** Runs code that writes rows which the caller will `add`, above any prompt. */
  undisturbed(write: () => void): void {
    const before = disturbances;
    write();
    disturbances = before;
  }

  /** Gives up the rows back to the first of these marks that still holds. */
  rewind(marks: readonly Mark[], window: string): number {
    this.add(0, window);
    const mark = marks.find((each) => each.disturbances === disturbances);
    const rows = this.#rows - (mark?.rows ?? this.#rows);
    this.#rows -= rows;
    return rows;
  }
}
