// Systems whose libc lacks a function, or cannot be loaded at all.

import { assert, assertEquals } from "@std/assert";
import { runDetached, Tty } from "../support/tty.ts";

const WITHOUT = async ({ Terminal, password }, report, [absent, method]) => {
  const { dlopen } = Deno;
  // The real loader is asked for a name that the real libc does not have.
  Deno.dlopen = (path, wanted) => {
    const symbols = structuredClone(wanted);
    for (const symbol of Object.values(symbols)) {
      if (symbol.name === absent) symbol.name = "no_such_function";
    }
    return dlopen(path, symbols);
  };
  const terminal = Terminal.open();
  try {
    report(await (method ? terminal[method](50) : password("Key:")));
  } catch (error) {
    report(String(error));
  }
};

Deno.test("a prompt works without the functions that it does not need", async () => {
  for (const absent of ["ptsname_r", "tcsendbreak"]) {
    await using tty = new Tty().run(WITHOUT, { argument: [absent] });
    await tty.sees("Key:");
    tty.type("secret\r");
    await tty.reports("secret");
  }
});

Deno.test("a call that needs a missing function names it", async () => {
  for (const argument of [["tcsendbreak", "sendBreak"], ["poll", "poll"]]) {
    await using tty = new Tty().run(WITHOUT, { argument });
    await tty.reports(
      `UnsupportedPlatformError: Cannot call ${argument[0]}(): ` +
        "this system's libc does not have it",
    );
  }
});

Deno.test("posix works where code may not be made from strings", async () => {
  await using tty = new Tty().run(async ({ Terminal, password }, report) => {
    report([Terminal.open().backend, await password("Key:")]);
  }, {
    flags: "--allow-ffi --v8-flags=--disallow-code-generation-from-strings",
  });
  await tty.sees("Key:");
  tty.type("secret\r");
  await tty.reports(["posix", "secret"]);
});

const UNLOADABLE = ({ Terminal }, report) => {
  const { dlopen } = Deno;
  // Where the system's libc is, the loader finds something that is no library.
  Deno.dlopen = (path, symbols) =>
    dlopen(path[0] === "/" ? `${path}.absent` : "/etc/passwd", symbols);
  const errors = [
    () => Terminal.open(),
    () => Terminal.open({ path: "/dev/tty", termios: "optional" }),
    () => Terminal.open({ termios: "optional" }).raw(),
  ].map((call) => {
    try {
      call();
    } catch (error) {
      return String(error);
    }
  });
  report(errors);
};

Deno.test("where FFI is allowed and libc will not load, errors give the loader's reason", async () => {
  await using tty = new Tty().run(UNLOADABLE);
  const errors = JSON.parse(await tty.line());
  assertEquals(errors.length, 3);
  for (const error of errors) {
    assert(
      /^UnsupportedPlatformError: .*passwd: invalid ELF/.test(error),
      error,
    );
    assert(!error.includes("--allow-ffi"), error);
  }
});

Deno.test("portable advises --allow-ffi only where it was not given", async () => {
  for (const flags of ["--allow-ffi", ""]) {
    const { stdout } = await runDetached(UNLOADABLE, "", { flags });
    const error = JSON.parse(stdout).at(-1);
    assert(/^NotATerminalError/.test(error), error);
    assertEquals(error.includes("--allow-ffi"), flags === "");
  }
});
