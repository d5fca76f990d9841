// Makes Ctrl-G end-of-file for good, as `stty eof ^G` does.

import { Terminal } from "../mod.ts";

using terminal = Terminal.open();
terminal.setAttributes(terminal.getAttributes().with({ chars: { EOF: "^G" } }));
console.log("Ctrl-G is end-of-file. Undo it with: stty eof ^D");
