// Puts the terminals back when the program exits, or fails with an uncaught error.

import { pauseAllForExit, resume } from "./terminals.ts";

export function listenForExit(isListening: boolean): void {
  const toggle = isListening ? addEventListener : removeEventListener;
  toggle("unload", pauseAllForExit);
  toggle("error", onUncaught);
  toggle("unhandledrejection", onUncaught);
}

function onUncaught(event: Event): void {
  if (event.defaultPrevented || hasNodeHandler(event)) return;
  pauseAllForExit();
  // A later listener may yet save the process. Timers run only if one did.
  const timer = setTimeout(() => resume());
  event.preventDefault = (): void => {
    Event.prototype.preventDefault.call(event);
    clearTimeout(timer);
    resume();
  };
}

/** Whether the application handles this error through Node's `process.on`. */
function hasNodeHandler(event: Event): boolean {
  const { process } = globalThis as {
    process?: { listenerCount(event: string): number };
  };
  const names = ["uncaughtException"];
  if (event.type === "unhandledrejection") names.push("unhandledRejection");
  return names.some((name) => process?.listenerCount(name));
}
