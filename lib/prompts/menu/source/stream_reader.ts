// Choices from an async iterable, which are added to a menu as they come.

import { reasonOf } from "../../../check.ts";
import { abortable, clockTime, delay } from "../../../timer.ts";
import type { Choice, Choices, Heading } from "../choices.ts";

/** An iterable that never has to wait still lets keys in this often. */
const SLICE_MS = 8;

type Iterator = AsyncIterator<Choice | Heading, unknown>;

/** A stream's own iterator cannot be closed while it waits for the next chunk. */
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

/** The iterators that `awaitFirstChoice` has begun, with their first result kept. */
const begun = new WeakMap<object, Iterator>();

function close(iterator: Iterator): void {
  // Not awaited: a generator is closed only once it is done waiting.
  Promise.try(() => iterator.return?.()).catch(() => {});
}

/** Waits until the iterable has given something, or has ended or failed. */
export async function awaitFirstChoice(
  iterable: AsyncIterable<Choice | Heading>,
  ended: AbortSignal,
  signal?: AbortSignal,
): Promise<void> {
  const iterator = iteratorOf(iterable);
  const first = [Promise.try(() => iterator.next())];
  begun.set(iterable, {
    next: () => first.pop() ?? iterator.next(),
    return: iterator.return?.bind(iterator),
  });
  ended.addEventListener(
    "abort",
    () => begun.delete(iterable) && close(iterator),
  );
  await abortable(Promise.allSettled(first), signal);
}

export class StreamReader {
  /** When the first was asked for. */
  readonly since: number = clockTime();
  isOver = false;
  /** Why the iterable gave up. */
  failure?: string;
  readonly #iterator: Iterator;
  readonly #ended: AbortSignal;
  #error?: { readonly cause: unknown };

  /** The iterator is closed when `ended` aborts. */
  constructor(iterable: AsyncIterable<Choice | Heading>, ended: AbortSignal) {
    const iterator = this.#iterator = begun.get(iterable) ??
      iteratorOf(iterable);
    begun.delete(iterable);
    this.#ended = ended;
    ended.addEventListener("abort", () => {
      if (!this.isOver || this.#error) close(iterator);
    });
  }

  /** Resolves when no more will come. */
  async addTo(choices: Choices, onChange?: () => void): Promise<void> {
    try {
      await this.#addAll(choices, onChange);
    } catch (cause) {
      this.#error = { cause };
    }
    this.isOver = true;
    onChange?.();
  }

  /** Throws if something has come that is no choice. */
  check(): void {
    if (this.#error) throw this.#error.cause;
  }

  async #addAll(choices: Choices, onChange?: () => void): Promise<void> {
    const ended = this.#ended;
    for (let rest = clockTime() + SLICE_MS; !ended.aborted;) {
      let next;
      try {
        next = await this.#iterator.next();
      } catch (error) {
        this.failure = reasonOf(error);
        return;
      }
      if (next.done || ended.aborted) return;
      choices.add(next.value);
      onChange?.();
      if (clockTime() < rest) continue;
      await delay(0, ended);
      rest = clockTime() + SLICE_MS;
    }
  }
}
