// Choices from an async iterable, which are added to a menu as they come.

import { reasonOf } from "../../../check.ts";
import { Pacer } from "../../../pacer.ts";
import { abortable, clockTime } from "../../../timer.ts";
import type { Choice, Choices, Heading } from "../choices.ts";

/** An iterable that never waits is paused this often, so that keys are still read. */
const SLICE_MS = 8;
/** An endless iterable would otherwise use up the heap, which no code can survive. */
const MOST_CHOICES = 1_000_000;

type Iterator = AsyncIterator<Choice | Heading, unknown>;

/**
 * Uses a `ReadableStream`'s reader, since its iterator cannot be closed while
 * it waits for a chunk.
 */
function iteratorOf(iterable: AsyncIterable<Choice | Heading>): Iterator {
  if (!(iterable instanceof ReadableStream)) {
    return iterable[Symbol.asyncIterator]();
  }
  const reader = iterable.getReader();
  return {
    next: () => reader.read() as ReturnType<Iterator["next"]>,
    return: async () => ({ done: true, value: await reader.cancel() }),
  };
}

export class StreamReader {
  readonly choices: Choices;
  /** When the menu began to read. */
  since: number = clockTime();
  isOver = false;
  /** Why the iterable failed. */
  failure?: string;
  /** The iterable had more than `MOST_CHOICES`, and was closed. */
  isCut = false;
  readonly #iterator: Iterator;
  readonly #closing = new AbortController();
  /** The first result, if it was asked for before the menu began. */
  #first?: ReturnType<Iterator["next"]>;
  #error?: { readonly cause: unknown };

  /** The iterable is closed when `ended` aborts. */
  constructor(
    iterable: AsyncIterable<Choice | Heading>,
    choices: Choices,
    ended: AbortSignal,
  ) {
    this.choices = choices;
    this.#iterator = iteratorOf(iterable);
    ended.addEventListener("abort", () => this.close());
  }

  get closed(): AbortSignal {
    return this.#closing.signal;
  }

  /** Waits until the iterable has given something, or has ended or failed. */
  async awaitFirst(signal?: AbortSignal): Promise<void> {
    this.#first = Promise.try(() => this.#iterator.next());
    await abortable(Promise.allSettled([this.#first]), signal);
    this.since = clockTime();
  }

  /** Adds choices as they come, and resolves when no more will. */
  async readAll(onChange: () => void): Promise<void> {
    try {
      await this.#addAll(onChange);
    } catch (cause) {
      this.#error = { cause };
    }
    this.isOver = true;
    onChange();
  }

  /** Throws if the iterable gave something that is not a choice. */
  check(): void {
    if (this.#error) throw this.#error.cause;
  }

  close(): void {
    if (this.closed.aborted || this.isOver && !this.#error) return;
    this.#closing.abort();
    // Not awaited: a generator is closed only once it is done waiting.
    Promise.try(() => this.#iterator.return?.()).catch(() => {});
  }

  async #addAll(onChange: () => void): Promise<void> {
    const { closed } = this;
    const pacer = new Pacer(SLICE_MS);
    while (!closed.aborted) {
      let next;
      try {
        next = await (this.#first ?? this.#iterator.next());
        this.#first = undefined;
      } catch (error) {
        this.failure = reasonOf(error);
        return;
      }
      if (next.done || closed.aborted) return;
      this.isCut = this.choices.all.length >= MOST_CHOICES;
      if (this.isCut) return this.close();
      this.choices.add(next.value);
      onChange();
      if (pacer.isDue) await pacer.pause(closed);
    }
  }
}
