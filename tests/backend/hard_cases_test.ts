// Terminals that are awkward to reach, share or read.

import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { quote } from "../support/pty.ts";
import {
  backend,
  commandOf,
  MOD,
  onBothBackends,
  scratch,
  Tty,
} from "../support/tty.ts";

/** Each changes the streams that `node:tty` makes, as a later Deno might. */
const CHANGES = {
  "_handle is missing": "stream._handle = undefined",
  "setRawMode is missing": "stream._handle.setRawMode = undefined",
  "setRawMode gave undefined": `const handle = stream._handle;
    const set = handle.setRawMode.bind(handle);
    handle.setRawMode = (isRaw) => void set(isRaw)`,
  "setRawMode gave -22": "stream._handle.setRawMode = () => -22",
  "onread is ignored": "return new ReadStream(fd)",
};

Deno.test("a change in node:tty is an error that names the way out", async () => {
  await using tty = new Tty().run(async ({ password }, report, changes) => {
    const module = process.getBuiltinModule("node:tty");
    const { ReadStream } = module;
    const { PortableBackend } = await import(changes.url);
    for (const [index, change] of changes.list.entries()) {
      const changed = new Function("stream", "ReadStream", "fd", change);
      module.ReadStream = function (fd, options) {
        if (change.startsWith("return")) return changed(null, ReadStream, fd);
        const stream = new ReadStream(fd, options);
        changed(stream);
        return stream;
      };
      PortableBackend.open = () => new PortableBackend();
      report(await password(`Key ${index}:`).catch(String));
    }
    setTimeout(() => {}, 60_000);
  }, {
    flags: "--allow-read",
    argument: {
      list: Object.values(CHANGES),
      url: new URL("lib/backend/portable/portable.ts", MOD).href,
    },
  });
  for (const what of Object.keys(CHANGES)) {
    const error = await tty.line();
    assertStringIncludes(error, what);
    assertStringIncludes(error, "--allow-ffi");
  }
  tty.assertRestored();
});

onBothBackends("a job that may not turn echo off says so", async () => {
  const command = commandOf(async ({ password }, report) =>
    report(await password("Key:").catch(String))
  );
  // In the background with no parent, it can be neither stopped nor let through.
  await using tty = new Tty().shell(
    `exec bash -c ${quote(`set -m; (${command} <&2 &) & sleep 60`)}`,
  );
  assertStringIncludes(await tty.line(), "Cannot turn echo off");
  tty.assertRestored();
});

/** As after `su user`: the command has the terminal, but may not open it again. */
function asStranger(tty, command) {
  return `chmod 0 ${tty.pty.path}; setpriv --bounding-set=-dac_override,-dac_read_search ${command}`;
}

function strangersTest(name, body) {
  const ignore = Deno.uid() !== 0 || Deno.build.os !== "linux";
  Deno.test({ name: `after su, ${name}`, ignore }, body);
}

strangersTest("long output and the next command work", async () => {
  await using tty = new Tty();
  const command = commandOf(async ({ password, readKey }, report) => {
    const flood = () => console.error("x".repeat(100_000));
    const answer = password("Key:");
    Deno.addSignalListener("SIGUSR2", flood);
    report(Deno.pid);
    report(await answer);
    flood();
    // It ends in the middle of a wait.
    readKey();
    setTimeout(() => Deno.exit(0));
  }, { flags: "" });
  tty.shell(`${asStranger(tty, command)}; echo $?; head -n1`);
  const pid = Number(await tty.line());
  await tty.sees("Key:");
  Deno.kill(pid, "SIGUSR2");
  await tty.until(() => {
    const flood = tty.output.indexOf("x".repeat(100_000));
    return flood >= 0 && tty.output.includes("Key:", flood);
  });
  tty.type("a\r");
  await tty.reports("a");
  await tty.reports(0);
  const info = Deno.readTextFileSync(`/proc/${tty.child.pid}/fdinfo/0`);
  const O_NONBLOCK = 0o4000;
  assertEquals(parseInt(/flags:\s*(\d+)/.exec(info)[1], 8) & O_NONBLOCK, 0);
  tty.type("next\r");
  assertEquals(await tty.line(), "next");
});

strangersTest("a prompt works after Ctrl-D in a task", async () => {
  await using tty = new Tty();
  const command = commandOf(async ({ password, task }, report) => {
    await task("Working", () =>
      new Promise((resolve) => {
        Deno.addSignalListener("SIGUSR2", () => setTimeout(resolve, 20));
        report(Deno.pid);
      }));
    report(await password("Key:"));
  }, { flags: "" });
  tty.shell(asStranger(tty, command));
  const pid = Number(await tty.line());
  tty.type("\x04");
  Deno.kill(pid, "SIGUSR2");
  await tty.sees("Key:");
  tty.type("a\r");
  await tty.reports("a");
});

const ASK = async ({ password }, report) =>
  report(await password("Key:").catch(String));

onBothBackends("a terminal that is open only for reading", async () => {
  const command = commandOf(async ({ password, readKey }, report) => {
    report(await password("Key:").catch(String));
    report(await password("Key:", { plain: true }).catch(String));
    report((await readKey()).name);
  });
  await using tty = new Tty().shell(`${command} </dev/tty 2>&1`);
  tty.type(backend === "posix" ? "a\ra\rk" : "k");
  for (const answer of [await tty.line(), await tty.line()]) {
    if (backend === "posix") assertEquals(answer, '"a"');
    else {assert(
        /^"NotATerminalError: .*reading.*--allow-ffi/.test(answer),
        answer,
      );}
  }
  await tty.reports("k");
  assertEquals(await tty.exit(), 0);
  tty.assertRestored();
});

