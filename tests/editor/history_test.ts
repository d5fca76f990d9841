import fc from "npm:fast-check@4.11.0";
import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { History, HistoryError } from "../../mod.ts";
import { lineFrom } from "../support/editing.ts";
import {
  bytesOf,
  commandOf,
  pause,
  runDetached,
  scratch,
  Tty,
} from "../support/tty.ts";

import { fileWith } from "../support/witnesses.ts";

const onError = (error) => {
  throw error;
};
const entriesOf = async (path, options = {}) =>
  (await History.open(path, { onError, ...options })).entries;
const modeOf = (path) => Deno.statSync(path).mode & 0o777;

const WRITER = async ({ History }, report, { path, name, count, limit }) => {
  const history = await History.open(path, { limit });
  for (let i = 0; i < count; i++) {
    await history.add(`${name} ${i}\n${"x".repeat(200)}`);
    report(i);
  }
};

Deno.test("format 1, which every later version must read", async () => {
  const content =
    'plain\nC:\\new\\\n\ttabbed é \n\x1e"one\\ntwo"\n\x1e"\\u001e\\"\\r"\n';
  const entries = ["plain", "C:\\new\\", "\ttabbed é ", "one\ntwo", '\x1e"\r'];
  assertEquals(await entriesOf(fileWith(content)), entries);
  const path = scratch();
  const history = await History.open(path);
  await Promise.all(entries.map((entry) => history.add(entry)));
  assertEquals(Deno.readTextFileSync(path), content);
});

Deno.test("any entry comes back as it was", async () => {
  const unit = fc.constantFrom(
    ...'a "\\\n\r\0\x1e\x1b\ufeff\u2028😀',
    "\ud800",
  );
  await fc.assert(
    fc.asyncProperty(fc.array(fc.string({ unit })), async (entries) => {
      const path = scratch();
      const history = await History.open(path, { onError });
      for (const entry of entries) await history.add(entry);
      assertEquals(await entriesOf(path), history.entries);
    }),
    { seed: 6 },
  );
});

Deno.test("an accepted line is saved at once, for its owner only", async () => {
  await using tty = new Tty();
  const path = `${scratch()}/state/history`;
  await lineFrom(tty, "a<M-cr>b", {
    history: await History.open(new URL(`file://${path}`)),
  });
  assertEquals([await entriesOf(path), modeOf(path)], [["a\nb"], 0o600]);
});

Deno.test("a prompt waits for a locked file, so that an exit after it loses no line", async () => {
  await using tty = new Tty();
  const path = fileWith("old\n");
  const history = await History.open(path, { onError });
  using other = Deno.openSync(path, { write: true });
  other.lockSync(true);
  const saved = lineFrom(tty, "new", { history })
    .then(() => Deno.readTextFileSync(path));
  await tty.sees("> new");
  await pause(300);
  other.unlockSync();
  assertEquals(await saved, "old\nnew\n");
});

Deno.test("a plain file opens however it was saved, and can be added to", async () => {
  const utf16 = new Uint8Array(
    Uint16Array.from("\ufeffls\r\ncd é\r\n", (c) => c.charCodeAt(0)).buffer,
  );
  for (
    const content of [
      "ls\ncd é",
      "\ufeffls\r\ncd é\r\n",
      "ls\rcd é\r",
      "\n\nls\n  \ncd é\n\0\0\0",
      'ls\ncd é\n\x1e"torn\\n',
      utf16,
    ]
  ) {
    const path = fileWith(content);
    const history = await History.open(path, { onError });
    assertEquals(history.entries, ["ls", "cd é"]);
    await history.add("new");
    assertEquals([await entriesOf(path), modeOf(path)], [
      ["ls", "cd é", "new"],
      0o600,
    ]);
  }
});

Deno.test("trimming keeps the newest entries, stray bytes and a symbolic link", async () => {
  const target = fileWith([...bytesOf("1\n2\n\n"), 0x63, 0xe9, 10]);
  const link = scratch();
  Deno.symlinkSync(target, link);
  const history = await History.open(link, { limit: 2, onError });
  assertEquals(history.entries, ["2", "cé"]);
  await history.add("x");
  assertEquals([...Deno.readFileSync(target)], [0x63, 0xe9, 10, 0x78, 10]);
  assertEquals([
    history.entries,
    modeOf(target),
    Deno.lstatSync(link).isSymlink,
  ], [["cé", "x"], 0o600, true]);
});

