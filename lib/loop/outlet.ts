// Where the text between questions goes: the terminal, or else stderr.

import type { Size } from "../backend/backend.ts";
import { isPipe } from "../backend/stdio.ts";
import { countRows, splitLines } from "../screen/layout.ts";
import { LiveRegion } from "../screen/region.ts";
import { paintLines, type Span } from "../screen/spans.ts";
import { standIn } from "../terminal/choose_backend.ts";
import type { Client } from "../terminal/client.ts";
import { clientFor, isInCi, isPlainOn, type OutputOptions } from "./options.ts";
import { Step } from "./step.ts";
import { type FullTheme, fullTheme } from "./theme.ts";
import { disturbTrails, windowOf } from "./trail.ts";

/** Whether no other program of a pipeline can be using the terminal. */
function isAlone(client: Client): boolean {
  return Deno.stdin.isTerminal() && client.receives(2) && !isPipe(1);
}

export class Outlet implements Disposable {
  readonly theme: FullTheme;
  /** None if the process has no terminal. */
  readonly client?: Client;
  /** Whether rows may be redrawn. If not, only whole lines are written. */
  readonly isLive: boolean;
  readonly hasColours: boolean;
  /** Whether the text goes to the terminal, directly or through stderr. */
  readonly #isOnTerminal: boolean;
  readonly #step?: Step;

  constructor(options: OutputOptions) {
    this.#step = Step.of(options);
    const client = clientFor(options);
    this.client = client;
    this.theme = fullTheme(
      options.theme,
      client && ((name) => client.variable(name)),
    );
    const isChosen = Boolean(options.terminal ?? standIn());
    this.#isOnTerminal = !!client && (isChosen || client.receives(2));
    this.hasColours = this.#isOnTerminal && !isPlainOn(client!, options);
    this.isLive = this.hasColours && !isInCi(client!) &&
      !client!.isInBackground && (isChosen || isAlone(client!));
  }

  /** The window's size, if text is to be fitted to one. */
  get size(): Size | undefined {
    return this.isLive ? this.client!.size() : undefined;
  }

  /** Whether other code than the caller's has handed the terminal over. */
  get isKeptOut(): boolean {
    return this.#isOnTerminal && this.client!.isLentElsewhere;
  }

  /** Writes lines that stay, above any prompt. Going back in a form erases them. */
  print(spans: readonly Span[]): void {
    const client = this.client;
    const step = this.#step;
    const lines = paintLines(spans, this.hasColours);
    if (!client || !this.#isOnTerminal) return console.error("%s", lines);
    const size = this.hasColours && client.size();
    const atOnce = !this.isKeptOut;
    if (!size) return client.print(`${lines}\n`, atOnce);
    if (step?.outcome === "left" || step?.isRepeating) return;
    const region = this.isLive && !client.isInBackground
      ? new LiveRegion()
      : undefined;
    const write = (): void =>
      client.print(region?.finish({ spans }, size) ?? `${lines}\n`, atOnce);
    const trail = step?.place.trail;
    if (trail && !trail.isOver && atOnce) {
      trail.undisturbed(write);
      const rows = region
        ? region.finishedRows
        : countRows(spans, size.columns);
      const isUnknown = client.isSizeGuessed &&
        rows !== splitLines(spans).length;
      trail.add(isUnknown ? undefined : rows, windowOf(client, size));
    } else {
      write();
      disturbTrails();
    }
  }

  [Symbol.dispose](): void {
    this.client?.[Symbol.dispose]();
  }
}
