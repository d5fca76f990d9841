import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { ROOT, scratch } from "../support/tty.ts";
import { fileWith } from "../support/witnesses.ts";
import {
  asks,
  draws,
  endsWell,
  onDrive,
  program,
  stopWine,
  underWine,
} from "./wine.ts";

Deno.test.afterAll(stopWine);

Deno.test("a password, a menu and the editor, with no flags", async () => {
  await using tty = underWine(program(async (ttykit, report) => {
    report(ttykit.Terminal.open({ termios: "optional" }).backend);
    report(await ttykit.password("Key:"));
    report(await ttykit.select("Pick", ["a", "b", "c"]));
    report(await ttykit.readLine("Line:"));
    report(await ttykit.text("Cancel"));
  }));
  await tty.reports("portable");
  const steps = [
    ["Key:", "hünter😀\r", "hünter😀"],
    ["Pick", "\x1b[B\x1b[B\r", "c"],
    ["Line:", "日本\x1b[Dé\x01>\r", ">日é本"],
    ["Cancel", "\x04", null],
  ];
  for (const [question, typed, answer] of steps) {
    await asks(tty, question);
    tty.type(typed);
    await tty.reports(answer);
  }
  await endsWell(tty);
  assert(!tty.output.includes("ünter"));
  await draws(tty, "√ Pick c");
});

Deno.test("the demo runs with no flags", async () => {
  await using tty = underWine(
    `run --no-config ${onDrive(`${ROOT}/examples/demo.ts`)}`,
  );
  const steps = [
    ["Quit", "p"],
    ["New password:", "abcd\rabcd\rw"],
    ["Name", "shop\r\r\rnew y\r\ryr"],
    ["calc>", "(add 1 2)\r\x04q"],
  ];
  for (const [question, typed] of steps) {
    await asks(tty, question);
    tty.type(typed);
  }
  await endsWell(tty);
  const printed = [
    await tty.line(),
    await tty.line(),
    await tty.line(),
    await tty.line(),
    await tty.line(),
  ];
  assertEquals([printed[0], JSON.parse(printed[2]).zone, printed[4]], [
    "Got 4 characters.",
    "America/New_York",
    "3",
  ]);
});

Deno.test("a cancelled call loses no key, and the process ends by itself", async () => {
  await using tty = underWine(program(async ({ readKey, password }, report) => {
    report(await readKey({ timeout: 20 }));
    const signal = AbortSignal.timeout(50);
    report(await password("Key:", { signal }).catch((error) => error.name));
    report((await readKey()).chord);
    await readKey({ signal: AbortSignal.timeout(20) }).catch(() => {});
  }));
  await tty.reports(null);
  await tty.reports("TimeoutError");
  await asks(tty, "Key:");
  tty.type("k");
  await tty.reports("k");
  await endsWell(tty);
});

Deno.test("what is typed ahead reaches the next prompt, and a child", async () => {
  await using tty = underWine(program(async ({ confirm, readLine }, report) => {
    report([await confirm("Sure?"), await readLine("")]);
    const args = [
      "eval",
      "const b = new Uint8Array(9); await Deno.stdin.read(b); console.log(new TextDecoder().decode(b))",
    ];
    await new Deno.Command(Deno.execPath(), { args }).spawn().status;
  }, "--allow-run --allow-read"));
  await asks(tty, "Sure?");
  tty.type("y\rone\r");
  await tty.reports([true, "one"]);
  // Not in one burst: with the last key, Deno takes the next from the console.
  tty.type("child\r");
  assertEquals((await tty.line()).trim(), "child");
});

