import { assertEquals, assertStringIncludes } from "@std/assert";
import { commandOf, onBothBackends, runDetached, Tty } from "../support/tty.ts";

const INTERVIEW = async ({ readLine, confirm, password }, report) => {
  report([
    await readLine("Name: "),
    await confirm("Sure?"),
    await password("Key:"),
    await readLine(""),
  ]);
};

const utf16 = (text, isLittle) =>
  [...`\ufeff${text}`].flatMap((character) => {
    const code = character.charCodeAt(0);
    return isLittle ? [code & 0xff, code >> 8] : [code >> 8, code & 0xff];
  });

onBothBackends(
  "with no terminal, answers are lines of stdin, however they were saved",
  async () => {
    const clean = "Zoë上\nyes\n pä \n";
    const saved = [
      clean,
      clean.slice(0, -1),
      clean.replaceAll("\n", "\r"),
      `\ufeff${clean.replaceAll("\n", "\r\n")}`,
      clean.replace("yes", " Y\t"),
      clean.replace("yes", "ｙｅｓ"),
      utf16(clean.replaceAll("\n", "\r\n"), true),
      utf16(clean, false),
    ];
    for (const input of saved) {
      assertEquals(await runDetached(INTERVIEW, input), {
        code: 0,
        stdout: '["Zoë上",true," pä ",null]\n',
        stderr: "",
      });
    }
  },
);

onBothBackends("one line of stdin is read, and no more", async () => {
  const { stdout } = await runDetached(
    ({ readLine }) => readLine(""),
    "one\r\ntwo\n",
    { after: "; cat" },
  );
  assertEquals(stdout, "two\n");
});

onBothBackends(
  "a piped answer that cannot be used says why, and is not shown",
  async () => {
    const cases = [
      ["confirm('')", "hunter2\n", "expected y, yes, n or no"],
      ["confirm('')", "\n", "blank, with no default"],
      ["readLine('')", [0xe9, 10], "not UTF-8"],
      ["password('')", [0xff, 0xfe, 0x78, 10], "not UTF-8"],
      [
        "password('', { validate: () => 'Too short.' })",
        "hunter2\n",
        "Too short.",
      ],
      ["select('', ['a'])", "a\n", "NotATerminalError"],
      ["readKey()", "a", "NotATerminalError"],
      ["events().next()", "a", "NotATerminalError"],
    ];
    await Promise.all(cases.map(async ([call, input, text]) => {
      const { stdout } = await runDetached(
        `async (ttykit, report) => report(await ttykit.${call}.catch(String))`,
        input,
      );
      assertStringIncludes(stdout, text);
      assertEquals(stdout.includes("hunter2"), false);
    }));
  },
);

onBothBackends(
  "piped prompts started together take lines in order",
  async () => {
    const { stdout } = await runDetached(
      async ({ readLine, confirm }, report) => {
        report(
          await Promise.all([
            readLine(""),
            confirm("", { default: true }),
            readLine(""),
          ]),
        );
      },
      "a\n\nb\n",
    );
    assertEquals(stdout, '["a",true,"b"]\n');
  },
);

onBothBackends(
  "a wait on a silent pipe can be cancelled, and loses nothing",
  async () => {
    await using tty = new Tty().shell(
      `{ printf ha; cat; } | ${
        commandOf(async ({ readLine }, report) => {
          report(
            await readLine("", { signal: AbortSignal.timeout(50) }).catch((
              error,
            ) => error.name),
          );
          report(await readLine(""));
        })
      }`,
    );
    await tty.reports("TimeoutError");
    tty.type("lf\r");
    await tty.reports("half");
  },
);

onBothBackends(
  "with stdin piped, secrets and menus use the terminal and leave stdin alone",
  async () => {
    await using tty = new Tty().shell(
      `printf 'data\\nmore\\n' | ${
        commandOf(async ({ password, select, readKey, readLine }, report) => {
          report([
            await password("Key:"),
            await select("Pick", ["a"]),
            (await readKey()).name,
            await readLine("Hidden: "),
          ]);
        })
      }`,
    );
    await tty.sees("Key:");
    tty.type("s\r\rk");
    await tty.reports(["s", "a", "k", "data"]);
    await tty.shows(["✓ Key:", "✓ Pick a"]);
  },
);

onBothBackends(
  "on a pipe that stays silent, the question goes to stderr",
  async () => {
    const command = commandOf(async ({ text, confirm, password }, report) => {
      const answers = [
        text("Quick"),
        text("\x1b[1mName", { default: "x" }),
        confirm("Sure?"),
        password("Key:", { piped: true }),
      ];
      report(await Promise.all(answers));
    });
    await using tty = new Tty().shell(
      `{ echo a; head -n1; head -n1; head -n1; } | ${command}`,
    );
    for (
      const [question, typed] of [["Name [x]", "\r"], ["(y/n)", "y\r"], [
        "Key:",
        "k\r",
      ]]
    ) {
      await tty.sees(question);
      tty.type(typed);
    }
    await tty.reports(["a", "x", true, "k"]);
    await tty.shows([
      "Name [x]",
      "Sure? (y/n) y",
      "Warning: this is not a terminal, so what you type cannot be hidden.",
      "Key: k",
    ]);
  },
);

Deno.test("a silent pipe that ends leaves no question's row open", async () => {
  const command = commandOf(async ({ text }) =>
    console.error(await text("Name"))
  );
  await using tty = new Tty().shell(`head -n1 | grep -v . | ${command}`);
  await tty.sees("Name");
  tty.configure("-echo").type("x\r");
  await tty.shows(["Name", "null"]);
});
