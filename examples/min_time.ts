// One read in each of the four cases of MIN and TIME.

import { Terminal } from "../mod.ts";

const CASES = [
  { min: 0, time: 0, rule: "returns at once" },
  { min: 0, time: 20, rule: "waits up to 2 s for a byte" },
  { min: 3, time: 0, rule: "waits for 3 bytes" },
  { min: 3, time: 5, rule: "waits for 3 bytes, or a 0.5 s pause after one" },
];

using terminal = Terminal.open();
using _ = terminal.cbreak();

for (const { min, time, rule } of CASES) {
  using _timing = terminal.apply({ min, time });
  console.log(`MIN ${min}, TIME ${time} ${rule}`);
  console.log(`  read ${await terminal.read(new Uint8Array(16))}`);
}
