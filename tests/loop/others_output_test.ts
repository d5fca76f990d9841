// What the program writes appears above the live rows, whole and in order.

import { assert, assertEquals } from "@std/assert";
import { stilled } from "../support/tasks.ts";
import { commandOf, onBothBackends, Tty } from "../support/tty.ts";

/** Each way to write, as the source of a function from text to anything. */
const WRITERS = [
  "(text) => process.stdout.write(text)",
  "(text) => process.stderr.write(encode(text))",
  "(text) => Deno.stdout.writeSync(encode(text))",
  "(text) => Deno.stderr.writeSync(encode(text))",
  "(text) => Deno.stdout.write(encode(text))",
  "(text) => Deno.stderr.write(encode(text))",
];

/** Each host runs `work` while it shows, and then leaves a last row. */
const TASK = ["(work) => ttykit.task('Work', work)", "✓ Work"];
const MENU = [
  `async (work) => {
    const stop = new AbortController();
    const answer = ttykit.select("Pick", [..."abcdefghij"], { signal: stop.signal, ...options });
    await pause(100);
    await work();
    stop.abort();
    await answer.catch(() => {});
  }`,
  "✗ Pick",
];

/** Runs a script with stdout on the terminal. */
function run(script, size?, options = {}) {
  const main = `async (ttykit) => {
    const options = ${JSON.stringify(options)};
    const encode = (data) => typeof data === "string" ? new TextEncoder().encode(data) : Uint8Array.from(data);
    const pause = (ms = 1) => new Promise((resolve) => setTimeout(resolve, ms));
    const inTurn = async (write, pieces) => {
      for (const piece of pieces) await write(piece), await pause();
    };
    ${script}
  }`;
  return new Tty(size).shell(`exec ${commandOf(main)} >&0`);
}

onBothBackends(
  "a line that is written in pieces ends as one line",
  async () => {
    for (const [host, last] of [TASK, MENU]) {
      await using tty = run(`await (${host})(async () => {
      for (const write of [${WRITERS}]) {
        await inTurn(write, ["one ", "two ", "three\\n", "a\\n"]);
      }
    })`);
      assertEquals(await tty.exit(), 0);
      const lines = WRITERS.flatMap(() => ["one two three", "a"]);
      assertEquals(tty.history, [...lines, last]);
    }
  },
);

onBothBackends(
  "also when it wraps, scrolls, or fills a row exactly",
  async () => {
    const pieces = [
      ..."0123456789".repeat(5),
      "0123456789",
      " 日本",
      "語",
      "e",
    ];
    const line = [...pieces, "\u0301", ..." and so on".repeat(9)];
    for (const [host, last] of [TASK, MENU]) {
      await using tty = run(
        `await (${host})(() => inTurn(${WRITERS[0]}, ${JSON.stringify(line)}))`,
        { columns: 20, rows: 5 },
      );
      assertEquals(await tty.exit(), 0);
      assertEquals(tty.unwrapped, [line.join(""), last]);
    }
  },
);

onBothBackends("the line grows above the rows", async () => {
  await using tty = run(`await ttykit.task("Work", async () => {
    await inTurn(${WRITERS[0]}, ["one ", "two"]);
    await pause(60_000);
  })`);
  await tty.until(() =>
    assertEquals(stilled(tty.lines), ["one two", "* Work"])
  );
});

Deno.test("pieces may cut a character or a colour, and go back over the row", async () => {
  const pieces = [
    ...["\x1b[3", "1mred ", [0xe6, 0x97], [0xa5], "\nstill\x1b[0m plain\n"],
    ...["10%", "\r20", "%", "\x1b[2K\x1b[1G", "done", " -", "\b|", "\bok\n"],
  ];
  await using tty = run(
    `await ttykit.task("Work", () => inTurn(${WRITERS[2]}, ${
      JSON.stringify(pieces)
    }))`,
  );
  await tty.exit();
  assertEquals(tty.lines, ["red 日", "still plain", "done ok", "✓ Work"]);
  const colours = [[0, 0], [0, 4], [1, 0], [1, 6], [3, 2]]
    .map((at) => tty.cell(...at).getFgColor());
  assertEquals(colours, [1, 1, 1, -1, -1]);
});

onBothBackends("writes keep their order, results and errors", async () => {
  await using tty = run(`await ttykit.task("Work", async () => {
    const first = Deno.stdout.write(encode("a"));
    process.stdout.cork();
    process.stdout.write("d");
    process.stdout.write("65", "hex");
    const second = Deno.stderr.writeSync(encode("bc"));
    await pause();
    process.stdout.uncork();
    await pause();
    const third = await new Promise((resolve) => process.stdout.write("f", resolve));
    const errors = await Promise.all([
      Deno.stdout.write("text").catch(({ name }) => name),
      Promise.try(() => Deno.stdout.writeSync("text")).catch(({ name }) => name),
      Promise.try(() => process.stdout.write(1)).catch(({ code }) => code),
    ]);
    console.log("", [await first, second, third ?? "ok", ...errors].join(" "));
  })`);
  await tty.exit();
  assertEquals(tty.lines, [
    "abcdef 1 2 ok TypeError TypeError ERR_INVALID_ARG_TYPE",
    "✓ Work",
  ]);
});

