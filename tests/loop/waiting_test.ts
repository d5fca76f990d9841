import { assert, assertEquals, assertRejects } from "@std/assert";
import {
  confirm,
  InterruptError,
  InvalidValueError,
  password,
  readKey,
  readLine,
  select,
  text,
} from "../../mod.ts";
import { TestTerminal } from "../../testing.ts";
import { checkScreen } from "../support/asking.ts";
import { keys } from "../support/editing.ts";
import { onBothBackends, pause, runDetached, Tty } from "../support/tty.ts";

const BUSY = /[⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏]/;

/** Slow code that the test settles by hand. */
function slowCode() {
  const calls = [];
  const code = (given, context) =>
    new Promise((resolve, reject) =>
      calls.push({ given, signal: context?.signal, resolve, reject })
    );
  return { calls, code };
}

Deno.test("a mark turns, and Esc aborts the work and returns to editing", async () => {
  for (const ask of [text, password]) {
    using tty = new TestTerminal();
    const { calls, code } = slowCode();
    const answer = ask("Q", { validate: code });
    tty.type("a\n");
    await tty.waitFor(/⠋|⠙|⠹/);
    await tty.waitFor(/[⠸⠼⠴⠦⠧⠇⠏] Q.*\n {2}esc stop/);
    tty.type(keys("<esc>"));
    await tty.waitFor("? Q");
    assert(calls[0].signal.aborted);
    calls[0].resolve("Too late.");
    tty.type("b\n");
    await tty.waitFor(BUSY);
    calls[1].resolve(true);
    assertEquals(await answer, "ab");
  }
});

Deno.test("an impatient Enter is dropped, and other keys go to the next reader", async () => {
  for (const plain of [false, true]) {
    using tty = new TestTerminal();
    const { calls, code } = slowCode();
    const answers = Promise.all([
      text("Q", { validate: code, plain }),
      confirm("Delete?", { default: true }),
      text("More"),
    ]);
    tty.type("a\n");
    await tty.waitFor(plain ? "a …" : "esc stop");
    tty.type("\n\nnb\n");
    assert(!(await tty.screen()).join().includes("esc stop"));
    calls[0].resolve(true);
    assertEquals(await answers, ["a", false, "b"]);
  }
});

Deno.test("they stay out of a prompt that refuses its answer", async () => {
  using tty = new TestTerminal();
  const { calls, code } = slowCode();
  const answers = Promise.all([text("Q", { validate: code }), password("Key")]);
  tty.type("a\n");
  await tty.waitFor("esc stop");
  tty.type("hunter2\nhalf");
  calls[0].resolve("Taken.");
  await checkScreen(tty, "", ["? Q a", "  Taken."]);
  tty.type("b\n");
  await tty.waitFor(BUSY);
  calls[1].resolve(true);
  assertEquals(await answers, ["ab", "hunter2"]);
});

/** Submits, types `late` once the mark shows, and has the check give `verdict`. */
async function typeDuringCheck(tty, calls, { typed, late, verdict }) {
  tty.type(typed);
  await tty.waitFor("esc stop");
  tty.type(late);
  await tty.screen();
  calls.at(-1).resolve(verdict);
  if (verdict !== true) await tty.waitFor(verdict);
}

Deno.test("a password retyped while it is being refused reaches no prompt", async () => {
  using tty = new TestTerminal();
  const { calls, code } = slowCode();
  const validate = (secret) => secret === "right" || code(secret);
  const answers = Promise.all([password("Key", { validate }), text("Name")]);
  await typeDuringCheck(tty, calls, {
    typed: "hunter2\n",
    late: "hunter2\n",
    verdict: "Wrong.",
  });
  tty.type("right\nann\n");
  assertEquals(await answers, ["right", "ann"]);
});

Deno.test("lines for the next prompt are thrown away if the person cancels", async () => {
  using tty = new TestTerminal();
  const { calls, code } = slowCode();
  const answers = Promise.all([text("Q", { validate: code }), text("Next")]);
  await typeDuringCheck(tty, calls, {
    typed: "a\n",
    late: "stale\n",
    verdict: "Taken.",
  });
  tty.type(keys("<esc>fresh<cr>"));
  assertEquals(await answers, [null, "fresh"]);
});

Deno.test("lines for later prompts keep their order through refusals", async () => {
  using tty = new TestTerminal();
  const { calls, code } = slowCode();
  const answers = Promise.all([
    text("Q", { validate: code }),
    ...["One", "Two", "Three"].map((message) => text(message)),
  ]);
  const checks = [
    { typed: "a\n", late: "1\n", verdict: "Taken." },
    { typed: "b\n", late: "2\n", verdict: "Also in use." },
    { typed: "c\n", late: "3\n", verdict: true },
  ];
  for (const check of checks) await typeDuringCheck(tty, calls, check);
  assertEquals(await answers, ["abc", "1", "2", "3"]);
});

