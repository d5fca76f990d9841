import { assert, assertEquals } from "@std/assert";
import { multiSelect, select } from "../../mod.ts";
import { Matcher } from "../../lib/prompts/menu/filter/matcher.ts";
import { TestTerminal } from "../../testing.ts";
import { checkAnswers, checkScreen } from "../support/asking.ts";
import { Tty } from "../support/tty.ts";
import { randomFrom } from "../support/random_form.ts";

async function ranked(choices, filter, query) {
  using tty = new TestTerminal();
  select("", choices, { filter });
  tty.type(query);
  return (await tty.screen()).slice(1, -1).map((row) => row.slice(2));
}

const BRANCHES = [
  "domain",
  "fix/main-menu",
  "main-old",
  "Main",
  "feature/login-page",
  "flip",
  "v1.2",
];

Deno.test("a filter ranks the exact, then prefixes, then the starts of words", async () => {
  const cases = [
    [true, "main", ["Main", "main-old", "fix/main-menu", "domain"]],
    [true, "menu fix", ["fix/main-menu"]],
    [true, "main_old", ["main-old"]],
    [true, ".", ["v1.2"]],
    [true, "flp", []],
    ["fuzzy", "flp", ["feature/login-page", "flip"]],
    ["fuzzy", "main", ["Main", "main-old", "fix/main-menu", "domain"]],
    [(query, { label }) => label.includes(query) && label.length, "main", [
      "fix/main-menu",
      "main-old",
      "domain",
    ]],
  ];
  for (const [filter, query, expected] of cases) {
    assertEquals([query, await ranked(BRANCHES, filter, query)], [
      query,
      expected,
    ]);
  }
});

Deno.test("a fuzzy filter puts first what people mean", async () => {
  const cases = [
    ["tmux", "bin/tmux", "bin/fzf-tmux", "tmux/notes.txt", "bin/tmuxinator"],
    ["hk", "Asia/Hong_Kong", "Asia/Bishkek"],
    ["gub", "getUserById", "grub"],
    ["hs", "HTTPServer", "https"],
    ["webp", "webpack", "web-push"],
    ["menu/view", "lib/menu/view.ts", "lib/menu_view.ts"],
    ["view", "a/b/c/view.ts", "view/a.ts", "viewer.ts"],
    ["view", "b/view.ts", "a/a/view.ts"],
    ["a b", "a b c", "b a c"],
    ["A", "A", "a"],
  ];
  for (const [query, meant, ...others] of cases) {
    const [first] = await ranked([...others, meant], "fuzzy", query);
    assertEquals([query, first], [query, meant]);
  }
});

Deno.test("the start of a name and its extension find a file", async () => {
  const cases = [
    // More letters in the name win over more in the extension.
    ["sysh", "src/system.h", "tests/df/sync.sh"],
    ["lsh", "src/ls.h", "tests/cp/link.sh"],
    ["mats", "boot/material.s", "lib/main.ts"],
    // The name's other words do not put its extension further off.
    ["colsh", "ls/color-clear-to-eol.sh", "stty/stty-row-col.sh"],
    ["dects", "decoder_test.ts", "decoder/chords.ts"],
    ["repc", "report-writer.c", "replace"],
    // A whole name wins over the start of one, and a folder is no name.
    ["catc", "a/b/cat.c", "catx.c", "cat-x.c"],
    ["libc", "src/library-of-paths.c", "lib/x/a.c"],
  ];
  for (const [query, meant, ...others] of cases) {
    const [first] = await ranked([...others, meant], "fuzzy", query);
    assertEquals([query, first], [query, meant]);
  }
});

Deno.test("with filter: true, ties keep the program's order", async () => {
  const order = [
    "user",
    "user_long_name",
    "users",
    "src/user.ts",
    "a/b/users.ts",
    "getUserName",
    "a user",
    "superuser",
  ];
  const given = [7, 5, 6, 4, 3, 1, 2, 0].map((index) => order[index]);
  assertEquals(await ranked(given, true, "user"), order);
});

Deno.test("the best match is first among more than can be read in full", async () => {
  const decoys = Array.from(
    { length: 30_000 },
    (_, i) => `s/h${i}/${["shake", "hook", "k_h"][i % 3]}`,
  );
  for (
    const [filter, query, meant] of [
      ["fuzzy", "hk", "somewhere/far/Hong_Kong"],
      ["fuzzy", "hook", "h1/hook"],
      [true, "s", "s"],
    ]
  ) {
    const menu = () => select("", [...decoys, meant], { filter });
    await checkAnswers(menu, [[`${query}<cr>`, meant]]);
    using tty = new TestTerminal();
    const answer = select("", ReadableStream.from([...decoys, meant]), {
      filter,
    });
    tty.type(query);
    await tty.waitFor(/\d\/\d+ ·/, { timeout: 30_000 });
    tty.press("home", "enter");
    assertEquals(await answer, meant);
  }
});

