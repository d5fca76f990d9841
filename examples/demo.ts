// A tour of ttykit: deno task demo

import { select, TerminalError } from "../mod.ts";
import { showSettings, viewKeys } from "./parts/commands.ts";
import { newPassword } from "./password.ts";
import { repl } from "./repl.ts";
import { wizard } from "./wizard.ts";

const STOPS = [
  {
    key: "p",
    label: "Password",
    hint: "echo off, asked twice",
    value: newPassword,
  },
  {
    key: "k",
    label: "Key viewer",
    hint: "keys, paste, mouse, focus",
    value: viewKeys,
  },
  { key: "s", label: "Settings", hint: "like stty -a", value: showSettings },
  { key: "r", label: "REPL", hint: "history, completion, colour", value: repl },
  { key: "w", label: "Wizard", hint: "every kind of prompt", value: wizard },
  { key: "q", label: "Quit", value: null },
];

try {
  for (let stop; (stop = await select("ttykit demo: press a key", STOPS));) {
    await stop();
    console.log();
  }
} catch (error) {
  if (!(error instanceof TerminalError)) throw error;
  console.error(error.message);
  Deno.exit(1);
}
