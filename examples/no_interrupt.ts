// Turns off the interrupt character, and makes Ctrl-B end-of-file.

import { Terminal } from "../mod.ts";

using terminal = Terminal.open();
using _ = terminal.apply({ chars: { INTR: null, EOF: "^B" } });

console.log("Ctrl-C is an ordinary character now. Ctrl-B ends the input.");
const line = new Uint8Array(4096);
while (true) {
  const count = await terminal.read(line);
  if (count === null) break;
  console.log(`Read ${count} bytes.`);
}