Deno.test("the console's mode comes back on every way out", async () => {
  const endings = [
    ["console.press(3)", 130],
    ["Deno.exit(3)", 3],
    ["setTimeout(() => JSON.parse('{'))", 1],
  ];
  for (const [ending, code] of endings) {
    const child = program(
      `async ({ password }, report, openConsole) => {
      const console = openConsole();
      const answer = password("Key:");
      report(console.mode() & 7);
      ${ending};
      await answer;
    }`,
      "--allow-ffi",
    );
    await using tty = underWine(program(
      `async (_, report, openConsole) => {
      const before = openConsole().mode();
      const args = ${JSON.stringify(child.split(/ +/))};
      const { code } = await new Deno.Command(Deno.execPath(), { args }).spawn().status;
      report([code, before & 7, openConsole().mode() === before]);
    }`,
      "-A",
    ));
    // Processed input, line input and echo.
    await tty.reports(0);
    await tty.reports([code, 7, true]);
  }
});

Deno.test("Esc is a key, and with a listener of the application's, Ctrl-C rejects", async () => {
  await using tty = underWine(
    program(async ({ readKey }, report, openConsole) => {
      Deno.addSignalListener("SIGINT", () => {});
      openConsole().press(0x1b);
      report((await readKey()).name);
      const key = readKey();
      openConsole().press(3);
      report(await key.catch((error) => error.name));
    }, "--allow-ffi"),
  );
  await tty.reports("escape");
  await tty.reports("InterruptError");
});

// As key events, since Wine makes 0x08 of both keys' bytes.
Deno.test("either byte for Backspace deletes one character", async () => {
  await using tty = underWine(program(async (ttykit, report, openConsole) => {
    const { press } = openConsole();
    for (const prompt of [ttykit.password, ttykit.readLine]) {
      const answer = prompt("Key:");
      for (const key of "one two\x08xy\x7f\r") press(key.charCodeAt(0));
      report(await answer);
    }
  }, "--allow-ffi"));
  await tty.reports("one twx");
  await tty.reports("one twx");
});

Deno.test("a task drops a bare Enter, keeps text, and leaves the console's mode", async () => {
  await using tty = underWine(
    program(async ({ task, readLine }, report, openConsole) => {
      const { mode, press } = openConsole();
      const before = mode();
      const result = await task("Working", async () => {
        await new Promise((resolve) => setTimeout(resolve, 200));
        for (const key of `${"\r".repeat(40)}ab`) press(key.charCodeAt(0));
        return mode() === before;
      });
      report([result, mode() === before]);
      const line = readLine("Line:");
      for (const key of "c\r") press(key.charCodeAt(0));
      report([await line, mode() === before]);
    }, "--allow-ffi"),
  );
  await tty.reports([true, true]);
  await tty.reports(["abc", true]);
  await draws(tty, "√ Working");
  await endsWell(tty);
});

Deno.test("escape codes are turned on again after a child has turned them off", async () => {
  const child = program(
    (_, __, openConsole) => openConsole().turnEscapesOff(),
    "--allow-ffi",
  );
  const main = async (ttykit, report, { obeysEscapes, press }, args) => {
    const runChild = () => {
      new Deno.Command(Deno.execPath(), { args, stderr: "inherit" })
        .outputSync();
      if (obeysEscapes()) throw new Error("The child changed nothing");
    };
    const { writeSync } = Deno.stderr;
    let garbled = 0;
    Deno.stderr.writeSync = (bytes) => {
      if (bytes.includes(0x1b) && !obeysEscapes()) garbled++;
      return writeSync.call(Deno.stderr, bytes);
    };
    const terminal = ttykit.Terminal.open({ termios: "optional" });
    const uses = {
      async prompt() {
        const answer = ttykit.text("Name");
        press(13);
        await answer;
      },
      note: () => ttykit.note("Noted", { kind: "warning" }),
      task: () => ttykit.task("Working", () => {}, { terminal }),
      rows: () =>
        ttykit.task("Working", async () => {
          await new Promise((resolve) => setTimeout(resolve, 300));
          runChild();
          while (!obeysEscapes()) {
            await new Promise((resolve) => setTimeout(resolve, 20));
          }
        }, { terminal }),
      guard() {
        using _ = terminal.hideCursor();
      },
      async handOver() {
        using _ = terminal.hideCursor();
        await terminal.handOver(runChild);
        if (!obeysEscapes()) garbled++;
      },
    };
    for (const [name, use] of Object.entries(uses)) {
      runChild();
      await use();
      report([name, obeysEscapes(), garbled]);
    }
  };
  const args = JSON.stringify(child.split(/ +/));
  await using tty = underWine(
    program(
      `(ttykit, report, openConsole) => (${main})(ttykit, report, openConsole(), ${args})`,
      "-A",
    ),
  );
  for (const name of ["prompt", "note", "task", "rows", "guard", "handOver"]) {
    await tty.reports([name, true, 0]);
  }
  await endsWell(tty);
});

