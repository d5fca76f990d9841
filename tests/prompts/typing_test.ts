// Typing at a live menu: Space in a filter, jumps, and editing the query.

import { assertEquals } from "@std/assert";
import { form, multiSelect, select, text } from "../../mod.ts";
import { TestTerminal } from "../../testing.ts";
import { checkAnswers, checkScreen } from "../support/asking.ts";
import { keys, paste } from "../support/editing.ts";
import { Tty } from "../support/tty.ts";

Deno.test("Space is text only while there is another word to type", async () => {
  const choices = [
    "react",
    "react-dom",
    "America/Los_Angeles",
    "Los Gatos",
    "Paris",
  ];
  await checkAnswers(() => multiSelect("", choices, { filter: true }), [
    ["react <cr>", ["react"]],
    ["rea <cr>", ["react"]],
    ["rea  par <cr>", ["react", "Paris"]],
    ["rea d <cr>", ["react-dom"]],
    ["rea d<cr>", ["react-dom"]],
    ["los angeles paris <cr>", ["America/Los_Angeles", "Paris"]],
    ["los\u3000angeles\u3000<cr>", ["America/Los_Angeles"]],
    ["rea<down> <up> <cr>", ["react", "react-dom"]],
    ["rea <bs><cr>", ["react"]],
    ["zz<cr><C-u>par<cr>", ["Paris"]],
    ["los par <cr><C-u>par <cr>", ["Paris"]],
  ]);
});

Deno.test("the footer names Space only while it would toggle", async () => {
  using tty = new TestTerminal();
  multiSelect("", ["New York", "Oslo"], { filter: true });
  for (
    const [typed, toggles] of [["", true], ["new", false], [" ", true], [
      "y",
      true,
    ]]
  ) {
    tty.type(typed);
    assertEquals((await tty.screen()).at(-1).includes("space"), toggles);
  }
});

Deno.test("Space also ticks where the query ends the label, and Tab always", async () => {
  const choices = ["@acme/react", "@acme/react-dom", "@acme/vue", "json_ld"];
  for (const filter of [true, "fuzzy"]) {
    await checkAnswers(() => multiSelect("", choices, { filter }), [
      ["react vue <cr>", ["@acme/react", "@acme/vue"]],
      ["acme vue <cr>", ["@acme/vue"]],
      ["json<tab>dom<tab><cr>", ["@acme/react-dom", "json_ld"]],
      ["zz<tab><C-u><tab> <cr>", ["@acme/react-dom"]],
    ]);
  }
  using tty = new TestTerminal();
  multiSelect("", choices, { filter: true });
  tty.type("json");
  await tty.waitFor("tab toggle");
});

Deno.test("Esc clears a query and keeps the ticks, and the next Esc cancels", async () => {
  await checkAnswers(() => multiSelect("", ["a", "b"], { filter: true }), [
    ["b <esc> <cr>", ["a", "b"]],
    ["b<esc><esc>", null],
  ]);
  await checkAnswers(() => select("", (query) => [`${query}!`]), [[
    "b<esc><cr>",
    "!",
  ], ["<esc>", null]]);
  using tty = new TestTerminal();
  form().step("p", (ask) => text("P", ask)).step(
    "q",
    (ask) => select("Q", ["a"], { ...ask, filter: true }),
  ).run();
  await checkScreen(tty, "<cr>z", ["✓ P", "? Q z", "  No match · esc clear"]);
  await checkScreen(tty, "<esc><esc>", ["? P"]);
});

Deno.test("the Esc that clears a query on the way back keeps the choice", async () => {
  const names = ["ann", "bob", "bobby"];
  const having = (query) => names.filter((name) => name.includes(query));
  for (const search of [having, (query) => query ? having(query) : ["eve"]]) {
    const asked = async () =>
      (await form()
        .step("a", (ask) => text("A", ask))
        .step("who", (ask) => select("Who", search, ask))
        .step("z", (ask) => text("Z", ask))
        .run()).who;
    await checkAnswers(asked, [
      ["<cr>bobb<cr><esc><esc><esc><cr><cr><cr>", "bobby"],
    ]);
  }
  await checkAnswers(() => select("", names, { filter: true }), [
    ["bo<down><esc><cr>", "bobby"],
    ["bo<down><esc>b<cr>", "bob"],
  ]);
});

Deno.test("a move after that Esc is the choice that a form comes back to", () => {
  const names = ["ann", "bob", "bobby"];
  const steps = form()
    .step("a", (ask) => text("A", ask))
    .step("who", (ask) => select("Who", names, { filter: true, ...ask }));
  return checkAnswers(async () => (await steps.run()).who, [
    ["<cr>bo<down><esc><up><up><esc><cr><cr>", "ann"],
  ]);
});

