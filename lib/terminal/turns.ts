/** A reader's place in the line for a terminal's input. */
export interface Claim {
  /** A prompt keeps its turn until it ends; others only while they wait. */
  readonly isPrompt: boolean;
  /** The depth of hand-overs that it was made in. */
  readonly depth: number;
  /** False while its caller's code runs. A prompt then lets newer readers go first. */
  isWaiting: boolean;
  wake(): void;
}

/**
 * Decides which one reader gets a device's input. Prompts go first, in the
 * order that they started. After them comes the newest reader that is waiting.
 */
export class Turns {
  readonly #claims: Claim[] = [];
  #depth = 0;
  #isPaused = false;

  /** How many hand-overs are under way. Older claims sit them out. */
  get depth(): number {
    return this.#depth;
  }

  set depth(depth: number) {
    this.#depth = depth;
    this.wakeAll();
  }

  /** True while the job is stopping, ending or in the background. */
  get isPaused(): boolean {
    return this.#isPaused;
  }

  set isPaused(isPaused: boolean) {
    this.#isPaused = isPaused;
    this.wakeAll();
  }

  get hasReader(): boolean {
    return this.#claims.some((claim) => claim.isWaiting);
  }

  add(claim: Claim): void {
    const index = this.#claims
      .findIndex((other) => !other.isPrompt || !other.isWaiting);
    this.#claims.splice(index === -1 ? this.#claims.length : index, 0, claim);
    this.wakeAll();
  }

  remove(claim: Claim): void {
    const index = this.#claims.indexOf(claim);
    if (index !== -1) this.#claims.splice(index, 1);
    this.wakeAll();
  }

  current(): Claim | undefined {
    if (this.#isPaused) return undefined;
    let waiting: Claim | undefined;
    for (const claim of this.#claims) {
      if (claim.depth < this.#depth) continue;
      if (claim.isPrompt) return claim.isWaiting ? claim : waiting;
      if (claim.isWaiting) waiting ??= claim;
    }
    return waiting;
  }

  /** Has every reader look again at whose turn it is. */
  wakeAll(): void {
    for (const claim of this.#claims) claim.wake();
  }
}
