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
