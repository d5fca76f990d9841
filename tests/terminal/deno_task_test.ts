// Ctrl-Z under a real `deno task`, which a shell with job control has started.

import { assert, assertEquals } from "@std/assert";
import { commandOf, DENO, pause, scratch, Tty } from "../support/tty.ts";

const CTRL_Z = "\x1a";

async function underTask(command, { before = "" } = {}) {
  const config = `${scratch()}.json`;
  Deno.writeTextFileSync(config, JSON.stringify({ tasks: { app: command } }));
  const tty = new Tty({ columns: 200 });
  tty.shell("exec bash --norc --noediting -i -b");
  await tty.shows(["$"]);
  tty.type(`${before} ${DENO} task -q --config ${config} app\r`);
  return tty;
}

async function endsAtShell(tty) {
  await tty.until(() => tty.lines.at(-1) === "$");
  assert(!tty.output.includes("Stopped"));
  tty.assertRestored();
}

for (const flags of ["--allow-ffi", "--allow-env"]) {
  Deno.test(`Ctrl-Z does nothing at a prompt or a password (${flags})`, async () => {
    await using tty = await underTask(commandOf(
      async ({ text, password }, report) =>
        report([await text("Name:"), await password("Key:")]),
      { flags },
    ));
    await tty.sees("Name:");
    tty.type(`b${CTRL_Z}ob\r`);
    await tty.sees("Key:");
    tty.type(`hun${CTRL_Z}`);
    await pause(20);
    tty.type("ter2\r");
    await tty.reports(["bob", "hunter2"]);
    assert(!tty.output.includes("ter2"));
    await endsAtShell(tty);
  });

  Deno.test(`Ctrl-Z does nothing in listen() or a keys() body (${flags})`, async () => {
    await using tty = await underTask(commandOf(
      async ({ keys, listen }, report) => {
        {
          using listener = listen();
          report("listening");
          await new Promise((resolve) => setTimeout(resolve, 300));
          report((await listener.read()).text);
        }
        report("released");
        for await (const key of keys()) {
          if (key.text === "q") break;
          await new Promise((resolve) => setTimeout(resolve, 150));
          report("slow");
          await new Promise((resolve) => setTimeout(resolve, 500));
          report("done");
        }
      },
      { flags },
    ));
    await tty.reports("listening");
    tty.type(`${CTRL_Z}a`);
    await tty.reports("a");
    await tty.reports("released");
    await tty.until(() => tty.has("-echo"));
    tty.type("b");
    await tty.reports("slow");
    tty.type(CTRL_Z);
    await tty.reports("done");
    tty.type("q");
    await endsAtShell(tty);
  });

  Deno.test(`Ctrl-Z stops neither a task nor its child (${flags})`, async () => {
    const command = commandOf(
      ({ task }) =>
        task("Starting", async ({ update }) => {
          const child = new Deno.Command("sleep", { args: ["1"] }).spawn();
          // A stop in the middle of `spawn` would block Deno itself.
          update("Working");
          await child.status;
        }),
      { flags: `${flags} --allow-run` },
    );
    await using tty = await underTask(command, { before: ">&2" });
    await tty.sees("Working");
    tty.type(CTRL_Z);
    await endsAtShell(tty);
    const rows = tty.lines.filter((line) => line.includes("Working"));
    assertEquals(rows, ["✓ Working"]);
  });

  Deno.test(`the application still hears Ctrl-Z, once (${flags})`, async () => {
    await using tty = await underTask(commandOf(
      async ({ text }, report) => {
        Deno.addSignalListener("SIGTSTP", () => report("heard"));
        report(await text("Name:"));
      },
      { flags },
    ));
    await tty.sees("Name:");
    tty.type(`b${CTRL_Z}ob\r`);
    await tty.reports("heard");
    await tty.reports("bob");
  });
}

const ASKS = commandOf(async ({ text }, report) => report(await text("Name:")));

async function stopsAndGoesOn(tty) {
  await tty.sees("Name:");
  tty.type(`b${CTRL_Z}`);
  await tty.sees("Stopped");
  tty.assertRestored();
  tty.type("fg\r");
  await tty.until(() => tty.lines.at(-1).endsWith("Name: b"));
  tty.type("ob\r");
  while (await tty.line() !== '"bob"');
}

Deno.test("Ctrl-Z works in a shell that a task has started", async () => {
  await using tty = await underTask("PS1='inner ' bash --norc --noediting -ib");
  await tty.until(() => tty.lines.at(-1) === "inner");
  tty.type(`${ASKS}\r`);
  await stopsAndGoesOn(tty);
});

Deno.test("Ctrl-Z works where npm has started the task, and stops with it", async () => {
  await using tty = await underTask(ASKS, {
    before: `npm_config_user_agent=npm/11 sh -c '"$@"; true' sh`,
  });
  await stopsAndGoesOn(tty);
});
