// The kinds of note, which are also the ways that a task can end.

import { lookUp } from "../check.ts";
import type { FullTheme } from "../loop/theme.ts";

/** @internal */
export type Kind = "info" | "success" | "warning" | "error";

const KINDS = {
  info: ["infoMark", "accent"],
  success: ["answered", "success"],
  warning: ["warningMark", "warning"],
  error: ["cancelled", "error"],
} as const;

export function checkKind(kind: Kind): Kind {
  lookUp("kind", kind, KINDS);
  return kind;
}

/** The mark in its colour and a space, or nothing if the theme has no such mark. */
export function markOf(theme: FullTheme, kind: Kind): string {
  const [symbol, tone] = KINDS[kind];
  return theme[symbol] && `${theme[tone](theme[symbol])} `;
}