Deno.test("turning escape codes on leaves no handle or stream behind", async () => {
  await using tty = underWine(
    program(async ({ Terminal }, report, openConsole) => {
      const { countHandles } = openConsole();
      const terminal = Terminal.open({ termios: "optional" });
      const useAfterWrites = async () => {
        for (let count = 0; count < 500; count++) {
          await terminal.writeAsync("\x1b[m");
        }
        await new Promise((resolve) => setTimeout(resolve, 50));
        gc();
        return [countHandles(), Deno.memoryUsage().heapUsed];
      };
      const before = await useAfterWrites();
      const after = await useAfterWrites();
      report([after[0] - before[0], after[1] - before[1]]);
    }, "--allow-ffi --v8-flags=--expose-gc"),
  );
  const [handles, bytes] = JSON.parse(await tty.line());
  // Counting takes 50 handles, and a stream that is kept takes 2,000 bytes.
  assert(handles < 100, `${handles} more handles`);
  assert(bytes < 500 * 500, `The heap grew by ${bytes} bytes`);
});

const ASK = async ({ password, readLine }, report) => {
  report(await password("Key:").catch(String));
  report(await readLine("").catch(String));
};

Deno.test("with stdin piped, a secret needs the console, which needs --allow-all", async () => {
  const piped = (command) => `printf 'data\\r\\n' | ${command}`;
  await using denied = underWine(program(ASK), piped);
  assertStringIncludes(await denied.line(), "--allow-all");
  await denied.reports("data");

  // Wine gives keys only to a console whose first process has the pty as stdin.
  await using tty = underWine(program(
    `async () => {
    const args = ${JSON.stringify(program(ASK, "-A").split(/ +/))};
    const child = new Deno.Command(Deno.execPath(), { args, stdin: "piped" }).spawn();
    await new Response("data\\r\\n").body.pipeTo(child.stdin);
    await child.status;
  }`,
    "-A",
  ));
  await asks(tty, "Key:");
  tty.type("secret\r");
  await tty.reports("secret");
  await tty.reports("data");
});

Deno.test("on mintty's pipes, no secret is read", async () => {
  await using tty = underWine(program(ASK), undefined, "mintty.exe");
  assertStringIncludes(await tty.line(), "winpty");
});

Deno.test("history files, by path and by URL, are made, shared and trimmed", async () => {
  const path = `${scratch()}/in/history`;
  const utf16 = fileWith([0xff, 0xfe, 0xe9, 0, 13, 0, 10, 0]);
  await using tty = underWine(program(
    `async ({ History }, report) => {
    const onError = (error) => report(error.message);
    const history = await History.open(${
      JSON.stringify(onDrive(path))
    }, { limit: 2, onError });
    await (await History.open(${
      JSON.stringify(onDrive(utf16))
    }, { onError })).add("new");
    for (const entry of ["1".repeat(30), "2", "3", "é", "a\\nb"]) await history.add(entry);
    report((await History.open(new URL("file:///Z:${path}"), { limit: 2, onError })).entries);
  }`,
    "--allow-read --allow-write",
  ));
  await tty.reports(["é", "a\nb"]);
  assert(!Deno.readTextFileSync(path).startsWith("1"));
  assertEquals(Deno.readTextFileSync(utf16), "é\r\nnew\n");
});
