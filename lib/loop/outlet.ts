// Where the text between questions goes: the terminal, or else stderr.

import type { Size } from "../backend/backend.ts";
import { NotATerminalError, UnsupportedPlatformError } from "../errors.ts";
import { LiveRegion } from "../screen/region.ts";
import { paintLines, type Span } from "../screen/spans.ts";
import { standIn } from "../terminal/choose_backend.ts";
import { Client } from "../terminal/client.ts";
import { isPlainOn, type OutputOptions } from "./options.ts";
import { Step } from "./step.ts";
import { type Look, lookOf } from "./theme.ts";
import { disturbTrails, windowOf } from "./trail.ts";

function clientFor({ terminal }: OutputOptions): Client | undefined {
  try {
    return Client.for(terminal);
  } catch (error) {
    const isMissing = error instanceof NotATerminalError ||
      error instanceof UnsupportedPlatformError;
    if (!isMissing) throw error;
  }
}

export class Outlet implements Disposable {
  readonly look: Look;
  /** Whether only whole lines of plain text are written. */
  readonly isPlain: boolean;
  readonly #client?: Client;
  readonly #usesStderr: boolean;
  readonly #step?: Step;

  constructor(options: OutputOptions) {
    this.#step = Step.of(options);
    const client = this.#client = clientFor(options);
    this.look = lookOf(
      options.theme,
      client && ((name) => client.variable(name)),
    );
    this.isPlain = !client || isPlainOn(client, options) ||
      client.device.backend.isInBackground();
    this.#usesStderr = this.isPlain && !options.terminal && !standIn();
  }

  /** The window's size, if text is to be fitted to one. */
  get size(): Size | undefined {
    return this.isPlain ? undefined : this.#client!.size();
  }

  /** Writes lines that stay, above any prompt. In a form they go with their step. */
  print(spans: readonly Span[]): void {
    const [client, step, size] = [this.#client, this.#step, this.size];
    if (this.#usesStderr) return console.error("%s", paintLines(spans, false));
    if (!size) return client!.print(`${paintLines(spans, false)}\n`);
    if (step?.outcome === "left" || step?.isRepeating) return;
    const region = new LiveRegion();
    client!.print(region.finish({ spans }, size));
    if (!step) return disturbTrails();
    step.place.trail.add(region.finishedRows, windowOf(client!, size));
  }

  [Symbol.dispose](): void {
    this.#client?.[Symbol.dispose]();
  }
}
