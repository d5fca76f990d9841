// The posix back end with macOS's table, on a model of that system's driver.

import { assertEquals } from "@std/assert";
import { runDetached } from "../support/tty.ts";

const MODEL = new URL("../support/mac_model.ts", import.meta.url).href;

/** Runs `body` in a child, since a process cannot stop being a Mac. */
function onMac(name, body, expected, argument?) {
  const main = `async (ttykit, report, argument) => {
    const driver = (await import("${MODEL}")).becomeMac();
    const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
    const typeAt = async (question, keys, asking) => {
      while (!driver.written.includes(question)) await pause(1);
      driver.type(keys);
      return await asking;
    };
    const name = (keys) => typeAt("Name", keys, ttykit.text("Name"));
    const secret = (keys = "") => typeAt("Secret", keys, ttykit.password("Secret"));
    const work = (keys, options) => ttykit.task("Work", async () => {
      driver.type(keys);
      await pause(250);
      if (options?.fails) throw new Error("Failed");
    }, options);
    const before = driver.settings;
    setTimeout(() => Deno.exit(), 15_000);
    const result = await (${body})({ ...ttykit, driver, name, secret, work }, argument);
    const { echoed, signals, settings } = driver;
    report({ result, echoed, signals, changed: before.diff(settings) });
    Deno.exit();
  }`;
  Deno.test(`macOS model: ${name}`, async () => {
    const { stdout, stderr } = await runDetached(main, "", {
      flags: "-A",
      argument,
    });
    assertEquals(stderr, "");
    assertEquals(JSON.parse(stdout || '"It hung"'), {
      echoed: "",
      signals: [],
      changed: {},
      ...expected,
    });
  });
}

const TASKS = {
  "a live task": {},
  "a plain task": { plain: true },
  "a task that throws at Ctrl-C": { onInterrupt: "throw" },
};
const TOKEN = "0123456789".repeat(200);

for (const [task, options] of Object.entries(TASKS)) {
  for (
    const [what, keys, password] of [
      ["a password and its Enter", "hunter2\r", "hunter2"],
      ["editing keys", "\x7fx\x15hunter22\x7f\r", "hunter2"],
      ["a bare Enter", "\r", ""],
      ["Ctrl-D", "\x04", null],
      ["Ctrl-Y, Ctrl-O, Ctrl-T and Ctrl-V", "a\x19\x0f\x14\x16\x15\r", "a\x15"],
      ["2,000 characters", `${TOKEN}\r`, TOKEN],
    ]
  ) {
    onMac(
      `${what}, typed ahead across ${task}`,
      async ({ name, work, secret }, { keys, options }) => {
        const user = await name(`bob\r${keys}`);
        await work("", options);
        return [user, await secret()];
      },
      { result: ["bob", password] },
      { keys, options },
    );
  }

  onMac(
    `a late Enter behind an early line answers nothing, in ${task}`,
    async ({ name, work, secret, text }, options) => {
      await name("bob\rearly\r");
      await work("\r", options);
      return [await text("Next"), await secret("hunter2\r")];
    },
    { result: ["early", "hunter2"], echoed: "\n" },
    options,
  );
}

for (const onInterrupt of ["signal", "throw"]) {
  onMac(
    `Ctrl-Y, Ctrl-O and Ctrl-T are ordinary keys in a task (${onInterrupt})`,
    async ({ work, readKey }, onInterrupt) => {
      await work("\x19\x0f\x14\x16\x15\r", { onInterrupt });
      const names = [];
      while (names.length < 4) names.push((await readKey()).name);
      return names;
    },
    { result: ["y", "o", "t", "u"], echoed: "\n" },
    onInterrupt,
  );

  onMac(
    `a late Ctrl-D answers nothing (${onInterrupt})`,
    async ({ work, secret }, onInterrupt) => {
      await work("\x04", { onInterrupt });
      return await secret("hunter2\r");
    },
    { result: "hunter2" },
    onInterrupt,
  );
}

onMac(
  "a failed task drops what it hid, and keeps half a line from before it",
  async ({ name, work, secret }) => {
    await name("bob\rhun");
    await work("hidden\rmore", { fails: true }).catch(() => {});
    return await secret("ter2\r");
  },
  { result: "hunter2", echoed: "\n" },
);

onMac("poll echoes nothing", async ({ name, secret, Terminal }) => {
  await name("bob\rhunter2\r");
  using terminal = Terminal.open();
  return [await terminal.poll(), await secret()];
}, { result: [true, "hunter2"] });

onMac("a key between prompts echoes only itself", async (mac) => {
  await mac.name("bob\rhunter");
  mac.driver.type("2");
  return await mac.secret("\r");
}, { result: "hunter2", echoed: "2" });

onMac("a child finds the keys as they were typed", async (mac) => {
  using terminal = mac.Terminal.open();
  using _ = terminal.raw();
  mac.driver.type("ab\x7f\rc");
  return await terminal.handOver(() => mac.driver.read(9));
}, { result: [97, 98, 127, 13, 99] });

onMac("Ctrl-Z echoes nothing", ({ secret }) => secret("hun\x1ater2\r"), {
  result: "hunter2",
  signals: ["SIGTSTP"],
});

onMac("exit echoes nothing", ({ Terminal, driver }) => {
  Terminal.open().raw();
  driver.type("hunter2");
  dispatchEvent(new Event("unload"));
  return driver.count();
}, { result: 7 });

onMac("setAttributes echoes nothing", ({ Terminal, driver }) => {
  using terminal = Terminal.open();
  const saved = terminal.getAttributes();
  const flags = { ICANON: false, ECHO: false };
  terminal.setAttributes(saved.with({ flags }));
  driver.type("hunter2");
  terminal.setAttributes(saved);
  return driver.count();
}, { result: 7 });

onMac("a paste that fits in the queue is left for the shell", async (mac) => {
  await mac.name(`bob\r${"x".repeat(900)}`);
  return mac.driver.count();
}, { result: 900 });

onMac("read gives Ctrl-Y, and does not block", async ({ Terminal, driver }) => {
  using terminal = Terminal.open();
  using _ = terminal.cbreak();
  driver.type("\x19");
  const buffer = new Uint8Array(1);
  return [await terminal.read(buffer), buffer[0]];
}, { result: [1, 0x19] });

for (const first of ["nothing", "poll", "plain", "live", "noEcho", "behind"]) {
  onMac(
    `the shell's PENDIN echoes nothing (${first} first)`,
    async ({ driver, Terminal, work, secret }, first) => {
      const cooked = driver.settings;
      driver.set(cooked.patched({ ICANON: 0, ECHO: 0, ICRNL: 0 }));
      driver.type("hunter2\rnext");
      driver.set(cooked);
      using terminal = Terminal.open();
      const ours = driver.foreground;
      if (first === "behind") driver.foreground++;
      if (first === "poll") await terminal.poll();
      if (first === "noEcho") terminal.noEcho().release();
      if (first === "plain") await work("", { plain: true });
      if (first === "live" || first === "behind") await work("");
      driver.foreground = ours;
      return [await secret(), driver.count()];
    },
    { result: ["hunter2", 4] },
    first,
  );
}