Deno.test("an extension is guessed as it is scored, in a long list", async () => {
  const cases = [
    ["st", "a/some_thing.ts", "a/s#.ts"],
    ["repc", "a/report-writer.c", "a/replace#"],
  ];
  for (const [query, meant, decoy] of cases) {
    const decoys = Array.from(
      { length: 2000 },
      (_, i) => decoy.replace("#", i),
    );
    const [first] = await ranked([...decoys, meant], "fuzzy", query);
    assertEquals([query, first], [query, meant]);
  }
});

Deno.test("a ranking does not depend on what was typed or ranked before", () => {
  const random = randomFrom(18);
  const text = (length) =>
    Array.from({ length }, () => "abcAé./ "[random(8)]).join("");
  const rows = Array.from(
    { length: 200 },
    (_, i) => ({ label: text(1 + i % 9), hint: text(i % 3) }),
  );
  for (const filter of [true, "fuzzy"]) {
    const arrived = [];
    const matcher = new Matcher(arrived, filter);
    let query = "";
    for (const row of rows) {
      arrived.push(row);
      query = query.slice(0, random(5)) + text(1);
      assertEquals(
        [query, matcher.rank(query).next()],
        [query, new Matcher(arrived, filter).rank(query).next()],
      );
    }
  }
});

Deno.test("a word in a hint matches, after every label", async () => {
  const choices = [
    { label: "Deploy", value: 1, hint: "needs a token" },
    { label: "Lint", value: 2, hint: "takes open keen eyes, no more" },
    "untokenised",
  ];
  for (const filter of [true, "fuzzy"]) {
    const labels = async (query) =>
      (await ranked(choices, filter, query)).map((row) => row.split(" ")[0]);
    assertEquals(await labels("token"), ["untokenised", "Deploy"]);
    assertEquals(await labels("dep token"), ["Deploy"]);
    await checkAnswers(() => multiSelect("", choices, { filter }), [
      ["needs a token <cr>", [1]],
    ]);
    await checkAnswers(() => select("", choices, { filter, plain: true }), [
      ["needs<cr>1<cr>", 1],
    ]);
  }
});

Deno.test("Arabic and Persian are found as people type them", async () => {
  const cases = [
    ["احمد", "أحمد"],
    ["اسلام", "إِسْلَام"],
    ["\u0643\u062a\u0627\u0628", "\u06a9\u062a\u0627\u0628"],
    ["\u0639\u0644\u06cc", "\u0639\u0644\u064a"],
    ["میروم", "می\u200cروم"],
    ["می روم", "می\u200cروم"],
    ["12", "۱۲"],
  ];
  for (const filter of [true, "fuzzy"]) {
    for (const [query, label] of cases) {
      await checkAnswers(() => select("", ["x", label], { filter }), [
        [`${query}<cr>`, label],
      ]);
    }
  }
});

Deno.test("a long row scrolls so that its match shows", async () => {
  const folders = "some/very/long/folder/".repeat(3);
  for (const filter of [true, "fuzzy"]) {
    using tty = new TestTerminal({ columns: 30 });
    select("", [
      "needle",
      `${folders}needle.ts`,
      `日本語${folders}a needle/${folders}`,
      `needle/${folders}`,
      { label: "Sew", value: 0, hint: `${folders}needle` },
      { label: folders.replaceAll("e", "a"), value: 1, hint: "needle" },
    ], { filter });
    tty.type("needle");
    assertEquals((await tty.screen()).slice(2, -1).sort(), [
      "  Sew  …ery/long/folder/needle",
      "  needle/some/very/long/folde…",
      "  soma/vary/lon…  needle",
      "  …/very/long/folder/needle.ts",
      "  …long/folder/a needle/some/…",
    ]);
  }
});

Deno.test("matches are set off, in a label or in the program's own colours", {
  ignore: Deno.noColor,
}, async () => {
  await using tty = new Tty();
  const choices = ["Große Straße", {
    label: "strasse",
    value: 1,
    display: "\x1b[31mst\x1b[0mrasse",
  }];
  select("Q", choices, { terminal: tty.terminal, filter: true });
  tty.type("trass");
  const underlined = (row) =>
    [...tty.lines[row]].filter((_, x) => tty.cell(row, x).isUnderline()).join(
      "",
    );
  await tty.until(() =>
    assertEquals([underlined(1), underlined(2)], ["traß", "trass"])
  );
  assertEquals([2, 3, 4].map((x) => tty.cell(2, x).getFgColor()), [1, 1, -1]);
});