onBothBackends(
  "a stream is heard however and whenever the program got it",
  async () => {
    const ways = [
      [`const write = process.stdout.write.bind(process.stdout);`, ""],
      [
        `const { stdout } = await import("node:" + "process");`,
        "const write = (text) => stdout.write(text);",
      ],
      [
        "",
        `const { default: own } = await import("node:" + "process"); const write = (text) => own.stdout.write(text);`,
      ],
    ];
    for (const [before, inside] of ways) {
      await using tty = run(`${before}
      await ttykit.task("Work", async () => {
        ${inside}
        await inTurn(write, ["one ", "two"]);
      })`);
      await tty.exit();
      assertEquals(tty.lines, ["one two", "✓ Work"]);
    }
  },
);

Deno.test("nothing of Node's is loaded for that, and every change is undone", async () => {
  await using tty = run(`
    const internals = Deno[Deno.internal];
    const state = () => [
      Object.getOwnPropertyDescriptor(globalThis, "process").get,
      Object.keys(Deno.stdout).length + Object.keys(Deno.stderr).length,
      "__nodeProcessBootstrapped" in internals,
    ];
    const before = state();
    await ttykit.task("Work", async () => {
      console.log("logged");
      // Long enough for the task to look for signals at its end.
      await new Promise((resolve) => setTimeout(resolve, 60));
    });
    console.log(state().map((each, at) => each === before[at]).join(), String(before[2]));
  `);
  await tty.exit();
  assertEquals(tty.lines, ["logged", "✓ Work", "true,true,true false"]);
});

onBothBackends(
  "nor is process.stdout made, where process is loaded",
  async () => {
    await using tty = run(`
    const { get } = Object.getOwnPropertyDescriptor(process, "stdout");
    let uses = 0;
    Object.defineProperty(process, "stdout", { get: () => (uses++, get()) });
    await ttykit.task("Work", () => console.log("logged"));
    console.log("uses: " + uses);
  `);
    await tty.exit();
    assertEquals(tty.lines.at(-1), "uses: 0");
  },
);

onBothBackends(
  "a plain prompt waits for the line to end, with no escape codes",
  async () => {
    await using tty = run(`
    const answer = ttykit.text("Name", { plain: true });
    await pause(100);
    await inTurn(${WRITERS[0]}, ["one ", "two\\n", "three"]);
    await answer;
  `);
    await tty.shows(["? Name", "one two", "? Name", "three"]);
    tty.type("x");
    await tty.shows(["? Name", "one two", "? Name", "three", "? Name x"]);
    assert(!tty.output.replace("\x1b[?2004h", "").includes("\x1b"));
  },
);

Deno.test("after a note, a resize or a wrap at a guessed width, the rest gets a new row", async () => {
  await using noted = run(`await ttykit.task("Work", async () => {
    await inTurn(${WRITERS[0]}, ["one"]);
    ttykit.note("Noted");
    await inTurn(${WRITERS[0]}, ["two"]);
  })`);
  await noted.exit();
  assertEquals(noted.lines, ["one", "• Noted", "two", "✓ Work"]);

  const long = "x".repeat(90);
  const script = (wait) =>
    `await ttykit.task("Work", async () => {
    await inTurn(${WRITERS[0]}, ["${long}"]);
    ${wait}
    await inTurn(${WRITERS[0]}, ["end"]);
  })`;
  await using guessed = run(script(""), { columns: 0, rows: 0 });
  guessed.screen.resize(130, 24);
  await using resized = run(
    script("while (Deno.consoleSize().columns === 80) await pause();"),
  );
  await resized.sees("Work");
  await resized.sees("xxx");
  resized.resize(130, 24);
  for (const tty of [guessed, resized]) {
    await tty.exit();
    assertEquals(tty.unwrapped, [long, "end", "✓ Work"]);
  }
});

onBothBackends(
  "with output processing off, nothing draws a staircase",
  async () => {
    await using tty = new Tty().configure("-opost");
    const command = commandOf(async ({ confirm, note, select, task }) => {
      note("one\ntwo", { title: "Note" });
      await task("Work", ({ log }) => {
        log("a\nb");
        throw new Error();
      }).catch(() => {});
      await confirm("Sure?");
      await select("Pick", ["x"]);
    });
    await tty.shell(`exec ${command} >&0`).sees("Sure?");
    tty.type("y");
    await tty.shows([
      ...["• Note", "│ one", "│ two", "✗ Work", "│ a", "│ b", "✓ Sure? yes"],
      ...["? Pick", "❯ x", "  ↑↓ move · enter choose"],
    ]);
  },
);

Deno.test("nor under raw(), even in whole lines", async () => {
  await using tty = run(`
    using _ = ttykit.Terminal.open().raw();
    ttykit.note("one\\ntwo");
    await ttykit.task("Lines", ({ log }) => log("a"), { plain: true });
    await ttykit.task("Work", async ({ log }) => log("a\\nb") && pause(60_000));
  `);
  const rows = [
    "• one",
    "  two",
    "Lines…",
    "  a",
    "✓ Lines",
    "* Work",
    "│ a",
    "│ b",
  ];
  await tty.until(() => assertEquals(stilled(tty.lines), rows));
});

Deno.test("nothing is lost or repeated where terminals dispute a width", async () => {
  for (const odd of ["👍🏽", "⚠️", "\t\t\t\t"]) {
    const pieces = ["a", odd, ..."bcdefghijklmnopqrstuvwxyz0123456789", "\n"];
    await using tty = run(
      `await (${TASK[0]})(() => inTurn(${WRITERS[0]}, ${
        JSON.stringify(pieces)
      }))`,
      { columns: 20 },
    );
    await tty.exit();
    assertEquals(
      tty.history.slice(0, -1).join("").replace(/\s/g, ""),
      pieces.join("").replace(/\s/g, ""),
    );
  }
});