Deno.test("Enter waits for its list, and what follows is the next reader's", async () => {
  using tty = new TestTerminal();
  const { calls, code } = slowCode();
  const answers = Promise.all([select("User", code), password("Key")]);
  tty.type("ali\nhunter2\n");
  await tty.waitFor(BUSY);
  await pause(1100);
  assert((await tty.screen())[0].endsWith("User ali"));
  calls.at(-1).resolve(["alice"]);
  assertEquals(await answers, ["alice", "hunter2"]);
});

onBothBackends(
  "Ctrl-C ends slow code at once, typed with it or later",
  async () => {
    await using tty = new Tty().run(async (ttykit, report) => {
      const never = (_, context) => {
        context?.signal?.addEventListener("abort", () => report("aborted"));
        report("working");
        return new Promise(() => {});
      };
      const options = { onInterrupt: "throw" };
      const calls = [
        () => ttykit.text("Q0", { ...options, validate: never }),
        () => ttykit.password("Q1", { ...options, validate: never }),
        () => ttykit.readLine("Q2", { ...options, bindings: { enter: never } }),
        () => {
          Deno.addSignalListener("SIGINT", () => {});
          return ttykit.text("Q3", { validate: never });
        },
        () => ttykit.readLine("Q4", { bindings: { enter: never } }),
      ];
      for (const call of calls) report(await call().catch(({ name }) => name));
    });
    for (const [index, isLater] of [true, false, true, true, false].entries()) {
      await tty.sees(`Q${index}`);
      tty.type(isLater ? "a\r" : "a\r\x03");
      await tty.reports("working");
      if (isLater) {
        await tty.until(() => BUSY.test(tty.lines.slice(index).join()));
        tty.type("\x03");
      }
      if (index !== 2 && index !== 4) await tty.reports("aborted");
      await tty.reports(InterruptError.name);
    }
    assertEquals(await tty.exit(), 0);
    tty.assertRestored();
  },
);

onBothBackends(
  "Ctrl-C during a binding throws away the keys that were typed before it",
  async () => {
    await using tty = new Tty().run(async ({ readLine, text }, report) => {
      Deno.addSignalListener("SIGINT", () => {});
      const bindings = { "ctrl+t": () => new Promise(() => {}) };
      report(await readLine("> ", { bindings }).catch(({ name }) => name));
      report(await text("Next"));
    });
    await tty.sees(">");
    tty.type("\x14early");
    await tty.until(() => BUSY.test(tty.lines[0]));
    tty.type("\x03");
    await tty.reports(InterruptError.name);
    await tty.sees("Next");
    tty.type("late\r");
    await tty.reports("late");
  },
);

Deno.test("a call takes its turn before it awaits anything", async () => {
  using tty = new TestTerminal();
  const answers = Promise.all([
    readLine("> ", { inputrc: true }),
    password("Key"),
  ]);
  tty.type("line\nhunter2\n");
  assertEquals(await answers, ["line", "hunter2"]);
  const { stdout } = await runDetached(
    async ({ password, text }, report) =>
      report(await Promise.all([password(""), text("")])),
    "hunter2\nline\n",
  );
  assertEquals(JSON.parse(stdout), ["hunter2", "line"]);
});

Deno.test("only what the slow code starts goes ahead of its prompt", async () => {
  using tty = new TestTerminal();
  const gate = Promise.withResolvers();
  const secret = password("Key", {
    confirm: true,
    validate: () => gate.promise.then(() => confirm("Weak. Use it?")),
  });
  tty.type("hunter2\n");
  await tty.waitFor(BUSY);
  const others = Promise.all([text("Other"), readKey()]);
  await tty.screen();
  gate.resolve();
  tty.type("yhunter2\nx\nk");
  const [other, key] = await others;
  assertEquals([await secret, other, key.name], ["hunter2", "x", "k"]);
});

Deno.test("any slow code may ask a question of its own", async () => {
  let token;
  const logIn = async () =>
    token ??= await pause(1).then(() => password("Token"));
  const cases = [
    [() => select("Repo", async () => [await logIn()]), "\n"],
    [
      () => readLine("> ", { complete: async () => [await logIn()] }),
      "\n",
      "\t",
    ],
  ];
  for (const [ask, last, first = ""] of cases) {
    using tty = new TestTerminal();
    token = undefined;
    const answer = ask();
    tty.type(first);
    await tty.waitFor("Token");
    tty.type(`abc\n${last}`);
    assertEquals(await answer, "abc");
  }
});

