import { assert, assertEquals } from "@std/assert";
import { commandOf, scratch, Window } from "./support/window.ts";

const PROMPTS = async ({ readLine, password }, report) => {
  report(await readLine(`${Deno.pid}> `, { keyboard: "enhanced" }));
  report(await password("Key:"));
};

/** Without line editing, bash leaves the terminal just as a job does. */
async function bash(line) {
  const window = new Window({ rows: 60 }).shell(
    "exec bash --norc --noediting -i -b",
  );
  await window.shows(["$"]);
  const script = scratch();
  Deno.writeTextFileSync(script, line);
  window.type(
    `job() { exec sh ${script}; }; (job)${line.endsWith("#&") ? " &" : ""}\r`,
  );
  return window;
}

const lastLine = (window, pattern) =>
  window.until(() => pattern.test(window.lines.at(-1)));
const stops = (window, count) =>
  window.until(() => window.output.split("Stopped").length > count);
const pidOf = (window) => Number(/^(\d+)> /m.exec(window.lines.join("\n"))[1]);

const WAYS_TO_STOP = {
  "Ctrl-Z": (window) => window.type("\x1a"),
  "encoded Ctrl-Z": (window) => window.type("\x1b[122;5u"),
  "SIGTSTP": (window) => Deno.kill(pidOf(window), "SIGTSTP"),
  "SIGSTOP": (window) => Deno.kill(pidOf(window), "SIGSTOP"),
};

for (const [name, stop] of Object.entries(WAYS_TO_STOP)) {
  Deno.test(`${name}, then fg: the mode and the drawing come back`, async () => {
    await using window = await bash(`exec ${commandOf(PROMPTS)}`);
    await lastLine(window, /^\d+>$/);
    window.type("ab");
    for (const count of [1, 2]) {
      await lastLine(window, /^\d+> ab$/);
      const held = [window.stty("-g"), window.modes];
      stop(window);
      await stops(window, count);
      if (name !== "SIGSTOP") window.assertRestored();
      await lastLine(window, /^\$$/);
      window.type("fg\r");
      await lastLine(window, /^\d+> ab$/);
      await window.until(() =>
        assertEquals([window.stty("-g"), window.modes], held)
      );
    }
    window.type("c\r");
    await window.until(() => window.lines.includes("Key:"));
    window.type("x\r");
    await lastLine(window, /^\$$/);
    window.assertRestored();
  });
}

Deno.test("Ctrl-Z stops a wrapper script too, and bg changes nothing", async () => {
  await using window = await bash(`${commandOf(PROMPTS)}; true`);
  await lastLine(window, /^\d+>$/);
  window.type("\r");
  await lastLine(window, /^Key:$/);
  window.type("hun\x1a");
  await stops(window, 1);
  window.type("bg\r");
  await stops(window, 2);
  window.assertRestored();
  assertEquals(window.output.split("Key:").length, 2);
  window.type("fg\r");
  await lastLine(window, /^Key:$/);
  window.type("ter2\r");
  while (!(await window.line()).includes("hunter2"));
  assert(!window.output.includes("ter2"));
});

Deno.test("a job that only holds a guard runs on in the background", async () => {
  await using window = await bash(`exec ${
    commandOf(({ Terminal }) => {
      Terminal.open().noEcho();
      Deno.addSignalListener("SIGCONT", () =>
        setTimeout(() => console.error("running"), 300));
      setTimeout(() => {}, 60_000);
    })
  }`);
  await window.until(() => window.has("-echo"));
  window.type("\x1a");
  await stops(window, 1);
  window.type("bg\r");
  await window.sees("running");
  window.assertRestored();
  window.type("fg\r");
  await window.until(() => window.has("-echo"));
});

Deno.test("a job started in the background waits for the foreground", async () => {
  await using window = await bash(`exec ${commandOf(PROMPTS)} #&`);
  await stops(window, 1);
  window.assertRestored();
  window.type("fg\r");
  await lastLine(window, /^\d+>$/);
});

Deno.test("kill %1 ends a stopped prompt", async () => {
  await using window = await bash(`exec ${commandOf(PROMPTS)}`);
  await lastLine(window, /^\d+>$/);
  window.type("\x1a");
  await stops(window, 1);
  window.type("kill %1\r");
  await window.sees("Terminated");
  window.assertRestored();
});
