// Without FFI, a task asks at each frame whether a line has been typed.

import { assert, assertEquals } from "@std/assert";
import { MOD, Tty } from "../support/tty.ts";

const PEEKS = 2000;
/** A stream that is kept takes 2,000 bytes. The compiler's own growth is far less. */
const MOST_BYTES_A_PEEK = 200;

async function measure(_, report, { url, peeks }) {
  const backend = (await import(url)).PortableBackend.open();
  const { isatty } = process.getBuiltinModule("node:tty");
  const answers = new Set();
  const useAfterPeeks = async () => {
    for (let count = 0; count < peeks; count++) {
      answers.add(await backend.hasLine());
    }
    // A stream finishes closing in a later pass of the event loop.
    await new Promise((resolve) => setTimeout(resolve));
    gc();
    const fds = Array.from({ length: 999 }, (_, fd) => fd).filter(isatty);
    return { bytes: Deno.memoryUsage().heapUsed, fds: fds.length };
  };
  const before = await useAfterPeeks();
  const after = await useAfterPeeks();
  report({
    answers: [...answers],
    bytes: after.bytes - before.bytes,
    fds: after.fds - before.fds,
  });
}

for (const hasLine of [false, true]) {
  const queue = hasLine ? "a waiting line" : "an empty queue";
  Deno.test(`peeking at ${queue} leaves nothing behind`, async () => {
    await using tty = new Tty();
    if (hasLine) {
      tty.type("ahead\r");
      await tty.sees("ahead");
    }
    const url = new URL("lib/backend/portable/portable.ts", MOD).href;
    tty.run(measure, {
      flags: "--allow-read --v8-flags=--expose-gc",
      argument: { url, peeks: PEEKS },
    });
    const { answers, bytes, fds } = JSON.parse(await tty.line());
    assertEquals(answers, [hasLine]);
    assertEquals(fds, 0);
    assert(
      bytes < PEEKS * MOST_BYTES_A_PEEK,
      `The heap grew by ${bytes} bytes`,
    );
    assertEquals(await tty.exit(), 0);
    tty.assertRestored();
  });
}
