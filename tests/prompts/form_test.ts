import { assert } from "@std/assert";
import {
  confirm,
  form,
  multiSelect,
  number,
  password,
  select,
  text,
} from "../../mod.ts";
import { TestTerminal } from "../../testing.ts";
import { checkAnswers, checkScreen } from "../support/asking.ts";
import { commandOf, onBothBackends, Tty } from "../support/tty.ts";

const seenInitials = [];
const SETUP = form()
  .step("name", (ask) => text("Name", { ...ask, initial: "a" }))
  .step(
    "kind",
    (ask, { name }) => select("Kind", [`${name}1`, `${name}2`], ask),
  )
  .step(
    "port",
    (ask, { kind }) => kind.endsWith("2") ? number("Port", ask) : undefined,
  )
  .step(
    "key",
    (
      ask,
    ) => (seenInitials.push(ask.initial),
      password("Key", { ...ask, mask: "*" })),
  )
  .step("tags", (ask) => multiSelect("Tags", ["x", "y"], ask))
  .step("sure", (ask) => confirm("Sure?", ask));

Deno.test("steps depend on earlier ones, and Esc goes back with answers kept", async () => {
  const all = { name: "a", kind: "a1", key: "k", tags: [], sure: true };
  await checkAnswers(() => SETUP.run(), [
    ["<cr><cr>k<cr><cr>y", all],
    ["<cr>j<cr>8<cr><esc><cr>k<cr><cr>y", { ...all, kind: "a2", port: 8 }],
    ["<cr>j<cr><esc>k<cr>k<cr><cr>y", all],
    ["b<cr>j<cr><esc><esc>c<cr><cr>k<cr><cr>y", {
      ...all,
      name: "abc",
      kind: "abc1",
    }],
    ["<cr><cr>old<cr> <cr><esc><esc>k<cr><cr>y", { ...all, tags: ["x"] }],
    ["<cr><esc><esc>", null],
    ["<cr><cr><C-d>", null],
  ]);
  assert(seenInitials.every((initial) => initial === undefined));
});

Deno.test("going back passes over known answers", () =>
  checkAnswers(
    () =>
      SETUP.run({
        answers: { kind: "A1", tags: ["y"], sure: false, port: undefined },
      }),
    [
      ["<cr><esc><cr>k<cr>", {
        name: "a",
        kind: "a1",
        key: "k",
        tags: ["y"],
        sure: false,
      }],
    ],
  ));

Deno.test("going back removes the abandoned rows, and no others", async () => {
  using tty = new TestTerminal({ columns: 16 });
  tty.terminal.write("above\n");
  SETUP.run();
  const name = ["above", "✓ Name a-long-na", "me"];
  await checkScreen(tty, "-long-name<cr><cr>k", [
    ...name,
    "✓ Kind a-long-n…",
    "? Key *",
    "  esc back",
  ]);
  await checkScreen(tty, "<esc><esc>", ["above", "? Name a-long-na", "me"]);
  await checkScreen(tty, "<esc>", ["above", "✗ Name a-long-na", "me"]);
});

onBothBackends("what a step has printed is never erased", async () => {
  const command = commandOf(({ form, text }) =>
    form()
      .step("a", (ask) => text("One", ask))
      .step("b", (ask) => (console.log("note"), text("Two", ask)))
      .run()
  );
  await using tty = new Tty().shell(`exec ${command} >&0`);
  await tty.sees("One");
  tty.type("a\r");
  await tty.sees("Two");
  tty.type("\x1b");
  await tty.shows(["✓ One a", "note", "? One a"]);
});

Deno.test("a step that makes something of null still ends the form", () =>
  checkAnswers(
    () =>
      form().step("a", async (ask) => (await text("A", ask))?.trim()).step(
        "b",
        () => 1,
      ).run(),
    [[" x<cr>", { a: "x", b: 1 }], ["<C-d>", null], ["<esc>", null]],
  ));