onBothBackends("a terminal that is open only for writing", async () => {
  await using tty = new Tty().shell(`echo x | ${commandOf(ASK)} 2>/dev/tty`);
  await tty.sees("Key:");
  tty.type("a\r");
  if (backend === "posix") await tty.reports("a");
  else {
    const answer = await tty.line();
    assert(/^"NotATerminalError: .*writing.*--allow-ffi/.test(answer), answer);
  }
  assertEquals(await tty.exit(), 0);
  tty.assertRestored();
});

onBothBackends("keys come from stdout if stderr cannot be read", async () => {
  await using tty = new Tty().shell(
    `echo x | ${commandOf(ASK)} >&2 2>/dev/tty`,
  );
  await tty.sees("Key:");
  tty.type("hunter2\r");
  await tty.shows(["✓ Key:", '"hunter2"']);
  assertEquals(await tty.exit(), 0);
  tty.assertRestored();
});

strangersTest("a prompt shows with stdout and stderr redirected", async () => {
  await using tty = new Tty();
  tty.shell(asStranger(tty, `${commandOf(ASK, { flags: "" })} 2>&1`));
  await tty.sees("Key:");
  tty.type("a\r");
  await tty.reports("a");
});

onBothBackends("a pending read of stdin does not freeze a prompt", async () => {
  await using tty = new Tty().run(async ({ password }, report) => {
    Deno.stdin.read(new Uint8Array(1)).then(report);
    const signal = AbortSignal.timeout(50);
    report(await password("One:", { signal }).catch((error) => error.name));
    report(await password("Two:"));
  });
  await tty.reports("TimeoutError");
  await tty.sees("Two:");
  assert(tty.has("-echo"));
  // The read cannot be withdrawn, and takes a key.
  tty.type("x");
  await tty.reports(1);
  tty.type("a\r");
  await tty.reports("a");
  assertEquals(await tty.exit(), 0);
  tty.assertRestored();
});

// Linux has no such fault. This shows only that the remedy for macOS is sound here.
Deno.test("as on macOS, each prompt listens anew and leaves nothing open", async () => {
  await using tty = new Tty();
  tty.type("half");
  await tty.sees("half");
  tty.run(async ({ password }, report) => {
    const build = { ...Deno.build, os: "darwin" };
    Object.defineProperty(Deno, "build", { value: build });
    const module = process.getBuiltinModule("node:tty");
    const { ReadStream } = module;
    let opened = 0;
    module.ReadStream = function (...args) {
      opened++;
      return new ReadStream(...args);
    };
    const count = () =>
      Array.from({ length: 99 }, (_, fd) => fd).filter(module.isatty).length;
    report(await password("One:", { discardTypeahead: true }));
    const before = [opened, count()];
    const answer = password("Two:");
    report([opened - before[0], count() - before[1]]);
    report(await answer);
  }, { flags: "" });
  await tty.sees("One:");
  tty.type("secret\r");
  await tty.reports("secret");
  await tty.reports([1, 0]);
  tty.type("secret\r");
  await tty.reports("secret");
  assertEquals(await tty.exit(), 0);
  assert(!tty.output.includes("secret"));
  tty.assertRestored();
});

/** Answers prompts, and between them does nothing else until a file is made. */
function withWorkBetween(tty) {
  const gate = scratch();
  tty.run(async ({ readLine }, report, gate) => {
    report(await readLine("1>"));
    while (true) {
      try {
        Deno.statSync(gate);
        break;
      } catch { /* Still at work. */ }
    }
    for (const prompt of ["2>", "3>"]) {
      report(await readLine(prompt, { escapeTimeout: 20_000 }));
    }
  }, { flags: "--allow-ffi --allow-read", argument: gate });
  return () => Deno.writeTextFileSync(gate, "");
}

onBothBackends("an Enter between two prompts is not half a CR LF", async () => {
  const cases = [["a\r", "\rc\r", ["", "c"]], ["a\r\n", "b\rc\r", ["b", "c"]]];
  // Only a back end that can count what is queued knows where a burst ended.
  if (backend === "posix") cases.push(["a\rb\r", "\r", ["b", ""]]);
  for (const [burst, later, answers] of cases) {
    await using tty = new Tty();
    const endWork = withWorkBetween(tty);
    await tty.sees("1>");
    tty.type(burst);
    await tty.reports("a");
    const echoed = tty.output.length;
    tty.type(later);
    await tty.until(() => tty.output.length > echoed);
    endWork();
    for (const answer of answers) await tty.reports(answer);
  }
});

onBothBackends(
  "CR LF is one Enter while the event loop never sleeps",
  async () => {
    await using tty = new Tty().run(async ({ readLine }, report) => {
      setImmediate(function work() {
        for (const end = performance.now() + 3; performance.now() < end;);
        setImmediate(work);
      });
      for (const prompt of ["1>", "2>"]) {
        report(await readLine(prompt, { escapeTimeout: 20_000 }));
      }
      Deno.exit();
    });
    await tty.sees("1>");
    tty.type("a\r\n");
    await tty.reports("a");
    await tty.sees("2>");
    tty.type("b\r");
    await tty.reports("b");
  },
);

onBothBackends(
  "a callback may be the first to use a global, within a burst",
  async () => {
    // Deno loads each of these on demand, and runs all waiting microtasks as it does.
    for (const name of ["setTimeout", "fetch", "WebSocket"]) {
      await using tty = new Tty().run(async ({ readLine }, report, name) => {
        const complete = async () => {
          await globalThis[name];
          return ["list"];
        };
        report(await readLine(">", { complete }));
      }, { argument: name });
      await tty.sees(">");
      tty.type("l\t\r");
      await tty.reports("list");
    }
  },
);
