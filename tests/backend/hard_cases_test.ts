// Terminals that are awkward to reach, share or read.

import { assertStringIncludes } from "@std/assert";
import { quote } from "../support/pty.ts";
import { commandOf, MOD, onBothBackends, Tty } from "../support/tty.ts";

/** Each changes the streams that `node:tty` makes, as a later Deno might. */
const CHANGES = {
  "_handle is missing": "stream._handle = undefined",
  "setRawMode is missing": "stream._handle.setRawMode = undefined",
  "setRawMode gave undefined": `const handle = stream._handle;
    const set = handle.setRawMode.bind(handle);
    handle.setRawMode = (isRaw) => void set(isRaw)`,
  "setRawMode gave -22": "stream._handle.setRawMode = () => -22",
  "onread is ignored": "return new ReadStream(fd)",
  "_readableState is missing": "stream._readableState = undefined",
};

Deno.test("a change in node:tty is an error that names the way out", async () => {
  await using tty = new Tty().run(async ({ password }, report, changes) => {
    const module = process.getBuiltinModule("node:tty");
    const { ReadStream } = module;
    const { PortableBackend } = await import(changes.url);
    for (const [index, change] of changes.list.entries()) {
      const changed = new Function("stream", "ReadStream", "fd", change);
      module.ReadStream = function (fd, options) {
        if (change.startsWith("return")) return changed(null, ReadStream, fd);
        const stream = new ReadStream(fd, options);
        changed(stream);
        return stream;
      };
      PortableBackend.open = () => new PortableBackend();
      report(await password(`Key ${index}:`).catch(String));
    }
    setTimeout(() => {}, 60_000);
  }, {
    flags: "--allow-read",
    argument: {
      list: Object.values(CHANGES),
      url: new URL("lib/backend/portable/portable.ts", MOD).href,
    },
  });
  for (const what of Object.keys(CHANGES)) {
    const error = await tty.line();
    assertStringIncludes(error, what);
    assertStringIncludes(error, "--allow-ffi");
  }
  tty.assertRestored();
});

onBothBackends("a job that may not turn echo off says so", async () => {
  const command = commandOf(async ({ password }, report) =>
    report(await password("Key:").catch(String))
  );
  // In the background with no parent, it can be neither stopped nor let through.
  await using tty = new Tty().shell(
    `exec bash -c ${quote(`set -m; (${command} <&2 &) & sleep 60`)}`,
  );
  assertStringIncludes(await tty.line(), "Cannot turn echo off");
  tty.assertRestored();
});
