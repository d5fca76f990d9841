// What a form and the prompts of one of its steps tell each other.

import { AsyncVariable } from "../backend/deno_internals.ts";
import { TerminalError } from "../errors.ts";
import { openLoan } from "./loans.ts";
import type { Bookmark, Trail } from "./trail.ts";

/** The key in `ask` under which a step travels. Spreading `ask` keeps it. */
export const STEP: unique symbol = Symbol("step");

/**
 * Where a prompt keeps what the person did at it, for when a form comes back.
 * Only that kind of prompt knows what is in it.
 */
export interface Draft<T> {
  saved?: T;
}

/** What outlasts one run of a step. */
export type Drafts = Map<string, Draft<unknown>>;

/** Thrown into a step that goes on asking after Esc has left it. */
export class StepLeft extends TerminalError {
  override name = "StepLeft";
}

/** Lets a prompt that was not given `ask` find its step. */
const running = new AsyncVariable<Step>();

export interface Place {
  readonly trail: Trail;
  readonly drafts: Drafts;
  /** Where Esc erases back to, best first. Empty with no step to go back to. */
  readonly backTo: readonly Bookmark[];
  /** How Esc has led here from a later step: to its start, or into a form in it. */
  readonly returned?: "to start" | "into form";
  /** Bytes to wipe when the outermost form ends. */
  readonly secrets: Uint8Array[];
}

/** One run of a step. */
export class Step {
  /** Where this step's rows begin. */
  readonly start: Bookmark;
  /** Where Esc from a later step erases back to, once a person has been asked. */
  reentry?: Bookmark;
  /** Esc has left it for an earlier step, or a prompt has given up the form. */
  outcome?: "left" | "cancelled";
  /** What its first prompt answered, unless that is a secret. */
  firstAnswer?: unknown;
  /** Its code has read `ask.initial`, and so may start a prompt from that answer. */
  hasReadEarlier = false;
  readonly #counts = new Map<string, number>();
  #isOver = false;
  readonly #loan = openLoan();

  constructor(readonly place: Place) {
    this.start = place.trail.bookmark();
  }

  /** The step that a call is a part of. A callback's own prompts are not. */
  static of(options: object): Step | undefined {
    const step = [(options as { [STEP]?: Step })[STEP], running.get()]
      .find((each) => each && !each.#isOver && each.#loan === openLoan());
    if (step?.outcome !== "left") return step;
    throw new StepLeft("Cannot ask in this step: Esc has left it");
  }

  get canGoBack(): boolean {
    return this.place.backTo.length > 0;
  }

  /** Whether the step is running again to reach an inner form. Its rows still show. */
  get isRepeating(): boolean {
    return this.place.returned === "into form" && !this.reentry;
  }

  async run<T>(code: () => T): Promise<Awaited<T>> {
    try {
      return await running.run(this, code);
    } finally {
      this.#isOver = true;
    }
  }

  /** The draft of the next prompt of some kind, in the order of asking. */
  nextDraft<T>(kind: string): Draft<T> {
    const { drafts } = this.place;
    const count = (this.#counts.get(kind) ?? 0) + 1;
    this.#counts.set(kind, count);
    const key = `${kind} ${count}`;
    if (!drafts.has(key)) drafts.set(key, {});
    return drafts.get(key) as Draft<T>;
  }
}

/** Whether these options have the step's `ask` in them. */
export function hasAsk(options: object): boolean {
  return STEP in options;
}

/** The program's own `initial`, and not the earlier answer that `ask` shows. */
export function ownInitial<T>(options: { initial?: T }): T | undefined {
  return hasAsk(options) ? { ...options }.initial : options.initial;
}
