import { checkMilliseconds, lookUp } from "../check.ts";
import type { KeyEvent, TerminalEvent } from "../decoder/types.ts";
import { BRACKETED_PASTE, FOCUS, MOUSE } from "../terminal/modes.ts";
import type { Mode } from "../terminal/protocol.ts";
import { clockTime } from "../timer.ts";
import { isModifier } from "./key_role.ts";
import { EventReader, type Listener } from "./listener.ts";
import type { EventsOptions, KeysOptions, ReadKeyOptions } from "./options.ts";

function reportsOf(options: EventsOptions): Mode[] {
  const { paste = true, mouse = false, focus = false } = options;
  return [
    ...paste ? [BRACKETED_PASTE] : [],
    ...lookUp("mouse", String(mouse), MOUSE),
    ...focus ? [FOCUS] : [],
  ];
}

/** A listener that lasts as long as a loop over it. */
function stream(
  options: KeysOptions,
  reports?: () => Mode[],
): AsyncIterableIterator<TerminalEvent> {
  let opened: EventReader | undefined;
  const generator = async function* (): AsyncGenerator<TerminalEvent, void> {
    await using reader = new EventReader(options, { reports: reports?.() });
    opened = reader;
    while (true) {
      const event = await reader.next();
      if (!event) return;
      reader.stepAside();
      yield event;
    }
  }();
  // A generator's own return() would wait behind a next() that awaits a key.
  const finish = generator.return.bind(generator);
  generator.return = (value) => {
    // The generator awaits the same promise, and so reports its rejection.
    opened?.[Symbol.asyncDispose]().catch(() => {});
    return finish(value);
  };
  return generator;
}

/**
 * Holds the terminal until it is released, for a loop that polls or for work between
 * prompts. Echo is off, nothing typed is lost, and Ctrl-C acts even while nobody
 * reads. Deno cannot ask for a permission meanwhile, and a child needs `handOver`.
 *
 * @example
 * ```ts
 * import { listen } from "@ttykit/ttykit";
 *
 * using input = listen();
 * for (let frame = 0; frame < 100 && !input.hasEnded; frame++) {
 *   const event = await input.read({ timeout: 16 });
 *   if (event?.type === "key") console.log(frame, event.chord);
 * }
 * ```
 */
export function listen(options: EventsOptions = {}): Listener {
  const reader = new EventReader(options, {
    reports: reportsOf(options),
    isListening: true,
  });
  if (options.signal) reader.releaseOn(options.signal);
  reader.stepAside();
  return reader;
}

/**
 * Waits for a press of any key but a modifier, and reads nothing past it. Resolves to
 * `null` when the time-out passes or the terminal goes away.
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
  const deadline = clockTime() + timeout;
  await using reader = new EventReader(options, {});
  while (true) {
    const key = await reader.next(deadline) as KeyEvent | null;
    if (!key || key.action === "press" && !isModifier(key)) return key;
  }
}

/**
 * Each key as it is pressed. The terminal is restored when the loop ends.
 *
 * @example
 * ```ts
 * import { keys, matchesKey } from "@ttykit/ttykit";
 *
 * for await (const key of keys()) {
 *   if (matchesKey(key, "escape")) break;
 *   console.log(key.chord);
 * }
 * ```
 */
export function keys(
  options: KeysOptions = {},
): AsyncIterableIterator<KeyEvent> {
  return stream(options) as AsyncIterableIterator<KeyEvent>;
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
  return stream(options, () => reportsOf(options));
}
