// The view of running tasks: a row each, with the last lines of its log beneath.

import type { Size } from "../../backend/backend.ts";
import type { FullTheme } from "../../loop/theme.ts";
import { spinnerFrame } from "../../loop/spinner.ts";
import { splitLines } from "../../screen/layout.ts";
import {
  clip,
  coloured,
  paintLines,
  type Span,
  styled,
  textWidth,
  visible,
} from "../../screen/spans.ts";
import type { Log } from "./log.ts";

export interface Progress {
  readonly message: string;
  readonly share?: number;
}

/** What there is to show of a task. */
export interface RunningTask {
  readonly theme: FullTheme;
  readonly since: number;
  readonly progress: Progress;
  readonly log: Log;
}

const LONGEST_BAR = 24;
const SHORTEST_BAR = 4;
/** 0.29 times 100 is a little under 29. */
export const ROUNDING_ERROR = 1e-9;

export function percentOf(share: number): string {
  return `${Math.floor((share + ROUNDING_ERROR) * 100)}%`;
}

/** One row, in which every control is text, whether from a theme or a message. */
function rowOf(
  spans: readonly Span[],
  cells: number,
  theme: FullTheme,
): string {
  return paintLines(clip(spans, Math.max(cells, 1), visible(theme.ellipsis)));
}

function barOf(theme: FullTheme, share: number, room: number): string {
  const { accent, muted, filled, unfilled } = theme;
  const percent = muted(` ${percentOf(share)}`);
  const cellWidth = Math.max(textWidth(filled), textWidth(unfilled), 1);
  const cells = Math.floor(
    Math.min(room - " ".length - " 100%".length, LONGEST_BAR) / cellWidth,
  );
  if (cells < SHORTEST_BAR) return percent;
  const done = Math.floor((share + ROUNDING_ERROR) * cells);
  return ` ${accent(filled.repeat(done))}${
    muted(unfilled.repeat(cells - done))
  }${percent}`;
}

function spinnerOf({ theme, since }: RunningTask): string {
  return theme.accent(theme.busy.at(spinnerFrame(since) % theme.busy.length)!);
}

/** A blank cell, where a cursor hides nothing. */
export function columnAfterSpinner(task: RunningTask): number {
  return textWidth(spinnerOf(task));
}

function taskRow(task: RunningTask, cells: number): string {
  const { theme, progress: { message, share } } = task;
  const [line] = splitLines(styled(`${spinnerOf(task)} ${message}`));
  const room = cells - (share === undefined ? 0 : " 100%".length);
  const text = rowOf(line, room, theme);
  if (share === undefined || room < 1) return text;
  const left = cells - textWidth(text);
  return text + rowOf(styled(barOf(theme, share, left)), left, theme);
}

/** A line of a log, dim but for its own colours. */
function logRow(theme: FullTheme, line: string, cells: number): string {
  const spans = coloured(line.replaceAll("\t", "  ")).flatMap((span) =>
    span.style ? span : coloured(theme.muted(visible(span.text)))
  );
  return rowOf(
    [...styled(`${theme.muted(theme.gutter)} `), ...spans],
    cells,
    theme,
  );
}

/** Lines of a log that stay on the screen, each after the margin. */
export function logLines(
  theme: FullTheme,
  margin: string,
  { lines, lost }: ReturnType<Log["take"]>,
): Span[] {
  const lead = styled(`\n${theme.muted(margin)}`);
  const rows = [
    ...lost > 0 ? [countOf(theme, lost)] : [],
    ...lines.map(coloured),
  ];
  return rows.flatMap((row) => [...lead, ...row]);
}

/** Stands for rows that are not shown. It has no words, and so needs no translation. */
function countOf({ muted, ellipsis }: FullTheme, count: number): Span[] {
  return styled(muted(`${ellipsis} +${count}`));
}

/** The rows that fit, in the order of starting, and a count of those that do not. */
export function rowsOf(tasks: readonly RunningTask[], size: Size): string[] {
  // The last cell stays free, since terminals differ in when they wrap.
  const cells = size.columns - 1;
  const fit = tasks.length <= size.rows
    ? tasks.length
    : Math.max(size.rows - 1, 1);
  const shown = tasks.slice(0, fit);
  const logging = shown.filter(({ log }) => log.recent.length > 0).length;
  const each = Math.floor((size.rows - tasks.length) / logging);
  const rows = shown.flatMap((task) => [
    taskRow(task, cells),
    ...(each > 0 ? task.log.recent.slice(-each) : [])
      .map((line) => logRow(task.theme, line, cells)),
  ]);
  if (fit === tasks.length || fit === size.rows) return rows;
  const { theme } = tasks[fit];
  return [...rows, rowOf(countOf(theme, tasks.length - fit), cells, theme)];
}