Deno.test("a grant for the one file is enough to keep it small", async () => {
  const path = scratch();
  const { stderr } = await runDetached(WRITER, "", {
    flags: `--allow-read=${path} --allow-write=${path}`,
    argument: { path, name: "a", count: 50, limit: 5 },
  });
  const numbers = (await entriesOf(path)).map((entry) =>
    parseInt(entry.slice(2))
  );
  assertEquals([stderr, numbers.slice(-5)], ["", [45, 46, 47, 48, 49]]);
  assert(numbers.length <= 11);
});

Deno.test("two processes lose nothing, even while they trim", async () => {
  const path = fileWith("old\n".repeat(400));
  await Promise.all(
    ["a", "b"].map((name) =>
      runDetached(WRITER, "", {
        flags: "-A",
        argument: { path, name, count: 200, limit: 400 },
      })
    ),
  );
  const entries = await entriesOf(path, { limit: 400 });
  for (const name of ["a", "b"]) {
    const numbers = entries.filter((entry) => entry[0] === name).map((entry) =>
      parseInt(entry.slice(2))
    );
    assertEquals(numbers, [...Array(200).keys()]);
  }
});

Deno.test("a writer killed at any moment leaves every saved entry", async () => {
  for (const delay of [0, 1, 2, 3, 5]) {
    const path = scratch();
    const argument = { path, name: "a", count: 1e9, limit: 5 };
    await using tty = new Tty().shell(
      `exec ${commandOf(WRITER, { flags: "-A", argument })}`,
    );
    let saved;
    while ((saved = Number(await tty.line())) < 10);
    await pause(delay);
    tty.child.kill("SIGKILL");
    await tty.exit();
    const numbers = (await entriesOf(path)).map((entry) =>
      parseInt(entry.slice(2))
    );
    assertEquals(numbers, numbers.map((_, i) => numbers[0] + i));
    assert(numbers.length >= 5 && numbers.at(-1) >= saved);
  }
});

Deno.test("a file that cannot be written is reported, and the line is kept", async () => {
  await using tty = new Tty();
  const errors = [];
  const history = await History.open("/dev/full", {
    onError: (error) => errors.push(error),
  });
  assertEquals(await lineFrom(tty, "kept", { history }), "kept");
  assertEquals([
    history.entries,
    errors.length,
    errors[0] instanceof HistoryError,
  ], [["kept"], 1, true]);

  const { stdout, stderr } = await runDetached(WRITER, "", {
    flags: "--allow-read",
    argument: { path: scratch(), name: "a", count: 2 },
  });
  assertEquals([stdout, stderr.trim().split("\n").length], ["0\n1\n", 1]);
  assertStringIncludes(stderr, "--allow-write");
});

Deno.test("a file written by the first release opens whole", async () => {
  const released = new URL("./released/history-format-1", import.meta.url);
  assertEquals(await entriesOf(released), [
    "plain",
    "C:\\new\\",
    "\ttabbed é ",
    "one\ntwo",
    '\x1e"\r',
    "日本 😀",
    "\ufeffmark",
    "lone \ud800",
  ]);
});

Deno.test("each line that is not UTF-8 reads as Windows-1252", async () => {
  const path = fileWith([0x4d, 0xfc, 0x80, 13, 10, ...bytesOf("Zoë\n")]);
  assertEquals(await entriesOf(path), ["Mü€", "Zoë"]);
});

Deno.test("a file that root trims or converts keeps its owner", {
  ignore: Deno.uid() !== 0,
}, async () => {
  for (const content of ["1\n2\n3\n", [0xff, 0xfe, 0x33, 0, 10, 0]]) {
    const path = fileWith(content);
    Deno.chownSync(path, 1234, 5678);
    await (await History.open(path, { limit: 2, onError })).add("4");
    const { uid, gid } = Deno.statSync(path);
    assertEquals([Deno.readTextFileSync(path), uid, gid], [
      "3\n4\n",
      1234,
      5678,
    ]);
  }
});

Deno.test("a stray byte does not garble the UTF-8 around it", async () => {
  const utf8 = (text) => new TextEncoder().encode(text);
  const path = fileWith([
    0xe9,
    ...utf8(" héllo 日本 "),
    0xe2,
    ...utf8(" 😀\n"),
  ]);
  assertEquals((await History.open(path)).entries, ["é héllo 日本 â 😀"]);
});
