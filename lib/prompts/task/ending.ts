// The last row of a task, as the option `ending` gives it.

import { checkTypes, invalid } from "../../check.ts";
import { checkKind, type Kind } from "../kinds.ts";

/** @internal */
export type EndingOption = string | { kind?: Kind; text?: string } | undefined;

export interface Ending {
  readonly kind: Kind;
  /** By default it is the last message. `""` leaves no row. */
  readonly text?: string;
}

export const FAILURE: Ending = { kind: "error" };

export function checkEnding(given: EndingOption = {}): Ending {
  if (typeof given === "string") return { kind: "success", text: given };
  if (typeof given !== "object" || given === null || given instanceof Promise) {
    throw invalid(
      "a task's ending",
      given,
      'a string, or an object such as { kind: "warning", text: "Skipped" }',
    );
  }
  checkTypes(given, { text: "string" });
  return { kind: checkKind(given.kind ?? "success"), text: given.text };
}
