// Flow control that the program asks for. A suspension would outlive the process, and
// neither Ctrl-Q nor `stty sane` ends it. So it is held, and resumed on every way out.

import { retainLibc } from "../../ffi/libc.ts";
import { unlessHungUp } from "../backend/backend.ts";
import type { Descriptor } from "../backend/posix/descriptor.ts";
import { withHandler } from "../backend/posix/signals.ts";
import { lookUp } from "../check.ts";
import type { Client, Guard } from "./client.ts";

const DIRECTIONS = {
  output: { suspend: "TCOOFF", resume: "TCOON" },
  input: { suspend: "TCIOFF", resume: "TCION" },
} as const;

type Direction = keyof typeof DIRECTIONS;

const ACTIONS = {
  "suspend-output": ["suspend", "output"],
  "resume-output": ["resume", "output"],
  "suspend-input": ["suspend", "input"],
  "resume-input": ["resume", "input"],
} as const;

export class Flow {
  readonly #client: Client;
  readonly #descriptor: Descriptor;
  readonly #suspended = new Set<Direction>();
  #guard?: Guard;

  constructor(client: Client, descriptor: Descriptor) {
    this.#client = client;
    this.#descriptor = descriptor;
  }

  act(action: string): void {
    const [verb, direction] = lookUp("a flow action", action, ACTIONS);
    if (verb === "suspend") this.#guard ??= this.#hold();
    this.#descriptor.control("tcflow", DIRECTIONS[direction][verb]);
    if (verb === "suspend") this.#suspended.add(direction);
    else this.#suspended.delete(direction);
    if (this.#suspended.size === 0) this.#guard?.release();
  }

  #hold(): Guard {
    const resumeFlow = (): void => this.#resumeAll();
    const hold = this.#client.hold({
      isGuest: true,
      settings: {},
      resumeFlow,
      // For the holds of an older copy, which know nothing of `resumeFlow`.
      onExit: resumeFlow,
    });
    return this.#client.guard(() => {
      this.#guard = undefined;
      resumeFlow();
      hold.release();
    });
  }

  #resumeAll(): void {
    for (const direction of this.#suspended) {
      const { resume } = DIRECTIONS[direction];
      using _ = retainLibc();
      // The shell has the terminal back if a signal ended our parent first.
      withHandler("SIGTTOU", "ignore", () => {
        unlessHungUp(() => this.#descriptor.control("tcflow", resume));
      });
    }
    this.#suspended.clear();
  }
}
