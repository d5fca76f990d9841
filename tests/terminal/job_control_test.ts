import { assert, assertEquals } from "@std/assert";
import {
  backend,
  commandOf,
  onBothBackends,
  pause,
  scratch,
  Tty,
} from "../support/tty.ts";

const PROMPTS = async ({ readLine, password }, report) => {
  report(await readLine(`${Deno.pid}> `, { keyboard: "enhanced" }));
  report(await password("Key:"));
};

/** Without line editing, bash leaves the terminal just as a job does. */
async function bash(line) {
  const tty = new Tty({ rows: 60 }).shell(
    "exec bash --norc --noediting -i -b",
  );
  await tty.shows(["$"]);
  const script = scratch();
  Deno.writeTextFileSync(script, line);
  tty.type(
    `job() { exec sh ${script}; }; (job)${line.endsWith("#&") ? " &" : ""}\r`,
  );
  return tty;
}

const lastLine = (tty, pattern) =>
  tty.until(() => pattern.test(tty.lines.at(-1)));
const stops = (tty, count) =>
  tty.until(() => tty.output.split("Stopped").length > count);
const pidOf = (tty) => Number(/^(\d+)> /m.exec(tty.lines.join("\n"))[1]);

const WAYS_TO_STOP = {
  "Ctrl-Z": (tty) => tty.type("\x1a"),
  "encoded Ctrl-Z": (tty) => tty.type("\x1b[122;5u"),
  "SIGTSTP": (tty) => Deno.kill(pidOf(tty), "SIGTSTP"),
  "SIGSTOP": (tty) => Deno.kill(pidOf(tty), "SIGSTOP"),
};

for (const [name, stop] of Object.entries(WAYS_TO_STOP)) {
  onBothBackends(
    `${name}, then fg: the mode and the drawing come back`,
    async () => {
      await using tty = await bash(`exec ${commandOf(PROMPTS)}`);
      await lastLine(tty, /^\d+>$/);
      tty.type("ab");
      for (const count of [1, 2]) {
        await lastLine(tty, /^\d+> ab$/);
        const held = [tty.stty("-g"), tty.modes];
        stop(tty);
        await stops(tty, count);
        // Without FFI, a SIGTSTP from outside gives no more warning than SIGSTOP.
        const isUnheard = name === "SIGTSTP" && backend === "portable";
        if (name !== "SIGSTOP" && !isUnheard) tty.assertRestored();
        await lastLine(tty, /^\$$/);
        tty.type("fg\r");
        await lastLine(tty, /^\d+> ab$/);
        await tty.until(() => assertEquals([tty.stty("-g"), tty.modes], held));
      }
      tty.type("c\r");
      await tty.until(() => tty.lines.includes("? Key:"));
      tty.type("x\r");
      await lastLine(tty, /^\$$/);
      tty.assertRestored();
    },
  );
}

Deno.test("Ctrl-Z stops a wrapper script too, and bg changes nothing", async () => {
  await using tty = await bash(`${commandOf(PROMPTS)}; true`);
  await lastLine(tty, /^\d+>$/);
  tty.type("\r");
  await lastLine(tty, /^\? Key:$/);
  tty.type("hun\x1a");
  await stops(tty, 1);
  tty.type("bg\r");
  await stops(tty, 2);
  tty.assertRestored();
  assertEquals(tty.output.split("Key:").length, 2);
  tty.type("fg\r");
  await lastLine(tty, /^\? Key:$/);
  tty.type("ter2\r");
  while (!(await tty.line()).includes("hunter2"));
  assert(!tty.output.includes("ter2"));
});

Deno.test("a job that only holds a guard runs on in the background", async () => {
  await using tty = await bash(`exec ${
    commandOf(({ Terminal }) => {
      Terminal.open().noEcho();
      Deno.addSignalListener("SIGCONT", () =>
        setTimeout(() => console.error("running"), 300));
      setTimeout(() => {}, 60_000);
    })
  }`);
  await tty.until(() => tty.has("-echo"));
  tty.type("\x1a");
  await stops(tty, 1);
  tty.type("bg\r");
  await tty.sees("running");
  tty.assertRestored();
  tty.type("fg\r");
  await tty.until(() => tty.has("-echo"));
});

onBothBackends(
  "a job started in the background waits for the foreground",
  async () => {
    await using tty = await bash(`exec ${commandOf(PROMPTS)} #&`);
    await stops(tty, 1);
    tty.assertRestored();
    tty.type("fg\r");
    await lastLine(tty, /^\d+>$/);
  },
);