Deno.test("an outdated completion may fail, and the line goes on", async () => {
  for (const isLate of [false, true]) {
    using tty = new TestTerminal();
    const { calls, code } = slowCode();
    const line = readLine("> ", { complete: code });
    tty.type(isLate ? "a\t" : "a\tb\n");
    await tty.waitFor(BUSY);
    if (isLate) await checkScreen(tty, "b", ["> ab"]);
    calls[0].reject(new Error("offline"));
    if (isLate) tty.type("\n");
    assertEquals(await line, "ab");
  }
});

Deno.test("a signal cancels the check of a known answer", async () => {
  const { calls, code } = slowCode();
  const controller = new AbortController();
  const { signal } = controller;
  const validate = (...given) => {
    setTimeout(() => controller.abort());
    return code(...given);
  };
  await assertRejects(
    () => text("Q", { answer: "a", validate, signal }),
    DOMException,
  );
  assert(calls[0].signal.aborted);
});

Deno.test("an Error refuses, null accepts, and a message may have colours", async () => {
  const validate = (typed) =>
    typed.length > 1 ? null : new Error("Too \x1b[1mshort\x1b[22m");
  for (const ask of [text, password]) {
    using tty = new TestTerminal();
    const answer = ask("Q", { validate });
    tty.type("a\n");
    await tty.waitFor("  Too short");
    tty.type(keys("<C-u>ab<cr>"));
    assertEquals(await answer, "ab");
    await assertRejects(
      () => ask("Q", { validate, answer: "a" }),
      InvalidValueError,
      ": Too short",
    );
  }
});

onBothBackends(
  "a secret typed during a check that never ends well is not shown",
  async () => {
    for (const ending of ["ctrl+c", "throw", "abort"]) {
      await using tty = new Tty().run(
        async ({ password, readLine }, report, ending) => {
          const [stop, verdict] = [
            new AbortController(),
            Promise.withResolvers(),
          ];
          Deno.addSignalListener("SIGINT", () => {});
          Deno.addSignalListener(
            "SIGUSR2",
            () =>
              ending === "abort" ? stop.abort() : verdict.reject(new Error()),
          );
          await password("Key:", {
            validate: () => verdict.promise,
            signal: stop.signal,
          }).catch(() => {});
          report(await readLine("Name:"));
        },
        { argument: ending },
      );
      const marks = () => tty.output.split("Key:").length;
      await tty.sees("Key:");
      tty.type("secret\r");
      await tty.until(() => BUSY.test(tty.output));
      tty.type("secret");
      // Each turn of the mark comes after a look at the keys.
      const before = marks();
      await tty.until(() => marks() > before + 2);
      if (ending === "ctrl+c") tty.type("more\x03ann\r");
      else {
        Deno.kill(tty.child.pid, "SIGUSR2");
        await tty.sees("Name:");
        tty.type("ann\r");
      }
      await tty.reports("ann");
    }
  },
);

onBothBackends(
  "nor is a confirmation that was typed ahead of such a check",
  async () => {
    await using tty = new Tty().run(async ({ password, readKey }, report) => {
      for (
        const [ms, aborts] of [[0, false], [0, true], [200, false], [200, true]]
      ) {
        const stop = new AbortController();
        const validate = async () => {
          if (ms) await new Promise((resolve) => setTimeout(resolve, ms));
          if (!aborts) throw new Error("Offline");
          stop.abort(new Error("Offline"));
        };
        const options = { confirm: true, validate, signal: stop.signal };
        const failure = await password(`${ms} ${aborts}:`, options).catch((
          { message },
        ) => message);
        report([failure, await readKey({ timeout: 0 })]);
      }
    });
    for (
      const question of ["? 0 false", "? 0 true", "? 200 false", "? 200 true"]
    ) {
      await tty.sees(question);
      tty.type("secret\rsecret\r");
      await tty.reports(["Offline", null]);
    }
  },
);

onBothBackends(
  "a prompt keeps the process alive while it waits for slow code",
  async () => {
    await using tty = new Tty().run(({ text }, report) => {
      const validate = (name) => name === "ab" || new Promise(() => {});
      // Not awaited, since a top-level await would keep it alive by itself.
      text("Name", { validate }).then(report);
    });
    await tty.sees("Name");
    tty.type("a\r");
    await tty.sees("esc stop");
    tty.type("\x1b[27ub\r");
    await tty.reports("ab");
  },
);
