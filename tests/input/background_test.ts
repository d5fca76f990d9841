import { onBothBackends, Tty } from "../support/tty.ts";

const DEVICE = "\x1b[?62c";

onBothBackends(
  "backgroundColor reads the reply, and only while it waits",
  async () => {
    const cases = [
      ["\x1b]11;rgb:ffff/ffff/dddd\x1b\\", [255, 255, 221, false]],
      ["a\x1b]11;rgb:1e/1E/2e\x07", [30, 30, 46, true]],
      ["\x1b]11;rgba:0/0/f/f\x07", [0, 0, 255, true]],
      ["\x1b]11;rgb:000/fff/000\x07", [0, 255, 0, false]],
      ["\x1b]11;?\x07", null],
      ["\x1b]10;rgb:0/0/0\x07", null],
    ];
    await using tty = new Tty({ answers: false }).run(
      async (ttykit, report, count) => {
        for (let round = 0; round <= count; round++) {
          const color = await ttykit.backgroundColor({
            timeout: round < count ? 20_000 : 0,
          });
          report(color && Object.values(color));
        }
        for await (const { sequence } of ttykit.events()) report(sequence);
      },
      { argument: cases.length },
    );
    for (const [index, [reply, expected]] of cases.entries()) {
      await tty.until(() => tty.output.split("]11;?").length > index + 1);
      tty.type(reply + DEVICE);
      await tty.reports(expected);
    }
    await tty.reports(null);
    tty.type(cases[0][0]);
    for (const left of ["a", cases.at(-1)[0], cases[0][0]]) {
      await tty.reports(
        left,
      );
    }
  },
);