onBothBackends("kill %1 ends a stopped prompt", async () => {
  await using tty = await bash(`exec ${commandOf(PROMPTS)}`);
  await lastLine(tty, /^\d+>$/);
  tty.type("\x1a");
  await stops(tty, 1);
  tty.type("kill %1\r");
  await tty.sees(backend === "posix" ? "Terminated" : "Exit 143");
  tty.assertRestored();
});

onBothBackends(
  "Ctrl-Z does not wait behind other keys for slow code",
  async () => {
    const main = async ({ text }) => {
      const verdict = Promise.withResolvers();
      Deno.addSignalListener("SIGUSR2", () => verdict.resolve(true));
      const validate = () => verdict.promise;
      await text(`${Deno.pid}>`, { validate, theme: { prefix: "" } });
      await text("Next");
    };
    await using tty = await bash(`exec ${commandOf(main)}`);
    await lastLine(tty, /^\d+>$/);
    tty.type("one\r");
    await tty.sees("esc stop");
    tty.type("tw\x1a");
    await stops(tty, 1);
    tty.type("fg\r");
    await lastLine(tty, /^\d+> one \S$/);
    Deno.kill(pidOf(tty), "SIGUSR2");
    await tty.sees("Next tw");
    tty.type("o\r");
    await tty.sees("✓ Next two");
  },
);

onBothBackends(
  "slow code that ends as the job goes on still leaves its row",
  async () => {
    const main = async ({ text }) => {
      const validate = () =>
        new Promise((resolve) =>
          Deno.addSignalListener("SIGCONT", () => resolve(true))
        );
      await text("Name", { validate });
      await text("Next");
    };
    await using tty = await bash(`exec ${commandOf(main)}`);
    await tty.sees("Name");
    tty.type("ann\r");
    await tty.sees("esc stop");
    tty.type("\x1a");
    await stops(tty, 1);
    tty.type("fg\r");
    await tty.sees("✓ Name ann\n? Next");
  },
);

onBothBackends(
  "a timer that came due during a stop draws on the guard's screen",
  async () => {
    const main = async ({ Terminal, keys }) => {
      using terminal = Terminal.open({ termios: "optional" });
      using _ = terminal.alternateScreen();
      const timer = setInterval(() => terminal.write("\x1b[H\x1b[JClock"), 5);
      for await (const _ of keys()) break;
      clearInterval(timer);
    };
    await using tty = await bash(`exec ${commandOf(main)}`);
    await tty.sees("Clock");
    tty.type("\x1a");
    await stops(tty, 1);
    tty.type("fg\r");
    await tty.sees("Clock");
    await tty.until(() => tty.has("-echo"));
    tty.type("q");
    await lastLine(tty, /\$$/);
    assert(
      tty.lines.join().includes("Stopped") &&
        !tty.lines.join().includes("Clock"),
    );
  },
);

onBothBackends("and kill still ends such a job", async () => {
  const main = async ({ Terminal, readKey }) => {
    using terminal = Terminal.open({ termios: "optional" });
    terminal.alternateScreen();
    terminal.write("Ready");
    await readKey();
  };
  await using tty = await bash(`exec ${commandOf(main)}`);
  await tty.sees("Ready");
  await tty.until(() => tty.has("-echo"));
  tty.type("\x1a");
  await stops(tty, 1);
  tty.type("kill %1\r");
  await tty.until(() => /Terminated|Exit 143/.test(tty.output));
  tty.assertRestored();
});

onBothBackends(
  "Ctrl-Z, bg and fg draw the prompt once more, not twice",
  async () => {
    await using tty = await bash(`exec ${commandOf(PROMPTS)}`);
    await lastLine(tty, /^\d+>$/);
    const copies = () => tty.lines.filter((line) => /^\d+>/.test(line)).length;
    const added = [];
    // Without FFI the signal comes through Deno, which may deliver it late on a busy
    // machine. That race is Deno's, so only that back end gets more tries.
    const tries = backend === "portable" ? 3 : 1;
    while (!added.includes(1) && added.length < tries) {
      const [before, round] = [copies(), added.length + 1];
      tty.type("\x1a");
      await stops(tty, 2 * round - 1);
      tty.type("bg\r");
      await stops(tty, 2 * round);
      tty.type("fg\r");
      await lastLine(tty, /^\d+>/);
      await pause(200);
      tty.type(`${round}`);
      await lastLine(tty, new RegExp(`^\\d+> \\d*${round}$`));
      added.push(copies() - before);
    }
    assertEquals(added.at(-1), 1);
  },
);
