import type { Size } from "../backend/backend.ts";
import type { Phase } from "../loop/prompt.ts";
import type { FullTheme } from "../loop/theme.ts";
import {
  coloured,
  type Frame,
  plainText,
  type Span,
  splitAt,
  styled,
  visible,
  withText,
} from "../screen/spans.ts";
import { textOf } from "./buffer.ts";
import { listed, noticeOf } from "./completion/list_view.ts";
import { suggestion } from "./history/recall.ts";
import type { Variables } from "./inputrc/variables.ts";
import { countOf } from "./keys/argument.ts";
import type { EditorState } from "./state.ts";
import type { LineEditorOptions } from "./types.ts";
import { keymapNameOf } from "./vi/modes.ts";
import { isTypingLine } from "./vi/search.ts";

export interface Scene {
  readonly prompt: string;
  readonly options: LineEditorOptions;
  readonly variables: Variables;
  readonly theme: FullTheme;
  readonly isPlain: boolean;
}

const MODE_STRINGS = {
  "emacs": "emacs-mode-string",
  "vi-insert": "vi-ins-mode-string",
  "vi-command": "vi-cmd-mode-string",
} as const;
const REVERSE = "\x1b[7m";

/** The text in the colours of `highlight`, which cannot change the text. */
function highlighted(text: string, { highlight }: LineEditorOptions): Span[] {
  if (!highlight) return [{ text }];
  // Replace ESCs, so that the person's text cannot pass for colour codes.
  const harmless = text.replaceAll("\x1b", "␛");
  const spans = coloured(highlight(harmless));
  if (plainText(spans) !== harmless) return [{ text }];
  return withText(spans, text);
}

function withMatch(text: string, start: number, length: number): Span[] {
  const end = start + length;
  return [
    { text: text.slice(0, start) },
    { text: text.slice(start, end), style: REVERSE },
    { text: text.slice(end) },
  ];
}

/**
 * The prompt. Its last line shows the mode, or is replaced by a search or an
 * argument.
 */
function headOf(
  { prompt, variables, theme: { words } }: Scene,
  state: EditorState,
  isLast: boolean,
): Span[] {
  const { search, argument } = state;
  const whole = styled(prompt);
  const [above, line] = splitAt(whole, plainText(whole).lastIndexOf("\n") + 1);
  const text = argument
    ? words.argument(String(countOf(argument)))
    : search && words.historySearch(
      visible(search.query),
      search.direction < 0,
      search.hasFailed,
    );
  if (text && !isLast) return [...above, { text }];
  const mode = variables["show-mode-in-prompt"]
    ? styled(variables[MODE_STRINGS[keymapNameOf(state)]])
    : [];
  return [...above, ...mode, ...line];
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
  scene: Scene,
  state: EditorState,
  size: Size,
  phase: Phase,
): Frame {
  const { options, theme } = scene;
  const { buffer: { before, after }, list, search, vi, clears } = state;
  const isLast = phase !== "active";
  const head = headOf(scene, state, isLast);
  const message = plainText(head).length;
  if (!isLast && isTypingLine(state)) {
    const spans = [...head, { text: vi!.keys }];
    return { spans, cursor: message + vi!.keys.length, message, clears };
  }

  const continuation = styled(options.continuation ?? "");
  const spans = [
    ...head,
    ...continued(bodyOf(state, options, isLast), continuation),
  ];
  if (isLast) return { spans, message };
  const cursor = message +
    plainText(continued([{ text: before }], continuation)).length;
  // Without dim text, a hint could not be told from what was typed.
  if (scene.isPlain) return { spans, cursor, notice: list && noticeOf(list) };
  const hint = after === "" && !search && !list &&
    (suggestion(state, options) ?? options.hint?.(before));
  const rest = list ? listed(list, size, theme) : continued(
    hint ? [{ text: hint, style: theme.hintStyle }] : [],
    continuation,
  );
  return { spans: [...spans, ...rest], cursor, message, clears };
}
