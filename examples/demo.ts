// A tour of ttykit: deno run examples/demo.ts

import { select } from "../mod.ts";
import { EXIT, exitCodeOf, showSettings, viewKeys } from "./parts/commands.ts";
import { newPassword } from "./password.ts";
import { repl } from "./repl.ts";
import { slider } from "./slider.ts";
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
  {
    key: "s",
    label: "Settings",
    hint: "like stty -a; needs --allow-ffi",
    value: showSettings,
  },
  { key: "r", label: "REPL", hint: "history, completion, colour", value: repl },
  { key: "w", label: "Wizard", hint: "a form that goes back", value: wizard },
  {
    key: "v",
    label: "Volume",
    hint: "a prompt of one's own",
    value: () => slider("Volume", 50),
  },
  { key: "q", label: "Quit", value: null },
];

Deno.exitCode = await exitCodeOf(async () => {
  while (true) {
    const stop = await select("ttykit demo: press a key", STOPS);
    if (!stop) break;
    await exitCodeOf(stop);
    console.log();
  }
  return EXIT.ok;
});
