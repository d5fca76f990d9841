import { text } from "../../mod.ts";
import { TestTerminal } from "../../testing.ts";
import { checkAnswers, checkScreen } from "../support/asking.ts";
import { fileWith } from "../support/witnesses.ts";

Deno.test("text takes the editor's options", async () => {
  const cases = [
    [{ mode: "vi" }, "abc<esc>x<esc><cr>", "ab"],
    [{ inputrc: fileWith("set editing-mode vi\n") }, "abc<esc>0x<cr>", "bc"],
    [{ suggest: true, history: ["older"] }, "o<right><cr>", "older"],
    [{ bindings: { escape: "kill-whole-line" } }, "a<esc>b<cr>", "b"],
    [{ bindings: { tab: (line) => line.insert("!") } }, "<tab><cr>", "!"],
  ];
  for (const plain of [false, true]) {
    for (const [options, typed, expected] of cases) {
      if (plain && options.suggest) continue;
      await checkAnswers(() => text("", { ...options, plain }), [[
        typed,
        expected,
      ]]);
    }
  }
  using tty = new TestTerminal();
  text("Q", { placeholder: "a name", hint: ({ length }) => ` ${length}/9` });
  await checkScreen(tty, "", ["? Q a name 0/9"]);
  await checkScreen(tty, "ab", ["? Q ab 2/9"]);
  await checkScreen(tty, "<cr>", ["✓ Q ab"]);
});
