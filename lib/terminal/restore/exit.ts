// Puts the terminals back when the program exits, or fails with an uncaught error.

import { pauseAllForExit, resume } from "./terminals.ts";

export function listenForExit(isListening: boolean): void {
  const toggle = isListening ? addEventListener : removeEventListener;
  toggle("unload", pauseAllForExit);
  toggle("error", onUncaught);
  toggle("unhandledrejection", onUncaught);
}

/** Hears of an exit or an uncaught error, for a caller that has no terminal. */
export function beforeExit(action: () => void): Disposable {
  const types = ["unload", "error", "unhandledrejection"];
  const listener = (event: Event): void => {
    if (event.type === "unload" || !isHandled(event)) action();
  };
  for (const type of types) addEventListener(type, listener);
  return {
    [Symbol.dispose](): void {
      for (const type of types) removeEventListener(type, listener);
    },
  };
}

function isHandled(event: Event): boolean {
  return event.defaultPrevented || hasNodeHandler(event);
}

function onUncaught(event: Event): void {
  if (isHandled(event)) return;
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
