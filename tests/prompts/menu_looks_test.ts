import { assertEquals } from "@std/assert";
import { select } from "../../mod.ts";
import { TestTerminal } from "../../testing.ts";
import { checkScreen } from "../support/asking.ts";
import { Tty } from "../support/tty.ts";

Deno.test("among displays, the current choice is reversed, with or without colours", async () => {
  for (const NO_COLOR of ["", "1"]) {
    await using tty = new Tty().run(({ select }) =>
      select("Q", [
        {
          label: "Vue",
          value: 1,
          display: "\x1b[32mVue\x1b[0m 3",
          hint: "hint",
        },
        { label: "Other", value: 2 },
      ]), { env: { NO_COLOR } });
    const reversed = () =>
      [[1, 2], [1, 6], [1, 9], [2, 2]].map((at) =>
        Boolean(tty.cell(...at).isInverse())
      );
    await tty.sees("❯ Vue");
    assertEquals(reversed(), [true, true, false, false]);
    tty.type("j");
    await tty.sees("❯ Other");
    assertEquals(reversed(), [false, false, false, true]);
  }
});

Deno.test("a page is half the window, and at least ten where they fit", async () => {
  const choices = Array.from({ length: 40 }, (_, at) => `item ${at}`);
  for (
    const [rows, pageSize, shown] of [
      [30, undefined, 15],
      [14, undefined, 10],
      [8, undefined, 6],
      [30, 3, 3],
    ]
  ) {
    using tty = new TestTerminal({ rows });
    select("Q", choices, { pageSize });
    await tty.waitFor("1/40");
    assertEquals((await tty.screen()).length, shown + 2);
  }
});

Deno.test("hints stand in a column or, with no room for that, only the current one shows", async () => {
  const long = "a label of thirty cells, all in";
  const choices = [{ label: "short", value: 1, hint: "the first hint" }, {
    label: long,
    value: 2,
    hint: "second",
  }];
  using tty = new TestTerminal({ columns: 60 });
  select("Q", choices);
  const help = "  ↑↓ move · enter choose";
  await checkScreen(tty, "", [
    "? Q",
    `❯ ${"short".padEnd(long.length)}  the first hint`,
    `  ${long}  second`,
    help,
  ]);
  tty.resize(45, 24);
  await tty.waitFor("❯ short  the first hint\n" + `  ${long}\n`);
  tty.type("j");
  await tty.waitFor(`  short\n❯ ${long}  second`);
});
