import { assertEquals } from "@std/assert";
import { form, readLine, text } from "../../mod.ts";
import { TestTerminal } from "../../testing.ts";
import { checkAnswers, checkScreen } from "../support/asking.ts";
import { checkLines } from "../support/editing.ts";
import { pause, Tty } from "../support/tty.ts";
import { fileWith } from "../support/witnesses.ts";

const complete = () => ["ab", "ac", "ad"];
const history = ["old"];

Deno.test("Up and Down move in a list once Tab has, and Esc gives back what was typed", async () => {
  const inputrc = fileWith('"\\e[A": history-search-backward');
  const slow = () => pause(1).then(complete);
  for (
    const more of [{}, { mode: "vi" }, { plain: true }, { inputrc }, {
      complete: slow,
    }]
  ) {
    await checkLines({ complete, history, ...more }, [
      ["a<tab><tab><down>", "ac"],
      ["a<tab><tab><up>", "ad"],
      ["a<btab><up><tab>", "ad"],
      ["a<btab><esc>x", "ax"],
      ["a<tab><tab><down><tab><down>", "ab"],
      ["a<tab><tab><down><esc>x", "ax"],
      ["<tab><tab><tab><down><C-_>", "a"],
      ["a<tab><tab><C-u><up>", "old"],
    ]);
  }
  await checkLines({ complete, history }, [["a<tab><up>", "old"]]);
  await checkLines({ complete, mode: "vi" }, [
    ["a<tab><tab><esc><esc>ix", "xa"],
    ["a<tab><esc>ix", "xa"],
    ["a<tab><tab>\x1bx", "ax"],
  ]);
  await checkLines(
    { complete, bindings: { down: (line) => line.insert("!") } },
    [["a<tab><tab><down>", "ab!"]],
  );
});

Deno.test("in text of several lines, the list has the arrows first", () =>
  checkAnswers(() => text("", { complete, multiline: true }), [
    ["x<cr>a<tab><tab><up><C-d>", "x\nad"],
    ["x<cr>a<tab><tab><esc><up>!<down><C-d>", "x!\na"],
  ]));

Deno.test("in a form, Esc leaves the list before it goes back, and the help says so", async () => {
  using tty = new TestTerminal();
  const answers = form()
    .step("one", (ask) => text("One", ask))
    .step("two", (ask) => text("Two", { ...ask, complete }))
    .run();
  await checkScreen(tty, "1<cr>a<tab>", ["✓ One 1", "? Two a", "ab  ac  ad"]);
  await checkScreen(tty, "<tab><down>", [
    "✓ One 1",
    "? Two ac",
    "ab  ac  ad",
    "  ↑↓ move",
  ]);
  await checkScreen(tty, "<esc>", ["✓ One 1", "? Two a", "  esc back"]);
  tty.type("\r");
  assertEquals(await answers, { one: "1", two: "a" });
});

Deno.test("a description has the theme's grey, and is not faint as well", {
  ignore: Deno.noColor,
}, async () => {
  await using tty = new Tty();
  const line = readLine("> ", {
    terminal: tty.terminal,
    complete: () => [{ value: "a", description: "first" }, "b"],
  });
  tty.type("\t");
  await tty.sees("a  first");
  const cell = tty.cell(1, 3);
  assertEquals([cell.getFgColor(), cell.isDim()], [244, 0]);
  tty.type("\r");
  await tty.settle(line);
});

Deno.test("with a slow complete in a form, Esc stops the wait and then leaves the list", async () => {
  using tty = new TestTerminal();
  const requests = [];
  const slow = () => new Promise((resolve) => requests.push(resolve));
  const answers = form()
    .step("one", (ask) => text("One", ask))
    .step("two", (ask) => text("Two", { ...ask, complete: slow }))
    .run();
  tty.type("1\ra\t");
  await tty.waitFor("esc stop");
  tty.press("escape");
  await tty.waitFor("esc back");
  tty.type("\t");
  await tty.waitFor("esc stop");
  requests[1](complete());
  await tty.waitFor("ab  ac  ad");
  await checkScreen(tty, "<tab><up><esc>", [
    "✓ One 1",
    "? Two a",
    "  esc back",
  ]);
  tty.type("\r");
  assertEquals([await answers, requests.length], [{ one: "1", two: "a" }, 2]);
});
