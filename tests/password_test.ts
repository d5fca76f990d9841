import { assert, assertEquals, assertRejects } from "@std/assert";
import { confirm, EncodingError, password, passwordBytes } from "../mod.ts";
import { pause, Window } from "./support/window.ts";

function ask(window, typed, options = {}, prompt = password) {
  const answer = prompt("Key:", { terminal: window.terminal, ...options });
  window.type(typed);
  return window.settle(answer);
}

Deno.test("echo is off before the prompt shows, and nothing is drawn", async () => {
  await using window = new Window();
  const answer = password("Key:", { terminal: window.terminal });
  await window.sees("Key:");
  assert(window.has("-echo"));
  window.type("hunter2\r");
  assertEquals(await window.settle(answer), "hunter2");
  await window.shows(["Key:"], [1, 0]);
  window.assertRestored();
});

Deno.test("the secret is what was typed, less what was erased", async () => {
  await using window = new Window();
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
    ["", ""],
  ];
  for (const [typed, expected] of cases) {
    assertEquals(await ask(window, `${typed}\r`), expected);
  }
  assertEquals(await ask(window, "\x04"), null);
});

Deno.test("the person's own special characters apply", async () => {
  await using window = new Window().configure(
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
  assertEquals(await ask(window, "no@ab#c\x7f\\# two\x01\r"), "a# ");
  assertEquals(await ask(window, "\x04x\r"), "x");
  assertEquals(await ask(window, "\x07"), null);
});

Deno.test("text split across reads is intact", async () => {
  await using window = new Window();
  const answer = password("Key:", { terminal: window.terminal });
  for (const byte of new TextEncoder().encode("ä😀\r")) {
    window.type([byte]);
    await pause(5);
  }
  assertEquals(await answer, "ä😀");
});

Deno.test("a token of 100,000 characters, typed or pasted", async () => {
  const token = "0123456789".repeat(10_000);
  await using window = new Window().run(async ({ password }, report) => {
    report(await password("One:"));
    report(await password("Two:", { mask: "*" }));
  });
  await window.sees("One:");
  window.type(`${token}\r`);
  await window.reports(token);
  await window.sees("Two:");
  window.type(`\x1b[200~${token}\x1b[201~\r`);
  await window.reports(token);
  assert(!window.output.includes("0123"));
});

Deno.test("a mask shows one mark a character, across rows", async () => {
  await using window = new Window({ columns: 10 });
  const answer = password("Key:", { terminal: window.terminal, mask: "*" });
  window.type("ab😀e\u0301cde");
  await window.shows(["Key: *****", "**"], [1, 2]);
  window.type("\x7f\x7f\x7f");
  await window.shows(["Key: ****"], [0, 9]);
  window.type("\r");
  assertEquals(await answer, "ab😀e\u0301");
});

Deno.test("bytes that are not UTF-8 are kept or refused, never changed", async () => {
  await using window = new Window();
  const typed = [0x70, 0xe4, 0xff, 0xfe, 0x7f, 0xc3, 13];
  assertEquals([...await ask(window, typed, {}, passwordBytes)], [
    0x70,
    0xe4,
    0xff,
    0xc3,
  ]);
  await assertRejects(() => ask(window, typed), EncodingError, "passwordBytes");
  window.assertRestored();
});

Deno.test("validate and confirm ask again, with echo off throughout", async () => {
  await using window = new Window();
  const validate = async (secret) => {
    await pause(1);
    assert(window.has("-echo"));
    return secret.length > 2 || "Too short.";
  };
  assertEquals(
    await ask(window, "zq\rzqx\rzqy\rzqz\rzqz\r", { validate, confirm: true }),
    "zqz",
  );
  await window.shows([
    "Key:",
    "Too short.",
    "Key:",
    "Again:",
    "They do not match.",
    "Key:",
    "Again:",
  ]);
  assert(!window.output.includes("zq"));
});

Deno.test("validate may prompt, throw or be cancelled", async () => {
  await using window = new Window();
  const { terminal } = window;
  assertEquals(
    await ask(window, "a\rnb\ry", {
      validate: () => confirm("Sure?", { terminal }),
    }),
    "b",
  );
  await assertRejects(
    () => ask(window, "a\r", { validate: () => JSON.parse("{") }),
    SyntaxError,
  );
  const stuck = {
    validate: () => new Promise(() => {}),
    signal: AbortSignal.timeout(100),
  };
  await assertRejects(() => ask(window, "a\r", stuck), DOMException);
  window.assertRestored();
});

Deno.test("type-ahead is kept, unless it is to be discarded", async () => {
  await using window = new Window();
  for (
    const [discardTypeahead, expected] of [[false, "earlylate"], [true, "late"]]
  ) {
    window.type("early");
    await window.until(() => window.output.endsWith("early"));
    assertEquals(await ask(window, "late\r", { discardTypeahead }), expected);
  }
});

Deno.test("passwordBytes leaves no copy in the process's memory", async () => {
  // The test knows the secret; the child only ever holds it inverted.
  const secret = Array.from({ length: 600 }, (_, i) => 33 + i * 37 % 89);
  await using window = new Window().run(
    async ({ passwordBytes }, report, inverted) => {
      const count = () => {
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
      const bytes = await passwordBytes("Key:", { confirm: true });
      report(count() > 0);
      bytes.fill(0);
      report(count());
    },
    {
      flags: "-A",
      argument: secret.slice(0, 12).map((byte) => byte ^ 0xff),
    },
  );
  await window.sees("Key:");
  const text = String.fromCharCode(...secret);
  window.type(`${text}\x15${text}\r\x1b[200~${text}\x1b[201~\r`);
  await window.reports(true);
  await window.reports(0);
});
