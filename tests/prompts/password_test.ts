import { assert, assertEquals, assertRejects } from "@std/assert";
import { confirm, EncodingError, password, passwordBytes } from "../../mod.ts";
import { onBothBackends, pause, Tty } from "../support/tty.ts";

function ask(tty, typed, options = {}, prompt = password) {
  const answer = prompt("Key:", { terminal: tty.terminal, ...options });
  tty.type(typed);
  return tty.settle(answer);
}

Deno.test("echo is off before the prompt shows, and nothing is drawn", async () => {
  await using tty = new Tty();
  const answer = password("Key:", { terminal: tty.terminal });
  await tty.sees("Key:");
  assert(tty.has("-echo"));
  tty.type("hunter2\r");
  assertEquals(await tty.settle(answer), "hunter2");
  await tty.shows(["✓ Key:"], [1, 0]);
  tty.assertRestored();
});

Deno.test("the secret is what was typed, less what was erased", async () => {
  await using tty = new Tty();
  const cases = [
    ["pä😀\x7f\x08x", "px"],
    ["ae\u0301👨‍👩‍👧👍🏽🇫🇷🇩🇪\x7f\x7f\x7f\x7f\x7f", "a"],
    ["กิ\x7f", "ก"],
    ["\x7fold\x15a b  \x17c", "a c"],
    [" e\u0301\t\ufeff ", " e\u0301\t\ufeff "],
    ["\ufeffa", "\ufeffa"],
    ["a\x16\x15\x16\x03\x16\x7f\x16\r", "a\x15\x03\x7f\r"],
    ["a\x04b", "ab"],
    [
      "a\x1b[A\x1bOP\x1b[15;2~\x1b[3;7R\x1b]11;rgb:0/0/0\x07\x1b[I\x1b[201~\x1b[<0;1;1Mb",
      "ab",
    ],
    ["\x1b[200~a\x15\rb\r\n\x1b[201~", "a\x15\nb"],
    ["\x1b[97u\x1b[97;1:3u\x1b[98u\x1b[127u\x1bOq", "a1"],
    ["a bc\x1b[127;5ud ef\x1b[127;3ugh\x1b[104;5u", "a d g"],
    ["", ""],
  ];
  for (const [typed, expected] of cases) {
    assertEquals(await ask(tty, `${typed}\r`), expected);
  }
  assertEquals(await ask(tty, "\x04"), null);
});

Deno.test("the person's own special characters apply", async () => {
  await using tty = new Tty().configure(
    "erase",
    "#",
    "kill",
    "@",
    "werase",
    "^A",
    "lnext",
    "\\",
    "eof",
    "^G",
  );
  assertEquals(await ask(tty, "no@ab#c\x7f\\# two\x01\r"), "a# ");
  assertEquals(await ask(tty, "\x04x\r"), "x");
  assertEquals(await ask(tty, "\x07"), null);
});

Deno.test("text split across reads is intact", async () => {
  await using tty = new Tty();
  const answer = password("Key:", { terminal: tty.terminal });
  for (const byte of new TextEncoder().encode("ä😀\r")) {
    tty.type([byte]);
    await pause(5);
  }
  assertEquals(await answer, "ä😀");
});

onBothBackends("a token of 100,000 characters, typed or pasted", async () => {
  const token = "0123456789".repeat(10_000);
  await using tty = new Tty().run(async ({ password }, report) => {
    report(await password("One:"));
    report(await password("Two:", { mask: "*" }));
  });
  await tty.sees("One:");
  tty.type(`${token}\r`);
  await tty.reports(token);
  await tty.sees("Two:");
  tty.type(`\x1b[200~${token}\x1b[201~\r`);
  await tty.reports(token);
  assert(!tty.output.includes("0123"));
});

Deno.test("a mask shows one mark a character, across rows", async () => {
  await using tty = new Tty({ columns: 10 });
  const answer = password("Key:", {
    terminal: tty.terminal,
    mask: "*",
    theme: { prefix: "" },
  });
  tty.type("ab😀e\u0301cde");
  await tty.shows(["Key: *****", "**"], [1, 2]);
  tty.type("\x7f\x7f\x7f");
  await tty.shows(["Key: ****"], [0, 9]);
  tty.type("\r");
  assertEquals(await answer, "ab😀e\u0301");
});

Deno.test("bytes that are not UTF-8 are kept or refused, never changed", async () => {
  await using tty = new Tty();
  const typed = [0x70, 0xe4, 0xff, 0xfe, 0x7f, 0xc3, 13];
  assertEquals([...await ask(tty, typed, {}, passwordBytes)], [
    0x70,
    0xe4,
    0xff,
    0xc3,
  ]);
  await assertRejects(() => ask(tty, typed), EncodingError, "passwordBytes");
  tty.assertRestored();
});

