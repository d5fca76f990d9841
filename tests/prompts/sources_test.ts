// Choices that are not an array.

import { assertEquals } from "@std/assert";
import { form, multiSelect, select, text } from "../../mod.ts";
import { TestTerminal } from "../../testing.ts";
import { checkAnswers } from "../support/asking.ts";

const TEAMS = { red: ["ann", "bob", "zoe"], blue: ["bob", "cy", "zed"] };
const members = (team) => (query) =>
  Promise.resolve(
    TEAMS[team].filter((name) => query && name.startsWith(query))
      .map((name) => ({ label: name, value: { name } })),
  );
const namesOf = (people) => people.map(({ name }) => name).join();

Deno.test("a multiSelect keeps its ticks across searches", async () => {
  const ask = (options) => async () =>
    namesOf(await multiSelect("", members("red"), options));
  await checkAnswers(ask(), [
    ["z a <cr>", "zoe,ann"],
    ["z a zo <cr>", "ann"],
  ]);
  await checkAnswers(ask({ initial: [{ name: "bob" }] }), [
    ["<cr>", "bob"],
    ["a b <cr>", "ann"],
  ]);
  await checkAnswers(ask({ max: 1 }), [["z a <cr>", "zoe"]]);
  await checkAnswers(ask({ plain: true }), [[
    "z<cr>1,<cr>a<cr>1<cr>",
    "zoe,ann",
  ]]);
  for (const answer of ["zoe, ann", "zoe ann", ["zoe", "ann"]]) {
    assertEquals(await ask({ answer })(), "zoe,ann");
  }
  using tty = new TestTerminal();
  multiSelect("", members("red"));
  tty.type("z a");
  await tty.waitFor("1 selected");
});

Deno.test("after going back, a tick counts only if the function still finds it", () =>
  checkAnswers(
    async () =>
      namesOf(
        (await form()
          .step("team", (ask) => select("Team", ["red", "blue"], ask))
          .step(
            "who",
            (ask, { team }) => multiSelect("Who", members(team), ask),
          )
          .step("end", (ask) => text("End", ask))
          .run()).who,
      ),
    [
      ["<cr>z b a <cr><esc><cr><cr>", "zoe,bob,ann"],
      ["<cr>z b a <cr><esc><esc>j<cr><cr><cr>", "bob"],
    ],
  ));
