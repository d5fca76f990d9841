// Keys in the instant between two prompts, and at the very end of slow code.

import { assert, assertEquals } from "@std/assert";
import { confirm, password, select, text } from "../../mod.ts";
import { TestTerminal } from "../../testing.ts";
import { checkAnswers, checkScreen } from "../support/asking.ts";
import { onDrivenClock } from "../support/clock.ts";
import { keys, paste } from "../support/editing.ts";
import { onBothBackends, pause, scratch, Tty } from "../support/tty.ts";

const BUSY = /[⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏]/;

/** Types during a `validate` that awaits for `ms`, and then blocks the event loop. */
async function typedWhileBlocked(verdict, typed, ms = 300) {
  const gate = scratch();
  const tty = new Tty().run(
    async ({ text, confirm, password }, report, [gate, verdict, ms]) => {
      let calls = 0;
      const validate = async () => {
        if (calls++ > 0) return true;
        if (ms) await new Promise((resolve) => setTimeout(resolve, ms));
        report("blocking");
        const script = `sleep 0.16; until [ -e ${gate} ]; do sleep 0.02; done`;
        new Deno.Command("sh", { args: ["-c", script] }).outputSync();
        return verdict;
      };
      report(await text("Name", { validate }));
      report(
        verdict === true
          ? await confirm("Wipe?", { default: true })
          : await password("Key"),
      );
    },
    { flags: "--allow-ffi --allow-run", argument: [gate, verdict, ms] },
  );
  await tty.sees("Name");
  tty.type("ann\r");
  await tty.reports("blocking");
  tty.type(typed);
  Deno.writeTextFileSync(gate, "");
  return tty;
}

onBothBackends("an Enter during blocking code answers nothing", async () => {
  await using tty = await typedWhileBlocked(true, "\r\r");
  await tty.reports("ann");
  await tty.sees("Wipe?");
  tty.type("n");
  await tty.reports(false);
});

onBothBackends(
  "a line typed then stays out of a refused prompt",
  () =>
    Promise.all([0, 10, 90, 300].map(async (ms) => {
      await using tty = await typedWhileBlocked("Taken.", "hunter2\r", ms);
      await tty.sees("Taken.");
      tty.type("e\r");
      await tty.reports("anne");
      await tty.reports("hunter2");
      assert(!tty.output.includes("hunter2"));
    })),
);

onBothBackends("Esc then returns to editing, as the footer said", async () => {
  await using tty = await typedWhileBlocked(true, "\x1b");
  await tty.shows(["? Name ann"]);
  tty.type(keys("e<cr>n"));
  await tty.reports("anne");
  await tty.reports(false);
});

onBothBackends("the LF of a CR LF answers no later prompt", async () => {
  await using tty = new Tty().run(async ({ text, password }, report) => {
    const name = await text("Name");
    await new Promise((resolve) => setTimeout(resolve, 200));
    report([name, await password("Key")]);
  });
  await tty.sees("Name");
  tty.type("ann\r\n");
  await tty.sees("Key");
  tty.type("hunter2\r\n");
  await tty.reports(["ann", "hunter2"]);
});

Deno.test("a reply may pause anywhere, and stays out of a password", async () => {
  const replies = ["]11;rgb:0/0/0", "P>|xterm", "P1$r0m", "_Gi=1;OK"];
  const cuts = replies.flatMap((reply) =>
    [2, 3, 4].map((at) => [reply.slice(0, at), reply.slice(at)])
  );
  await onDrivenClock((clock) =>
    Promise.all(cuts.map(async ([start, rest]) => {
      using tty = new TestTerminal();
      const secret = password("Key", { terminal: tty.terminal });
      tty.type(`a\x1b${start}`);
      await clock.pause(300);
      tty.type(`${rest}\x1b\\b\n`);
      assertEquals([start, await secret], [start, "ab"]);
    }))
  );
});

Deno.test("in plain too, a paste of several lines is one password", async () => {
  using tty = new TestTerminal();
  const answers = Promise.all([
    password("Key", { plain: true }),
    text("Name", { plain: true }),
  ]);
  await tty.waitFor("Key");
  tty.paste("one\ntwo\n");
  tty.type("\nann\n");
  assertEquals(await answers, ["one\ntwo", "ann"]);
});

