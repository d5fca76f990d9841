import type { Session } from "../../loop/session.ts";
import { toPath } from "../../paths.ts";
import { BRACKETED_PASTE, CURSOR_SHAPE } from "../../terminal/modes.ts";
import type { Mode } from "../../terminal/protocol.ts";
import type { LineEditorOptions } from "../types.ts";
import { type Inputrc, loadInputrc } from "./inputrc.ts";

/**
 * Reads the `.inputrc`, and sets the terminal up as it says. Called for each
 * line, so that a change to the file needs no restart.
 */
export function follow(
  session: Session,
  { inputrc, mode }: LineEditorOptions,
  keyboard: readonly Mode[] = [],
): Inputrc {
  const path = inputrc instanceof URL
    ? toPath("inputrc", inputrc)
    : typeof inputrc === "string"
    ? inputrc
    : undefined;
  const loaded = loadInputrc(path, { term: session.variable("TERM"), mode });
  const { variables } = loaded;
  const modes = [...keyboard];
  if (variables["enable-bracketed-paste"] !== false) {
    modes.push(BRACKETED_PASTE);
  }
  if (Object.values(variables).some((text) => /\[\d* q/.test(`${text}`))) {
    modes.push(CURSOR_SHAPE);
  }
  session.revise(
    modes,
    Math.max(variables["keyseq-timeout"] ?? 0, 0) || undefined,
  );
  const reread = (): Inputrc => follow(session, { inputrc, mode }, keyboard);
  return { variables, keymaps: loaded.keymaps, reread };
}
