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
