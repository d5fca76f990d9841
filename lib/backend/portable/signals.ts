import { grantedVariable, IS_WINDOWS, isGranted } from "../../runtime.ts";
import type { Signals } from "../backend.ts";
import { namesDenoTask } from "../deno_task.ts";

const ON_WINDOWS = ["SIGINT", "SIGBREAK", "SIGHUP", "SIGTERM", "SIGWINCH"];
/** The same on every system that has them. */
const NUMBERS: Partial<Record<Deno.Signal, number>> = {
  SIGHUP: 1,
  SIGINT: 2,
  SIGQUIT: 3,
  SIGTERM: 15,
  SIGBREAK: 21,
};

let hasTakenStop = false;

function send(signal: Deno.Signal, toJob: boolean): boolean {
  // On Windows, `Deno.kill` ends the process whatever the signal.
  if (IS_WINDOWS) return false;
  Deno.kill(toJob && isGranted({ name: "run" }) ? 0 : Deno.pid, signal);
  return true;
}

function isUnderDenoTask(): boolean {
  return !IS_WINDOWS && namesDenoTask(grantedVariable);
}

export const PORTABLE_SIGNALS: Signals = {
  seesForeground: false,
  send,
  isIgnored: () => false,
  isUnderDenoTask,
  isRestart: () => false,
  // The back end's next change to the terminal stops the job anyway.
  stopForInput(): void {},

  mayListen(signal: Deno.Signal, guardsScreen: boolean): boolean {
    if (IS_WINDOWS) return ON_WINDOWS.includes(signal);
    if (signal !== "SIGTSTP") return signal !== "SIGBREAK";
    // Once listened to, SIGTSTP stops the process even where no shell could
    // continue it. Prompts read Ctrl-Z as a key, and so can do without.
    return guardsScreen || isUnderDenoTask();
  },

  listen(signal: Deno.Signal, listener: () => void): void {
    Deno.addSignalListener(signal, listener);
    hasTakenStop ||= signal === "SIGTSTP";
  },

  unlisten: (signal, listener) => Deno.removeSignalListener(signal, listener),

  // Once Deno has taken SIGTSTP over, SIGTTIN stands in: it stops a job the same way.
  stop: (toJob) => send(hasTakenStop ? "SIGTTIN" : "SIGTSTP", toJob),

  exitInsteadOf(signal: Deno.Signal): void {
    // The first process of a container is immune to signals. A SIGTERM may be
    // from `--watch`, and raising it again would end the watcher.
    if (IS_WINDOWS || Deno.pid === 1 || signal === "SIGTERM") {
      Deno.exit(128 + NUMBERS[signal]!);
    }
  },
};
