// The timing of the spinner, which prompts and tasks share.

import { clockTime } from "../timer.ts";

const SPINNER_DELAY_MS = 150;
const FRAME_MS = 80;

/** The number of the spinner's frame. It is negative until the spinner shows. */
export function spinnerFrame(since: number): number {
  return Math.floor((clockTime() - since - SPINNER_DELAY_MS) / FRAME_MS);
}

/** When the spinner's next frame is due. */
export function nextFrameAt(since: number): number {
  return since + SPINNER_DELAY_MS +
    Math.max(spinnerFrame(since) + 1, 0) * FRAME_MS;
}