Deno.test("a Space that Enter would take for a tick shows as half of one", async () => {
  using tty = new TestTerminal();
  multiSelect("M", ["New York", "Oslo"], { filter: true });
  tty.type("new ");
  assertEquals((await tty.screen())[1].includes("[-] New York"), true);
  tty.type("y");
  assertEquals((await tty.screen())[1].includes("[ ] New York"), true);
});

const PLACES = ["staging", "preview", "production", "prod eu", {
  label: "Delete",
  value: "delete",
  key: "d",
}];

Deno.test("with no filter, typing jumps to a label", async () => {
  await checkAnswers(() => select("", PLACES), [
    ["production<cr>", "production"],
    ["PR<cr>", "preview"],
    ["prod e<cr>", "prod eu"],
    [`${paste("production\r")}<cr>`, "production"],
    ["pro<down>j<cr>", "delete"],
    ["jj<cr>", "production"],
    ["sd", "delete"],
    ["prx<cr><bs>o<cr>", "production"],
    ["x<cr><C-u>p<cr>", "preview"],
  ]);
  await checkAnswers(() => multiSelect("", PLACES), [
    ["stag prod eu <cr>", ["staging", "prod eu"]],
    ["prod <cr>", ["production"]],
    ["x <cr><C-u>s <cr>", ["staging"]],
    ["a<cr>", ["staging", "preview", "production", "prod eu", "delete"]],
  ]);
  using tty = new TestTerminal();
  select("Q", ["a"]);
  await checkScreen(tty, "x<cr>", ["? Q x", "❯ a", "  No match"]);
});

Deno.test("j, k and a are taken back when they turn out to begin a label", async () => {
  const choices = ["lint", "api", "auth", "java", "kotlin"];
  await checkAnswers(() => select("", choices), [
    ["java<cr>", "java"],
    ["kotlin<cr>", "kotlin"],
    ["jl<cr>", "lint"],
  ]);
  await checkAnswers(() => multiSelect("", choices), [
    ["auth java <cr>", ["auth", "java"]],
    ["a<down>l <cr>", ["api", "auth", "java", "kotlin"]],
  ]);
});

Deno.test("a query that is typed and erased gives one answer at any speed", async () => {
  for (const isSlow of [false, true]) {
    using tty = new TestTerminal();
    const answer = select("", ["a", "b", "c"], { filter: true, initial: "c" });
    for (const key of ["x", "<bs>", "<cr>"]) {
      if (isSlow) await tty.screen();
      tty.type(keys(key));
    }
    assertEquals(await answer, "c");
  }
});

Deno.test("the query is edited like any line", () =>
  checkAnswers(() => select("", (query) => [query]), [
    ["ac<left>b<cr>", "abc"],
    ["one two\x1b[127;5u<cr>", "one "],
    ["one two<M-b><C-k><C-a><C-y><cr>", "twoone "],
    ["ab<left><C-d><C-o><C-r>c<cr>", "ac"],
    ["a<C-x><C-u>b<cr>", "b"],
  ]));

Deno.test("the cursor is on the current choice, or in the query", async () => {
  await using tty = new Tty();
  const { terminal } = tty;
  select("Q", ["a", "b", "c"], { terminal });
  tty.type("j");
  await tty.until(() =>
    assertEquals([tty.lines[2], tty.cursor], ["❯ b", [2, 0]])
  );
  select("R", ["abc"], { terminal, filter: true });
  tty.type(keys("<cr>ab<left>"));
  await tty.until(() =>
    assertEquals([tty.lines[1], tty.cursor], ["? R ab", [1, 5]])
  );
});

Deno.test("a menu comes back as it was left, within today's choices", async () => {
  const perks = (plan) =>
    ["core", "sso", "logs"].map((label) => ({
      label,
      value: { label },
      disabled: label === "core" || label === "sso" && plan === "free",
    }));
  const steps = form()
    .step("plan", (ask) => select("Plan", ["team", "free"], ask))
    .step(
      "perks",
      (ask, { plan }) =>
        multiSelect("Perks", perks(plan), {
          initial: [{ label: "core" }],
          ...ask,
        }),
    )
    .step(
      "user",
      (ask) =>
        select(
          "User",
          (query) => Promise.resolve(query ? ["zed", "zoe"] : ["ann"]),
          ask,
        ),
    )
    .step("end", (ask) => text("End", ask));
  await checkAnswers(async () => {
    const { perks, user } = await steps.run();
    return [...perks.map(({ label }) => label), user].join();
  }, [
    ["<cr> <cr><esc><esc>j<cr><cr><cr><cr>", "core,ann"],
    ["<cr> <esc>j<cr><esc>k<cr><cr><cr><cr>", "core,sso,ann"],
    ["<cr><cr>z<down><cr><esc><cr><cr>", "core,zoe"],
    ["<cr><cr>z<esc><esc><cr><cr><cr>", "core,ann"],
  ]);
});
