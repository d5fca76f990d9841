/**
 * Keys, events and queries alone, for programs that want to start sooner.
 *
 * @example
 * ```ts
 * import { readKey } from "@ttykit/ttykit/keys";
 *
 * console.log((await readKey())?.chord);
 * ```
 *
 * @module
 */

import "./lib/runtime.ts";

export { KeyDecoder } from "./lib/decoder/key_decoder.ts";
export { matchesKey } from "./lib/decoder/matches_key.ts";
export type * from "./lib/decoder/types.ts";
export * from "./lib/errors.ts";
export type * from "./lib/input/options.ts";
export {
  type BackgroundColor,
  backgroundColor,
  type CursorPosition,
  cursorPosition,
  type KeyboardSupport,
  keyboardSupport,
  queryTerminal,
} from "./lib/input/queries.ts";
export type { Listener } from "./lib/input/listener.ts";
export { events, keys, listen, readKey } from "./lib/input/streams.ts";