Deno.test("validate and confirm ask again, with echo off throughout", async () => {
  await using tty = new Tty();
  const validate = async (secret) => {
    await pause(1);
    assert(tty.has("-echo"));
    return secret.length > 2 || "Too short.";
  };
  const answer = password("Key:", {
    terminal: tty.terminal,
    validate,
    confirm: true,
  });
  const steps = [
    ["zq\r", ["? Key:", "  Too short."]],
    ["zqx\r", ["✓ Key:", "? Again:"]],
    ["zqy\r", ["? Key:", "  They do not match."]],
    ["zqz\rzqz\r", ["✓ Key:", "✓ Again:"]],
  ];
  for (const [typed, lines] of steps) {
    tty.type(typed);
    await tty.shows(lines);
  }
  assertEquals(await answer, "zqz");
  assert(!tty.output.includes("zq"));
});

Deno.test("validate may prompt, throw or be cancelled", async () => {
  await using tty = new Tty();
  const { terminal } = tty;
  assertEquals(
    await ask(tty, "a\rnb\ry", {
      validate: () => confirm("Sure?", { terminal }),
    }),
    "b",
  );
  await assertRejects(
    () => ask(tty, "a\r", { validate: () => JSON.parse("{") }),
    SyntaxError,
  );
  const stuck = {
    validate: () => new Promise(() => {}),
    signal: AbortSignal.timeout(100),
  };
  await assertRejects(() => ask(tty, "a\r", stuck), DOMException);
  tty.assertRestored();
});

Deno.test("type-ahead is kept, unless it is to be discarded", async () => {
  await using tty = new Tty();
  for (
    const [discardTypeahead, expected] of [[false, "earlylate"], [true, "late"]]
  ) {
    tty.type("early");
    await tty.until(() => tty.output.endsWith("early"));
    assertEquals(await ask(tty, "late\r", { discardTypeahead }), expected);
  }
});

onBothBackends(
  "passwordBytes leaves no copy in the process's memory",
  async () => {
    // The test knows the secret; the child only ever holds it inverted.
    // It repeats so that any eleven bytes of it hold the eight that are sought.
    const secret = Array.from(
      { length: 600 },
      (_, i) => [126, 81, 94, 55][i % 4],
    );
    await using tty = new Tty().run(
      async ({ passwordBytes }, report, inverted) => {
        const scan = () => {
          using memory = Deno.openSync("/proc/self/mem");
          const chunk = new Uint8Array(1 << 20);
          let found = 0;
          for (
            const [, from, to] of Deno.readTextFileSync("/proc/self/maps")
              .matchAll(/^(\w+)-(\w+) rw/gm)
          ) {
            const end = parseInt(to, 16);
            for (
              let at = parseInt(from, 16);
              at < end && end - at < 1 << 28;
              at += chunk.length
            ) {
              memory.seekSync(at, Deno.SeekMode.Start);
              const size = memory.readSync(
                chunk.subarray(0, Math.min(chunk.length, end - at)),
              );
              for (
                let i = -1;
                (i = chunk.indexOf(inverted[0] ^ 0xff, i + 1)) >= 0 && i < size;
              ) {
                found += Number(
                  inverted.every((byte, offset) =>
                    chunk[i + offset] === (byte ^ 0xff)
                  ),
                );
              }
              chunk.fill(0);
            }
          }
          return found;
        };
        // Another thread may unmap a region once it is listed. Only a whole scan counts.
        const count = (tries = 10) => {
          try {
            return scan();
          } catch (error) {
            if (
              tries === 1 || !error.message.includes("os error 5")
            ) throw error;
            return count(tries - 1);
          }
        };
        const bytes = await passwordBytes("Key:", { confirm: true });
        report(count() > 0);
        bytes.fill(0);
        report(count());

        // What is typed during a slow check, and then is dropped with Ctrl-C or unread.
        const never = () => new Promise(() => {});
        await passwordBytes("Second:", {
          validate: never,
          onInterrupt: "throw",
        }).catch(() => {});
        report(count());
        const stop = new AbortController();
        Deno.addSignalListener("SIGUSR2", () => stop.abort());
        await passwordBytes("Third:", { validate: never, signal: stop.signal })
          .catch(() => {});
        await passwordBytes("Last:", { discardTypeahead: true });
        report(count());
      },
      {
        flags: "-A",
        // As without AVX-512: `memcpy` then uses the registers that V8 saves.
        env: { GLIBC_TUNABLES: "glibc.cpu.hwcaps=-AVX512VL,-AVX512F" },
        argument: secret.slice(0, 8).map((byte) => byte ^ 0xff),
      },
    );
    await tty.sees("Key:");
    const text = String.fromCharCode(...secret);
    tty.type(`${text}\x15${text}\r\x1b[200~${text}\x1b[201~\r`);
    await tty.reports(true);
    await tty.reports(0);
    const pasted = `\x1b[200~${text}\x1b[201~`;
    await tty.sees("Second:");
    tty.type(`\r${pasted}\x03`);
    await tty.reports(0);
    await tty.sees("Third:");
    tty.type(`\r${pasted}`);
    await tty.until(() => /[⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏] Third/.test(tty.lines.join()));
    Deno.kill(tty.child.pid, "SIGUSR2");
    await tty.sees("Last:");
    tty.type("\r");
    await tty.reports(0);
  },
);
