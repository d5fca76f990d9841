// Draws a list of completions: in columns, or one to a line when plain.

import type { Size } from "../../backend/backend.ts";
import type { FullTheme } from "../../loop/theme.ts";
import {
  clip,
  type Notice,
  plainText,
  type Span,
  styled,
  visible,
} from "../../screen/spans.ts";
import { cellsOf } from "../../screen/width.ts";
import type { CompletionList } from "../state.ts";

const REVERSE = "\x1b[7m";
const LIST_ROWS = 8;
const LIST_GAP = 2;

export function listed(
  list: CompletionList,
  size: Size,
  theme: FullTheme,
): Span[] {
  const { candidates, width, descriptionWidth, index } = list;
  const { columns } = size;
  const labelWidth = Math.min(width, columns);
  const cell = Math.min(
    labelWidth + (descriptionWidth && descriptionWidth + LIST_GAP),
    columns,
  );
  const across = Math.max(
    Math.floor((columns + LIST_GAP) / (cell + LIST_GAP)),
    1,
  );
  const page = across * Math.max(Math.min(LIST_ROWS, size.rows - 2), 1);
  const first = Math.floor(Math.max(index, 0) / page) * page;
  const shown = candidates.slice(first, first + page);
  const padding = (spans: readonly Span[], to: number): Span => ({
    text: " ".repeat(to + LIST_GAP - cellsOf(plainText(spans))),
  });

  // The theme's grey alone: faint as well would be too dark on black.
  const grey = styled(theme.muted(" "))[0]?.style;
  const muted = (text: string): Span[] => [{ text, style: grey }];

  let gap: Span = { text: "" };
  const spans = shown.flatMap(({ value, label = value, description }, at) => {
    const style = first + at === index ? REVERSE : undefined;
    const name = clip([{ text: label, style }], labelWidth, theme.ellipsis);
    const room = cell - labelWidth - LIST_GAP;
    const entry = description && room > 0
      ? [
        ...name,
        padding(name, labelWidth),
        ...clip(muted(description), room, theme.ellipsis),
      ]
      : name;
    const lead = at % across === 0 ? { text: "\n" } : gap;
    gap = padding(entry, cell);
    return [lead, ...entry];
  });
  if (shown.length === candidates.length) return spans;
  const text = theme.words.page(
    first + 1,
    first + shown.length,
    candidates.length,
  );
  return [
    ...spans,
    { text: "\n" },
    ...clip(muted(text), columns, theme.ellipsis),
  ];
}

const notices = new WeakMap<object, Notice>();

/** The whole list as a notice. It is cached, so that Tab does not write it again. */
export function noticeOf({ candidates }: CompletionList): Notice {
  if (!notices.has(candidates)) {
    const rows = candidates.map(({ value, label = value, description }) =>
      visible(description ? `  ${label} - ${description}` : `  ${label}`)
    );
    notices.set(candidates, { text: rows.join("\n") });
  }
  return notices.get(candidates)!;
}
