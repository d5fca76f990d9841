import type { Claim, SharedTurns } from "./protocol.ts";

/**
 * Decides which one reader gets a device's input. Prompts go first, in the
 * order that they started, though what a prompt's callback starts goes ahead of that
 * prompt. After them comes the newest reader that is waiting.
 */
export class Turns implements SharedTurns {
  readonly #claims: Claim[] = [];
  #depth = 0;
  #isPaused = false;

  /** How many hand-overs are under way. Claims made outside them get no turn. */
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
    return this.#claims.some((claim) => claim.state === "waiting");
  }

  add(claim: Claim): void {
    const claims = this.#claims;
    const lender = claims.findIndex((other) =>
      other.isPrompt && (other.admits?.() ?? other.state !== "waiting")
    );
    const ahead = lender === -1 ? claims : claims.slice(0, lender);
    claims.splice(ahead.findLastIndex((other) => other.isPrompt) + 1, 0, claim);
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
    let watching: Claim | undefined;
    for (const claim of this.#claims) {
      if (claim.depth < this.#depth) continue;
      if (claim.state === "watching") watching ??= claim;
      if (claim.state === "waiting") {
        if (claim.isPrompt) return claim;
        waiting ??= claim;
      }
      if (claim.isPrompt) break;
    }
    return waiting ?? watching;
  }

  wakeAll(): void {
    for (const claim of this.#claims) claim.wake();
  }
}
