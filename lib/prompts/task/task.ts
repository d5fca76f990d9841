import { checkMessage, checkMilliseconds, invalid } from "../../check.ts";
import { sendsInterrupt } from "../../input/input.ts";
import type { InputOptions } from "../../input/options.ts";
import { waitSignal } from "../../loop/loans.ts";
import type { OutputOptions } from "../../loop/options.ts";
import { Outlet } from "../../loop/outlet.ts";
import { inWork } from "../../terminal/registry.ts";
import { checkEnding, type Ending, type EndingOption } from "./ending.ts";
import type { TaskContext } from "./run.ts";

/** Options for {@linkcode task}. A form's `ask` fits. */
export interface TaskOptions<T = unknown> extends OutputOptions, InputOptions {
  /**
   * Milliseconds to wait, after Ctrl-C or an abort, for the work to end. A second
   * Ctrl-C does not wait. By default it is that of the enclosing task, or 0.
   */
  grace?: number;
  /**
   * The last row if the work succeeds, or a function that gives it from the result. A
   * string replaces the message, `""` leaves no row, and `kind` is as for a note.
   */
  ending?: EndingOption | ((result: T) => EndingOption);
  /**
   * Whether what the program writes, through `console` or to stdout and stderr,
   * appears above the rows. The first of the tasks that show together decides.
   *
   * @default {true}
   */
  captureConsole?: boolean;
}

/** An ending that is not a function is checked at once, before any work is done. */
function endingFrom<T>({ ending }: TaskOptions<T>): (result: T) => Ending {
  if (typeof ending === "function") {
    return (result) => checkEnding(ending(result));
  }
  const checked = checkEnding(ending);
  return () => checked;
}

/** All calls share one import, since Deno walks the modules anew for each that overlaps. */
let loading: Promise<typeof import("./run.ts")> | undefined;

/**
 * Runs some work under a spinner, and gives its result or throws its error. It ends
 * as a row with the theme's mark and the last message. The work may show a child's
 * output, start tasks of its own, prompt, hand the terminal over, and have Deno ask
 * for a permission.
 *
 * @example
 * ```ts
 * import { task } from "@ttykit/ttykit";
 *
 * const page = await task("Fetching", async ({ signal, update }) => {
 *   const response = await fetch("https://example.com", { signal });
 *   update("Reading", 0.5);
 *   return await response.text();
 * });
 * ```
 */
export async function task<T>(
  message: string,
  work: (context: TaskContext) => T | Promise<T>,
  options: TaskOptions<NoInfer<T>> = {},
): Promise<T> {
  checkMessage("task", message, "work");
  if (typeof work !== "function") throw invalid("the work", work, "a function");
  options.signal?.throwIfAborted();
  const graceMs = checkMilliseconds(
    "grace",
    options.grace ?? inWork.get()?.graceMs ?? 0,
  );
  const endingOf = endingFrom(options);
  const isSignalled = sendsInterrupt(options);
  using outlet = new Outlet(options);
  const { client, isLive, isKeptOut } = outlet;
  // Turn echo off before the import, since a password may be typed ahead meanwhile.
  const hidesText = isLive && !isKeptOut && !waitSignal.get() &&
    !client!.hidesInput &&
    client!.hasTermios;
  using earlyHold = hidesText
    ? client!.holdQuietly({
      isGuest: true,
      settings: { wholeLines: true, signalKeys: true },
    })
    : undefined;
  loading ??= import("./run.ts");
  const { Run } = await loading;
  const run = new Run(message, outlet, {
    graceMs,
    sendsInterrupt: isSignalled,
    capturesOutput: options.captureConsole ?? true,
    signal: options.signal,
    waitSignal: waitSignal.get(),
  });
  return await run.complete(work, endingOf, earlyHold);
}
