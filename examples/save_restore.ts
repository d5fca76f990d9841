// Saves the settings as text, changes them, and restores them.

import { Terminal, Termios } from "../mod.ts";

using terminal = Terminal.open();
const saved = terminal.getAttributes().toSaved();
console.log(`Saved: ${saved}`);

// Ctrl-C would skip a `finally`, but a guard is undone on that way out too.
using _ = terminal.apply({ chars: { ERASE: "#" } });
console.log("# erases now. Type a line.");
const line = new Uint8Array(4096);
const count = await terminal.read(line) ?? 0;
console.log(Deno.inspect(new TextDecoder().decode(line.subarray(0, count))));

// The text restores every setting, and would in another process too.
terminal.setAttributes(Termios.parse(saved));
