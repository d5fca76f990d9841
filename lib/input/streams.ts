import { checkMilliseconds, lookUp } from "../check.ts";
import { toEvent } from "../decoder/token.ts";
import type { KeyEvent, TerminalEvent } from "../decoder/types.ts";
import { BRACKETED_PASTE, FOCUS, KEYBOARD, MOUSE } from "../terminal/modes.ts";
import type { Mode } from "../terminal/protocol.ts";
import { clockTime } from "../timer.ts";
import { Input } from "./input.ts";
import { Watcher } from "./watcher.ts";
import type { EventsOptions, KeysOptions, ReadKeyOptions } from "./options.ts";

/** Events from one terminal, with signal keys acted on. */
class EventSource implements Disposable {
  readonly #input: Input;
  readonly #watcher: Watcher;
  readonly #actsOnSignals: boolean;
  readonly #wantsAll: boolean;
  #isResized = false;

  /** With `reports` it gives every kind of event, and without them only keys. */
  constructor(options: KeysOptions, reports?: readonly Mode[]) {
    const keyboard = lookUp("keyboard", options.keyboard ?? "legacy", KEYBOARD);
    const modes = [...reports ?? [], ...keyboard];
    this.#actsOnSignals = options.signals ?? true;
    this.#wantsAll = reports !== undefined;
    const input = this.#input = new Input(options, false);
    this.#watcher = new Watcher(input);
    input.keepsBytes = this.#wantsAll;
    const onResize = (): void => {
      this.#isResized = true;
      input.reader.wake();
    };
    try {
      input.begin({
        modes: modes.length > 0 && input.client.isDumb ? [] : modes,
        onResize: reports && onResize,
      });
    } catch (error) {
      input[Symbol.dispose]();
      throw error;
    }
  }

  /** The next event, or null at the end of input or at the deadline. */
  async next(deadline = Infinity): Promise<TerminalEvent | null> {
    const input = this.#input;
    const interruption = this.#watcher.stepBack();
    if (interruption) await interruption;
    for (let hasWaited = false; true; hasWaited = true) {
      for (let event, token; true;) {
        if ((event = this.#takeResize())) return event;
        if (!(token = input.take())) break;
        event = toEvent(token.kind, token.bytes);
        const signal = this.#actsOnSignals && event.type === "key" &&
          input.signalOf(token);
        if (signal) await input.raise(signal);
        else if (event.type === "key" || this.#wantsAll) return event;
      }
      if (input.hasEnded) await input.reader.awaitHangUpSignal();
      if (input.hasEnded || hasWaited && clockTime() >= deadline) {
        return null;
      }
      await input.silence.wait(deadline);
    }
  }

  stepAside(): void {
    this.#watcher.stepAside();
    if (this.#actsOnSignals) this.#watcher.watchAlone();
  }

  #takeResize(): TerminalEvent | undefined {
    if (!this.#isResized || this.#input.hasEnded) return undefined;
    this.#isResized = false;
    const size = this.#input.client.size();
    return size && { type: "resize", ...size };
  }

  [Symbol.dispose](): void {
    this.#input[Symbol.dispose]();
  }
}

function stream(open: () => EventSource): AsyncIterableIterator<TerminalEvent> {
  let opened: EventSource | undefined;
  const generator = async function* (): AsyncGenerator<TerminalEvent, void> {
    using source = opened = open();
    for (let event; (event = await source.next());) {
      source.stepAside();
      yield event;
    }
  }();
  // A generator's own return() would wait behind a next() that awaits a key.
  const finish = generator.return.bind(generator);
  generator.return = (value) => {
    opened?.[Symbol.dispose]();
    return finish(value);
  };
  return generator;
}

/**
 * Waits for one key, and reads nothing past it. Resolves to `null` when the
 * time-out passes or the terminal goes away.
 *
 * @example
 * ```ts
 * import { readKey } from "@ttykit/ttykit";
 *
 * const key = await readKey({ timeout: 5000 });
 * console.log(key?.chord ?? "no key");
 * ```
 */
export async function readKey(
  options: ReadKeyOptions = {},
): Promise<KeyEvent | null> {
  const timeout = checkMilliseconds("timeout", options.timeout ?? Infinity);
  using source = new EventSource(options);
  return await source.next(clockTime() + timeout) as KeyEvent | null;
}

/**
 * Each key as it is pressed. The terminal is restored when the loop ends.
 *
 * @example
 * ```ts
 * import { keys } from "@ttykit/ttykit";
 *
 * for await (const key of keys()) {
 *   if (key.chord === "escape") break;
 *   console.log(key.chord);
 * }
 * ```
 */
export function keys(
  options: KeysOptions = {},
): AsyncIterableIterator<KeyEvent> {
  const events = stream(() => new EventSource(options));
  return events as AsyncIterableIterator<KeyEvent>;
}

/**
 * Keys, and all else that the terminal reports: pastes, the mouse, focus,
 * resizes, replies and unknown sequences.
 *
 * @example
 * ```ts
 * import { events } from "@ttykit/ttykit";
 *
 * for await (const event of events({ mouse: true })) {
 *   if (event.type === "key") break;
 *   if (event.type === "mouse") console.log(event.column, event.row);
 * }
 * ```
 */
export function events(
  options: EventsOptions = {},
): AsyncIterableIterator<TerminalEvent> {
  const { paste = true, mouse = false, focus = false } = options;
  return stream(() =>
    new EventSource(options, [
      ...paste ? [BRACKETED_PASTE] : [],
      ...lookUp("mouse", String(mouse), MOUSE),
      ...focus ? [FOCUS] : [],
    ])
  );
}
