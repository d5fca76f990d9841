// Imitations of what a later Deno may do to its terminal streams, run with no flags.
// None may echo a secret, lose a line or hang.

import { assert, assertEquals } from "@std/assert";
import { redrawn } from "../support/tasks.ts";
import { commandOf, MOD, Tty } from "../support/tty.ts";

/** Runs `main` after `change`, which gets node:tty and the prototype of its handles. */
function runChanged(change, main, env = {}) {
  const command = commandOf(
    `(...args) => {
    const module = process.getBuiltinModule("node:tty");
    const stream = new module.WriteStream(2);
    (${change})(module, Object.getPrototypeOf(stream._handle));
    stream.destroy();
    return (${main})(...args);
  }`,
    { flags: "" },
  );
  return new Tty().shell(`exec ${command} >&0`, env);
}

async function askAfterTask({ task, text }, report) {
  const { promise, resolve } = Promise.withResolvers();
  Deno.addSignalListener("SIGUSR2", resolve);
  await task("Working", () => promise);
  report({ name: await text("Name") });
  Deno.exit();
}

/** Types each line, lets the task look at it, and then ends the task. */
async function typeDuringTask(tty, ...lines) {
  await redrawn(tty, "Working");
  for (const line of lines) {
    tty.type(line);
    await redrawn(tty, "Working");
  }
  tty.child.kill("SIGUSR2");
}

const SELDOM_POLLS = { DENO_TOKIO_EVENT_INTERVAL: "1000" };

Deno.test("if the event loop seldom polls, a late Enter answers nothing", async () => {
  await using tty = runChanged(() => {}, askAfterTask, SELDOM_POLLS);
  await typeDuringTask(tty, "\r");
  await tty.sees("Name");
  tty.type("bob\r");
  await tty.sees('{"name":"bob"}');
});

Deno.test("if the event loop seldom polls and never sleeps, each peek sees a line", async () => {
  await using tty = new Tty();
  tty.type("ahead\r");
  await tty.sees("ahead");
  tty.run(async (_, report, url) => {
    const backend = (await import(url)).PortableBackend.open();
    setImmediate(function pass() {
      setImmediate(pass);
    });
    const answers = new Set();
    for (let count = 0; count < 20; count++) {
      answers.add(await backend.hasLine());
    }
    report([...answers]);
  }, {
    flags: "--allow-read",
    env: SELDOM_POLLS,
    argument: new URL("lib/backend/portable/portable.ts", MOD).href,
  });
  await tty.reports([true]);
});

/** Each leaves a program that works. */
const HARMLESS = {
  "the handle's setRawMode takes a number": ({ ReadStream }, handles) => {
    const { setRawMode } = handles;
    handles.setRawMode = function (mode) {
      return setRawMode.call(this, mode === 3);
    };
    ReadStream.prototype.setRawMode = function (isRaw) {
      const error = this._handle.setRawMode(isRaw ? 3 : 0);
      if (error) this.emit("error", new Error("setRawMode"));
    };
  },
  "a read of no bytes blocks": () => {
    const { core } = Deno[Deno.internal];
    const blocks = () =>
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
    Deno[Deno.internal].core = { ...core, read: blocks, readSync: blocks };
  },
  "the stream replaces an empty buffer": (module) => {
    const { ReadStream } = module;
    module.ReadStream = function (fd, options) {
      const buffer = () => {
        const ours = options.onread.buffer();
        return ours.length > 0 ? ours : new Uint8Array(65536);
      };
      return new ReadStream(fd, {
        ...options,
        onread: { ...options.onread, buffer },
      });
    };
  },
  "the handle replaces an empty buffer": (_, handles) => {
    const { useUserBuffer } = handles;
    handles.useUserBuffer = function (buffer) {
      if (buffer.length > 0) useUserBuffer.call(this, buffer);
    };
  },
  "the handle replaces every buffer": (_, handles) => {
    handles.useUserBuffer = () => {};
  },
  "what onread returns is ignored": (module) => {
    const { ReadStream } = module;
    module.ReadStream = function (fd, options) {
      const callback = (...args) => void options.onread.callback(...args);
      return new ReadStream(fd, {
        ...options,
        onread: { ...options.onread, callback },
      });
    };
  },
  "pause does not stop the handle": ({ ReadStream }) => {
    ReadStream.prototype.pause = () => {};
  },
  "read(0) does not start the handle": ({ ReadStream }) => {
    ReadStream.prototype.read = () => null;
  },
  "setBlocking does nothing": (_, handles) => {
    handles.setBlocking = () => 0;
  },
};

async function logIn({ password, readKey, task, text }, report) {
  const { promise, resolve } = Promise.withResolvers();
  Deno.addSignalListener("SIGUSR2", resolve);
  await readKey({ timeout: 0 });
  await task("Working", () => promise);
  report([
    await text("Name"),
    await text("Host"),
    await password("Key") === "hunter2",
  ]);
}

for (const [what, change] of Object.entries(HARMLESS)) {
  Deno.test(`if ${what}, no line is lost and no secret shown`, async () => {
    await using tty = runChanged(change, logIn);
    await typeDuringTask(tty, "bob\r", "home\r");
    await tty.sees("Key");
    tty.type("hunter2\r");
    await tty.sees('["bob","home",true]');
    assertEquals(await tty.exit(), 0);
    assert(!tty.output.includes("hunter2"));
    tty.assertRestored();
  });
}

Deno.test("if the stream's setRawMode does nothing, no password is asked for", async () => {
  await using tty = runChanged(
    ({ ReadStream }) => {
      ReadStream.prototype.setRawMode = () => {};
    },
    ({ password }, report) => password("Key").catch(({ name }) => report(name)),
  );
  await tty.shows(['"UnsupportedPlatformError"']);
});

Deno.test("a terminal that is revoked, as on macOS, gives null", async () => {
  const command = commandOf(async ({ password }, report) => {
    const { ReadStream, isatty } = process.getBuiltinModule("node:tty");
    const handles = Object.getPrototypeOf(new ReadStream(0)._handle);
    const { setRawMode } = handles;
    const [EIO, ENOTTY] = [-5, -25];
    handles.setRawMode = function (mode) {
      // The window closes just as the prompt begins.
      if (isatty(0)) report("beginning");
      while (isatty(0));
      const result = setRawMode.call(this, mode);
      return result === EIO ? ENOTTY : result;
    };
    Deno.addSignalListener("SIGHUP", () => {});
    report(await password("Key").catch(String));
  }, { flags: "" });
  await using tty = new Tty().shell(`exec ${command}`);
  await tty.reports("beginning");
  tty.pty.hangUp();
  await tty.reports(null);
});

Deno.test("if a line is read into a buffer out of reach, an error says so", async () => {
  await using tty = runChanged((_, handles) => {
    const { useUserBuffer } = handles;
    handles.useUserBuffer = function () {
      useUserBuffer.call(this, new Uint8Array(65536));
    };
  }, askAfterTask);
  await redrawn(tty, "Working");
  tty.type("bob\r");
  assertEquals(await tty.exit(), 1);
  assert(tty.output.includes("onread withholds its bytes"));
  tty.assertRestored();
});
