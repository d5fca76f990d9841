import { output } from "../support/command.ts";
import { ROOT, scratch } from "../support/tty.ts";

Deno.test("a menu's answer has the type of its choices", () => {
  const path = `${scratch()}.ts`;
  Deno.writeTextFileSync(
    path,
    `
    import { multiSelect, select } from "${ROOT}/mod.ts";
    type Same<A, B> = [A, B] extends [B, A] ? 0 extends 1 & A ? false : true : false;
    const words = await select("", ["a", "b"], { initial: "b" });
    const mixed = await multiSelect("", ["a", { label: "", value: 1 }]);
    const loose = await select("", ["a"] as string[]);
    const checks: [
      Same<typeof words, "a" | "b" | null>,
      Same<typeof mixed, ("a" | 1)[] | null>,
      Same<typeof loose, string | null>,
    ] = [true, true, true];
    // @ts-expect-error: it is not one of the choices
    await select("", ["a"], { initial: "c" });
  `,
  );
  output(Deno.execPath(), ["check", "--no-config", path]);
});
