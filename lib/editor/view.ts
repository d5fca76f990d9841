import {
  clip,
  type Frame,
  plainText,
  type Span,
  styled,
  visible,
} from "../screen/spans.ts";
import { textWidth } from "../screen/width.ts";
import type { Size } from "../backend/posix/descriptor.ts";
import { textOf } from "./buffer.ts";
import type { CompletionList, EditorState } from "./state.ts";
import type { LineEditorOptions } from "./types.ts";

const DIM = "\x1b[2m";
const REVERSE = "\x1b[7m";
const LIST_ROWS = 8;
const LIST_GAP = 2;

/** The text in the colours of `highlight`, which cannot change the text. */
function highlighted(text: string, { highlight }: LineEditorOptions): Span[] {
  if (!highlight) return [{ text }];
  // Without its ESCs, the person's text cannot pass for colours.
  const harmless = text.replaceAll("\x1b", "␛");
  const spans = styled(highlight(harmless));
  if (plainText(spans) !== harmless) return [{ text }];
  let end = 0;
  return spans.map((span) => ({
    ...span,
    text: text.slice(end, end += span.text.length),
  }));
}

function withMatch(text: string, start: number, length: number): Span[] {
  const end = start + length;
  return [
    { text: text.slice(0, start) },
    { text: text.slice(start, end), style: REVERSE },
    { text: text.slice(end) },
  ];
}

/** What stands in for the last line of the prompt, as in readline. */
function status({ search, argument }: EditorState): string | undefined {
  if (argument) return `(arg: ${argument === "-" ? "-1" : argument}) `;
  if (!search) return undefined;
  const kind = `${search.hasFailed ? "failed " : ""}${
    search.direction < 0 ? "reverse-" : ""
  }i-search`;
  return `(${kind})\`${visible(search.query)}': `;
}

function listed(
  { candidates, width, index }: CompletionList,
  size: Size,
): Span[] {
  const cell = Math.min(width, size.columns);
  const across = Math.max(
    Math.floor((size.columns + LIST_GAP) / (cell + LIST_GAP)),
    1,
  );
  const page = across * Math.max(Math.min(LIST_ROWS, size.rows - 2), 1);
  const first = Math.floor(Math.max(index, 0) / page) * page;
  const shown = candidates.slice(first, first + page);
  let gap = "";
  const spans = shown.flatMap((text, offset): Span[] => {
    const style = first + offset === index ? REVERSE : undefined;
    const label = clip([{ text, style }], cell);
    const lead = offset % across === 0 ? "\n" : gap;
    gap = " ".repeat(cell + LIST_GAP - textWidth(plainText(label)));
    return [{ text: lead }, ...label];
  });
  if (shown.length === candidates.length) return spans;
  const range = `${first + 1}-${first + shown.length} of ${candidates.length}`;
  return [
    ...spans,
    { text: "\n" },
    ...clip([{ text: range, style: DIM }], size.columns),
  ];
}

function bodyOf(
  state: EditorState,
  options: LineEditorOptions,
  isLast: boolean,
): Span[] {
  const { buffer, search } = state;
  const text = textOf(buffer);
  return !isLast && search?.query && !search.hasFailed
    ? withMatch(text, buffer.before.length, search.query.length)
    : highlighted(text, options);
}

/** Puts a prompt after each line break. */
function continued(spans: Span[], prompt: readonly Span[]): Span[] {
  if (prompt.length === 0) return spans;
  return spans.flatMap((span) =>
    span.text.split("\n").flatMap((text, index) =>
      index === 0
        ? [{ ...span, text }]
        : [{ text: "\n" }, ...prompt, { ...span, text }]
    )
  );
}

export function view(
  prompt: string,
  options: LineEditorOptions,
  state: EditorState,
  size: Size,
  isLast: boolean,
): Frame {
  const { buffer: { before, after }, list, search, vi, clears } = state;
  const standIn = isLast ? undefined : status(state);
  const head = standIn === undefined
    ? styled(prompt)
    : [...styled(prompt.slice(0, prompt.lastIndexOf("\n") + 1)), {
      text: standIn,
    }];
  const start = plainText(head).length;
  if (!isLast && vi?.keys.startsWith("/")) {
    return {
      spans: [...head, { text: vi.keys }],
      cursor: start + vi.keys.length,
      clears,
    };
  }

  const continuation = styled(options.continuation ?? "");
  const spans = [
    ...head,
    ...continued(bodyOf(state, options, isLast), continuation),
  ];
  const cursor = start +
    plainText(continued([{ text: before }], continuation)).length;
  if (isLast) return { spans };
  if (list) return { spans: [...spans, ...listed(list, size)], cursor, clears };
  const hint = after === "" && !search && options.hint?.(before);
  return {
    spans: hint ? [...spans, { text: hint, style: DIM }] : spans,
    cursor,
    clears,
  };
}
