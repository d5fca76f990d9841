import { checkMessage, checkTypes, invalid } from "../check.ts";
import type { OutputOptions } from "../loop/options.ts";
import { Outlet } from "../loop/outlet.ts";
import { joinLines, splitLines, wrapKeepingWords } from "../screen/layout.ts";
import { type Span, styled, textWidth } from "../screen/spans.ts";
import { checkKind, markOf } from "./kinds.ts";

/** Options for {@linkcode note}. */
export interface NoteOptions extends OutputOptions {
  /** A first line, under which the message is set as a block. */
  title?: string;
  /**
   * Decides the mark and its colour.
   *
   * @default {"info"}
   */
  kind?: "info" | "success" | "warning" | "error";
}

/** Rows of text, each after a margin. Rows after the first have the margin `hanging`. */
function block(
  text: string,
  margin: string,
  hanging: string,
  columns?: number,
): Span[] {
  const spans = styled(text);
  const rows = columns === undefined
    ? splitLines(spans)
    : wrapKeepingWords(spans, Math.max(columns - textWidth(hanging), 2));
  return joinLines(
    rows.map((row, at) => [...styled(at === 0 ? margin : hanging), ...row]),
  );
}

/**
 * Writes a short message, or a block under a title, in the theme of the prompts
 * and above any that is showing. With no terminal it goes to stderr.
 *
 * @example
 * ```ts
 * import { note } from "@ttykit/ttykit";
 *
 * note("The lock file is out of date.", { kind: "warning" });
 * note("cd shop\ndeno task dev", { title: "Next steps" });
 * ```
 */
export function note(message: string, options: NoteOptions = {}): void {
  checkMessage("note", message);
  // clack takes a title as the second argument.
  if (Object(options) !== options) {
    throw invalid(
      "the options of note",
      options,
      'an object such as { title: "Next" }',
    );
  }
  checkTypes(options, { title: "string" });
  const { title, kind = "info" } = options;
  checkKind(kind);
  using outlet = new Outlet(options);
  const { theme, size, hasColours } = outlet;
  const mark = markOf(theme, kind);
  const blanks = " ".repeat(textWidth(mark));
  const text = message.replace(/\r?\n$/, "");
  if (!title) return outlet.print(block(text, mark, blanks, size?.columns));
  const gutter = hasColours ? `${theme.muted(theme.gutter)} ` : blanks;
  outlet.print([
    ...block(theme.strong(title), mark, blanks, size?.columns),
    ...block(text, `\n${gutter}`, gutter, size?.columns),
  ]);
}
