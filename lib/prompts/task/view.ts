// The view of tasks: a row each, with its log and the tasks within it beneath.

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
import { markOf } from "../kinds.ts";
import { FAILURE } from "./ending.ts";
import { fitted } from "./fit.ts";
import type { TaskNode } from "./node.ts";

const INDENT = "  ";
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

function spinnerOf({ theme, since }: TaskNode): string {
  return theme.accent(theme.busy.at(spinnerFrame(since) % theme.busy.length)!);
}

/** A blank cell, where a cursor hides nothing. */
export function columnAfterSpinner(task: TaskNode): number {
  return textWidth(spinnerOf(task));
}

function taskRow(task: TaskNode, indent: string, cells: number): string {
  const { theme, ending, progress } = task;
  const mark = ending ? markOf(theme, ending.kind) : `${spinnerOf(task)} `;
  const message = task.label(ending?.text ?? progress.message);
  const share = ending ? undefined : progress.share;
  const [line] = splitLines(styled(indent + mark + message));
  const room = cells - (share === undefined ? 0 : " 100%".length);
  const text = rowOf(line, room, theme);
  if (share === undefined || room < 1) return text;
  const left = cells - textWidth(text);
  return text + rowOf(styled(barOf(theme, share, left)), left, theme);
}

/** A line of a log, dim but for its own colours. */
function logRow(
  theme: FullTheme,
  indent: string,
  line: string,
  cells: number,
): string {
  const spans = coloured(line.replaceAll("\t", "  ")).flatMap((span) =>
    span.style ? span : coloured(theme.muted(visible(span.text)))
  );
  return rowOf(
    [...styled(`${indent}${theme.muted(theme.gutter)} `), ...spans],
    cells,
    theme,
  );
}

/** Takes the finished lines out of a log, and gives each after the margin. */
export function logLines(
  { theme, log }: TaskNode,
  margin: string,
  limit?: number,
): Span[][] {
  const { lines, lost } = log.take(limit);
  const lead = styled(theme.muted(margin));
  const rows = [
    ...lost > 0 ? [countOf(theme, lost)] : [],
    ...lines.map(coloured),
  ];
  return rows.map((row) => [...lead, ...row]);
}

/** The lines that a tree leaves. A task in it that has not ended shows as failed. */
export function lastLines(task: TaskNode, indent = ""): Span[][] {
  const { theme, progress, hasRow } = task;
  const { kind, text = progress.message } = task.ending ?? FAILURE;
  const lead = indent + markOf(theme, kind);
  const row = lead +
    task.label(text).replace(/\r?\n/g, `\n${" ".repeat(textWidth(lead))}`);
  task.log.endLines();
  return [
    ...hasRow ? [styled(row)] : [],
    ...logLines(task, `${indent}${theme.gutter} `),
    ...task.children.flatMap((child) =>
      lastLines(child, hasRow ? indent + INDENT : indent)
    ),
  ];
}

/** Stands for rows that are not shown. It has no words, and so needs no translation. */
function countOf({ muted, ellipsis }: FullTheme, count: number): Span[] {
  return styled(muted(`${ellipsis} +${count}`));
}

/** The rows of some trees that fit, and a count of the tasks that do not. */
export function rowsOf(trees: readonly TaskNode[], size: Size): string[] {
  // The last cell stays free, since terminals differ in when they wrap.
  const cells = size.columns - 1;
  const { shown, logRows, counted } = fitted(trees, size.rows);
  const rows = shown.flatMap(({ task, level }) => {
    const indent = INDENT.repeat(level);
    const lines = logRows > 0 ? task.log.recent.slice(-logRows) : [];
    return [
      taskRow(task, indent, cells),
      ...lines.map((line) => logRow(task.theme, indent, line, cells)),
    ];
  });
  if (counted === 0) return rows;
  const { theme } = trees[0];
  return [...rows, rowOf(countOf(theme, counted), cells, theme)];
}