onBothBackends(
  "a bound Ctrl-C wins, and ends a wait for any slow code",
  async () => {
    await using tty = new Tty().run(async ({ text }, report) => {
      const never = () => (report("slow"), new Promise(() => {}));
      const bindings = {
        "ctrl+t": never,
        "ctrl+c": (line) => line.insert("C"),
        "ctrl+z": (line) => line.insert("Z"),
      };
      const validate = (typed) => typed.endsWith("Z") || never();
      for (const name of ["Q0", "Q1", "Q2"]) {
        report(await text(name, { bindings, complete: never, validate }));
      }
    });
    for (const [index, key] of ["\t", "\x14", "\r"].entries()) {
      await tty.sees(`Q${index}`);
      tty.type(`a${key}`);
      await tty.reports("slow");
      await tty.until(() => BUSY.test(tty.lines[index]));
      tty.type("\x03\x1a\r");
      await tty.reports("aCZ");
    }
  },
);

Deno.test("confirm refuses other text, and the Enter after it", async () => {
  for (const plain of [false, true]) {
    for (const typed of ["т", "нет", "maybe", "deny", " ", paste("no")]) {
      using tty = new TestTerminal();
      const answer = confirm("Wipe?", { default: true, plain });
      tty.type(typed);
      await tty.waitFor("Type yes or no.");
      tty.type("\n");
      if (!plain) await checkScreen(tty, "", ["? Wipe? (Y/n)"]);
      tty.type(plain ? "n" : "\n");
      assertEquals([typed, await answer], [typed, !plain]);
    }
  }
});

Deno.test("after a refused word, Backspace lets y and n answer again", () =>
  checkAnswers(() => confirm("Wipe?"), [
    ["may<bs>n<esc>", false],
    ["den<bs>y<esc>", true],
  ]));

Deno.test("the rest of a refused hot key's word picks no other choice", async () => {
  const choices = [
    { label: "Yes", value: "yes", key: "y" },
    { label: "Never", value: "never", key: "n" },
    { label: "Overwrite all", value: "all", key: "o" },
    { label: "Edit", value: "edit" },
  ];
  for (const ms of [0, 200]) {
    const validate = async (value) => (await pause(ms), value !== "never");
    await Promise.all(["no\n", "no", "never\n", "n\n"].map(async (typed) => {
      using tty = new TestTerminal();
      const answer = select("File", choices, {
        validate,
        terminal: tty.terminal,
      });
      tty.type(typed);
      await tty.waitFor("not valid");
      tty.type("y");
      assertEquals([typed, await answer], [typed, "yes"]);
    }));
  }
});

Deno.test("the Enter after a refused hot key does not offer its choice again", async () => {
  const choices = [
    { label: "Yes", value: "yes", key: "y" },
    { label: "Never", value: "never", key: "n" },
  ];
  for (const typed of ["n\ny", "no\ny", "never\ny"]) {
    using tty = new TestTerminal();
    const offered = [];
    const validate = (value) => (offered.push(value), value === "yes");
    tty.type(typed);
    await select("File", choices, { validate });
    assertEquals([typed, offered], [typed, ["never", "yes"]]);
  }
});

onBothBackends(
  "Esc aborts a task in validate, and returns to editing",
  async () => {
    await using tty = new Tty().run(
      async ({ text, task, confirm, Terminal }, report) => {
        const terminal = Terminal.open({ termios: "optional" });
        const work = ({ signal }) => {
          signal.onabort = () => report("aborted");
          setTimeout(() => report("slow"), 300);
          return new Promise(() => {});
        };
        const validate = (typed) =>
          typed === "ab" || task("Looking", work, { terminal });
        report([await text("Name", { validate }), await confirm("Sure?")]);
      },
    );
    await tty.sees("Name");
    tty.type("a\r");
    await tty.reports("slow");
    tty.type("\r\x1b");
    await tty.reports("aborted");
    await tty.shows(["? Name a", "✗ Looking", "? Name a"]);
    tty.type("b\ry");
    await tty.reports(["ab", true]);
  },
);
