import { assertEquals } from "@std/assert";
import { confirm, form, text } from "../../mod.ts";
import { TestTerminal } from "../../testing.ts";
import { checkAnswers, checkScreen } from "../support/asking.ts";
import { onBothBackends, Tty } from "../support/tty.ts";

const WAYS = ["key", "enter"].flatMap((submit) =>
  [false, true].map((plain) => ({ submit, plain }))
);

Deno.test("an arrow or Tab gives the other answer, or no if there is no default", async () => {
  for (const way of WAYS) {
    for (
      const [given, other] of [[true, false], [false, true], [undefined, false]]
    ) {
      await checkAnswers(() => confirm("Q", { ...way, default: given }), [
        ...["left", "right", "up", "down", "tab", "btab"]
          .map((key) => [`<${key}><cr>`, other]),
        ["<tab><right><cr>", !other],
        ["<tab>y<cr>", true],
        ["<tab>n<cr>", false],
      ]);
    }
  }
});

Deno.test("the row shows what Enter will take, and Backspace withdraws it", async () => {
  for (const way of WAYS) {
    using tty = new TestTerminal();
    const answer = confirm("Q", { ...way, default: true });
    await tty.waitFor("Q");
    await checkScreen(tty, "<right>", ["? Q (Y/n) no"]);
    await checkScreen(tty, "<right>", ["? Q (Y/n) yes"]);
    await checkScreen(tty, "<right><bs>", ["? Q (Y/n)"]);
    tty.press("enter");
    assertEquals(await answer, true);
  }
});

Deno.test("in typed text the arrows move, and after a wrong key they still toggle", async () => {
  await checkAnswers(() => confirm("Q", { submit: "enter" }), [
    ["ys<left>e<cr>", true],
  ]);
  await checkAnswers(() => confirm("Q", { default: true }), [
    ["x<tab><cr>", false],
    ["<tab>x<cr><cr>", false],
  ]);
});

Deno.test("a form that goes back keeps an answer that was toggled", async () => {
  for (const way of WAYS) {
    await checkAnswers(
      () =>
        form()
          .step("a", (ask) => confirm("Q", { ...ask, ...way, default: true }))
          .step("b", (ask) => text("", ask))
          .run(),
      [["<tab><cr><esc><cr><cr>", { a: false, b: "" }]],
    );
  }
});

onBothBackends(
  "an arrow and Enter at a spinner answer no confirm",
  async () => {
    for (const submit of ["key", "enter"]) {
      await using tty = new Tty().run(async (ttykit, report, submit) => {
        await ttykit.task(
          "Work",
          () => new Promise((end) => setTimeout(end, 600)),
        );
        report(await ttykit.confirm("Delete?", { default: false, submit }));
      }, { argument: submit });
      await tty.sees("Work");
      tty.type("\x1b[B\r");
      await tty.sees("Delete? (y/N)");
      tty.type("\r");
      await tty.reports(false);
    }
  },
);
