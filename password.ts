/**
 * The password prompt alone, for programs that want to start sooner.
 *
 * @example
 * ```ts
 * import { password } from "@ttykit/ttykit/password";
 *
 * const secret = await password("Password:");
 * ```
 *
 * @module
 */

import "./lib/runtime.ts";
// For speed only: lib/input/preload.js says why.
import "./lib/input/preload.js";
import "./lib/loop/preload.js";
import "./lib/prompts/password/secret.ts";
import "./lib/prompts/password/typed_line.ts";
import "./lib/prompts/password/typed_text.ts";

export * from "./lib/errors.ts";
export type { PromptOptions, ThemedOptions } from "./lib/loop/options.ts";
export type { Theme } from "./lib/loop/theme.ts";
export type { Words } from "./lib/loop/words.ts";
export {
  password,
  passwordBytes,
  type PasswordOptions,
} from "./lib/prompts/password/password.ts";
export type { ValidateContext, Verdict } from "./lib/loop/validate.ts";
