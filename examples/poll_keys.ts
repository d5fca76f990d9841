// Prints each byte until q, with poll and read.

import { Terminal } from "../mod.ts";

using terminal = Terminal.open();
using _ = terminal.cbreak();

console.log("Press keys; q quits.");
const byte = new Uint8Array(1);
while (true) {
  if (!await terminal.poll(5000)) {
    console.log("Still waiting.");
    continue;
  }
  if (await terminal.read(byte) === null) break;
  const key = String.fromCharCode(byte[0]);
  if (key === "q") break;
  console.log(byte[0], Deno.inspect(key));
}
