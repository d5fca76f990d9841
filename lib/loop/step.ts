// What a form and the prompts of one of its steps tell each other.

/** The key in `ask` under which a step travels. Spreading `ask` keeps it. */
export const STEP: unique symbol = Symbol("step");

export interface Step {
  readonly trail: Trail;
  /** Where this step's rows begin. */
  readonly start: Mark;
  /** Where those of the step before begin, if there is one to go back to. */
  readonly previous?: Mark;
  /** What its prompts answered the last time, in order, and this time. */
  readonly earlier: readonly unknown[];
  readonly given: unknown[];
  /** Whether a person was asked. */
  wasAsked?: boolean;
  hasEscaped?: boolean;
  /** A prompt gave null, whatever the step has made of that. */
  hasEnded?: boolean;
}

export function stepOf(options: object): Step | undefined {
  return (options as { [STEP]?: Step })[STEP];
}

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

/** The rows that a form's prompts have left above the cursor. */
export class Trail {
  #rows = 0;
  #columns?: number;

  mark(): Mark {
    return { rows: this.#rows, disturbances };
  }

  add(rows: number | undefined, columns: number): void {
    if (rows === undefined || (this.#columns ?? columns) !== columns) {
      disturbTrails();
    }
    this.#rows += rows ?? 0;
    this.#columns = columns;
  }

  /** Gives up the rows back to the first of these marks that still holds. */
  rewind(marks: readonly Mark[], columns: number): number {
    this.add(0, columns);
    const mark = marks.find((each) => each.disturbances === disturbances);
    const rows = this.#rows - (mark?.rows ?? this.#rows);
    this.#rows -= rows;
    return rows;
  }
}
