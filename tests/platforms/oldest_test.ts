// The oldest Deno that each back end runs on, as the README has them.

import { assertEquals, assertStringIncludes } from "@std/assert";
import { denoFromNpm } from "../support/command.ts";
import { Tty } from "../support/tty.ts";

const INTERVIEW = async ({ password, select, readLine, Terminal }, report) => {
  try {
    report(Terminal.open({ termios: "optional" }).backend);
  } catch (error) {
    return report(String(error));
  }
  report([
    await password("Key:"),
    await select("Pick", ["a", "b"]),
    await readLine("> "),
  ]);
  await readLine("End");
};

const target = `linux-${Deno.build.arch === "x86_64" ? "x64" : "arm64"}-glibc`;

for (
  const [version, flags, backend] of [["2.7.6", "--allow-ffi", "posix"], [
    "2.9.4",
    "",
    "portable",
  ]]
) {
  Deno.test(`${backend} on Deno ${version}`, async () => {
    const deno = `${denoFromNpm(target, version)}/deno`;
    await using tty = new Tty().run(INTERVIEW, { deno, flags });
    await tty.reports(backend);
    await tty.sees("Key:");
    tty.type("é\r\x1b[B\rb\x01a\r");
    await tty.reports(["é", "b", "ab"]);
    await tty.sees("End");
    tty.type("\x03");
    assertEquals(await tty.exit(), "SIGINT");
    tty.assertRestored();
    if (backend === "portable") return;

    const message = await tty.run(INTERVIEW, { deno, flags: "" }).line();
    assertStringIncludes(
      message,
      "upgrade to 2.9.4 or later, or run again with --allow-ffi",
    );
  });
}