Deno.test("headings cannot be chosen, and an equal initial is found", async () => {
  const choices = [
    { heading: "One" },
    { label: "a", value: { id: [1] } },
    { heading: "Two" },
    { label: "b", value: { id: [2] } },
  ];
  await checkAnswers(
    () => select("", choices, { initial: { id: [2] }, filter: true }),
    [
      ["<cr>", { id: [2] }],
      ["<up><cr>", { id: [1] }],
      ["two<cr><C-u><home><cr>", { id: [1] }],
    ],
  );
  await checkAnswers(() => multiSelect("", choices), [["<C-a><cr>", [{
    id: [1],
  }, { id: [2] }]]]);
});

Deno.test("in a filtered multiSelect, Space toggles only when the choice is plain", () =>
  checkAnswers(
    () => multiSelect("", ["New Delhi", "New York", "Oslo"], { filter: true }),
    [
      ["new york <cr>", ["New York"]],
      ["new york<cr>", ["New York"]],
      [" <cr>", ["New Delhi"]],
      ["new<down> <cr>", ["New York"]],
      ["os <C-u>del <cr>", ["New Delhi", "Oslo"]],
    ],
  ));

Deno.test("in a fuzzy multiSelect, weak matches do not keep Space from ticking", () => {
  const zones = Intl.supportedValuesOf("timeZone");
  return checkAnswers(() => multiSelect("", zones, { filter: "fuzzy" }), [
    ["rome oslo <cr>", ["Europe/Oslo", "Europe/Rome"]],
    ["tok syd <cr>", ["Asia/Tokyo", "Australia/Sydney"]],
    ["lon par <cr>", ["Europe/London", "Europe/Paris"]],
    ["hk ny <cr>", ["America/New_York", "Asia/Hong_Kong"]],
    ["los ang <cr>", ["America/Los_Angeles"]],
    ["pcfc fiji <cr>", ["Pacific/Fiji"]],
  ]);
});

Deno.test("the current label can be read whole in any window", async () => {
  const label = "a label of forty cells, 日本語 and more";
  for (const columns of [4, 9, 13, 25]) {
    using tty = new TestTerminal({ columns, rows: 20 });
    select("Q", [label, "b"]);
    const rows = await tty.screen();
    assert(
      rows.join("").replaceAll(" ", "").includes(label.replaceAll(" ", "")),
    );
  }
});

function source() {
  const calls = [];
  const ask = (query, { signal }) =>
    new Promise((resolve, reject) =>
      calls.push({ query, signal, resolve, reject })
    );
  return { calls, answer: select("Find", ask) };
}

Deno.test("choices from a function: loading, outdated, empty and failed", async () => {
  using tty = new TestTerminal();
  const { calls, answer } = source();
  await checkScreen(tty, "", ["? Find", "  Loading…"]);
  await checkScreen(tty, "a", ["? Find a", "  Loading…"]);
  // Now, since the menu's end aborts every search.
  assertEquals(calls.map(({ signal }) => signal.aborted), [true, false]);
  calls[0].resolve(["stale"]);
  await checkScreen(tty, "", ["? Find a", "  Loading…"]);
  calls[1].resolve([]);
  await checkScreen(tty, "", ["? Find a", "  No match"]);
  await checkScreen(tty, "<cr>b", ["? Find ab", "  Loading…"]);
  calls[2].reject(new Error("offline"));
  await checkScreen(tty, "", ["? Find ab", "  Could not load: offline"]);
  await checkScreen(tty, "<cr>", ["? Find ab", "  Loading…"]);
  tty.press("escape", "escape");
  assertEquals(await answer, null);
  assertEquals(calls.map(({ query, signal }) => [query, signal.aborted]), [
    ["", true],
    ["a", true],
    ["ab", true],
    ["ab", true],
    ["", true],
  ]);
});

Deno.test("Enter never picks from the list of an earlier query", async () => {
  using tty = new TestTerminal();
  const { calls, answer } = source();
  await tty.waitFor("Loading");
  calls[0].resolve(["old"]);
  await tty.waitFor("old");
  tty.press("a", "b", "c", "down", "enter");
  await tty.waitFor("Find abc");
  calls.at(-1).resolve(["new", "newer"]);
  assertEquals(await answer, "newer");
});
