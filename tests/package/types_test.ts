import { output } from "../support/command.ts";
import { ROOT, scratch } from "../support/tty.ts";

function check(source) {
  const path = `${scratch()}.ts`;
  Deno.writeTextFileSync(
    path,
    `import * as t from "${ROOT}/mod.ts";
    type Same<A, B> = [A, B] extends [B, A] ? 0 extends 1 & A ? false : true : false;
    ${source}`,
  );
  output(Deno.execPath(), ["check", "--no-config", path]);
}

Deno.test("a menu's answer has the type of its choices", () =>
  check(`
    const words = await t.select("", ["a", "b"], { initial: "b" });
    const mixed = await t.multiSelect("", [{ heading: "" }, "a", { label: "", value: 1 }]);
    const loose = await t.select("", ["a"] as string[]);
    const flagged = await t.select("", ["a", "b"], { initial: Deno.env.get("A") });
    const several = await t.multiSelect("", ["a", "b"], { initial: Deno.args });
    const found = await t.select("", async (query) => [{ label: query, value: query.length }]);
    const checks: [
      Same<typeof words, "a" | "b" | null>,
      Same<typeof mixed, ("a" | 1)[] | null>,
      Same<typeof loose, string | null>,
      Same<typeof flagged, "a" | "b" | null>,
      Same<typeof several, ("a" | "b")[] | null>,
      Same<typeof found, number | null>,
    ] = [true, true, true, true, true, true];
    await t.select("", [{ label: "", value: { id: 1 } }], {
      initial: { id: 1 },
      filter: (query, { value, display = "" }) => value.id + query.length + display.length,
    });
    // @ts-expect-error: it is not one of the choices
    await t.select("", ["a"], { initial: "c" });
    // @ts-expect-error: nor is this
    await t.select("", [{ label: "", value: 1 }], { initial: Deno.args[0] });
  `));

Deno.test("a form's answers have the types of its steps", () =>
  check(`
    const answers = await t.form()
      .step("name", (ask) => t.text("", ask))
      .step("kind", (ask, { name }) => t.select(name.trim(), ["a", "b"], ask))
      .step("port", (ask, { kind }) => kind === "a" ? t.number("", { ...ask, default: 1 }) : undefined)
      .step("tags", (ask) => t.multiSelect("", ["x"], ask))
      .step("key", (ask) => t.password("", ask))
      .run({ answers: { port: Deno.args[0] } });
    const same: Same<
      typeof answers,
      { name: string; kind: "a" | "b"; port: number | undefined; tags: "x"[]; key: string } | null
    > = true;
  `));

Deno.test("a program for the first release still type-checks", () =>
  check(`
    const theme: t.Theme = {
      accent: String, muted: String, error: String,
      prefix: "", pointer: "", checked: "", unchecked: "",
    };
    const menu: t.MenuOptions = { filter: true, theme };
    const one: t.SelectOptions<"a"> = { ...menu, initial: "a" };
    const many: t.MultiSelectOptions<string> = { initial: ["a"], min: 1 };
    const a: "a" | null = await t.select("", ["a"], one);
    const all: string[] | null = await t.multiSelect<string>("", ["a"], many);
    await t.select("", [{ label: "", value: 1 }], menu);
    await t.select<t.Choice<number>>("", [{ label: "", value: 1 }], { initial: 1 });
    function pick<const C extends t.Choice>(
      choices: readonly C[],
      options: t.SelectOptions<t.ValueOf<C>>,
    ): Promise<t.ValueOf<C> | null> {
      return t.select("", choices, options);
    }
    function pickName<Name extends string>(names: Name[], initial: Name): Promise<Name | null> {
      return t.select("", names, { initial } as t.SelectOptions<t.ValueOf<Name>>) as Promise<Name | null>;
    }
    const label = (choice: t.Choice): string => typeof choice === "string" ? choice : choice.label;
    const first = (found: t.Completions): string =>
      "start" in found ? found.candidates[0] : found[0];
    const editor: t.LineEditorOptions = {
      complete: (word: string, line: { text: string; cursor: number }) => [word + line.text],
      bindings: { "ctrl+o": "yank" satisfies t.CommandName },
    };
    const secret: t.PasswordOptions = { discardTypeahead: true, validate: (): t.Verdict => {} };
    const size = (event: t.ResizeEvent): t.Size => event;
    interface Fruit extends t.ChoiceObject<number> { display: boolean }
    const fruit: Fruit[] = [{ label: "", value: 1, display: true }];
    const picked: number | null = await t.select("", fruit);
    const inline: 1[] | null = await t.multiSelect("", [{ label: "", value: 1, display: true }]);
    class Own extends t.TerminalError {}
    const code = (error: unknown) => error instanceof t.SystemCallError ? error.code : "";
  `));

Deno.test("validate may take a context, or have defaults of its own", () =>
  check(`
    const longEnough = (s: string, min = 8) => s.length >= min;
    const lookUp = (s: string, { signal }: t.ValidateContext) => signal.aborted;
    for (const validate of [longEnough, lookUp, Boolean]) await t.password("", { validate });
    await t.password("", { validate: (s, min = 8) => s.length < min ? "Too short" : true });
    await t.passwordBytes("", { validate: (s, min = 8) => s.byteLength >= min });
    await t.text("", { validate: (s, pattern = /a/) => pattern.test(s) });
    await t.number("", { validate: (n, most = 8) => n <= most });
    await t.select("", ["a"], { validate: (s, min = 8) => s.length >= min });
    await t.multiSelect("", ["a"], { validate: (all, min = 8) => all.length >= min });
    await t.select("", ["a"], { validate: (s, { signal }) => signal.aborted || s === "a" });
    await t.text("", { validate(s) { const same: Same<typeof s, string> = true; } });
    await t.password("", {
      async validate(s, { signal }) {
        const same: Same<[typeof s], [string]> & Same<typeof signal, AbortSignal> = true;
      },
    });
    await t.text("", { validate: (s, { signal }: Partial<t.ValidateContext> = {}) => signal?.aborted });
    await t.text("", { validate: (...args) => longEnough(...args) });
    const { validate }: t.TextOptions = {};
    validate?.("");
    validate?.("", { signal: AbortSignal.abort() });
    // @ts-expect-error: it would be given a context
    await t.text("", { validate: (s: string, min: number) => true });
    // @ts-expect-error: it would be given a string
    await t.text("", { validate: (n: number) => true });
  `));

Deno.test("display reads as a string, and one prompt's options fit another", () =>
  check(`
    const shown = (choice: t.ChoiceObject) => { const s: string = choice.display ?? choice.label; };
    const yesNo: t.ConfirmOptions = {};
    const a: "a" | null = await t.select("", ["a"], yesNo);
    await t.multiSelect("", ["a"], yesNo);
    await t.customPrompt({ initial: 0, update: (at) => at, view: () => "" }, yesNo);
    await t.confirm("", {} as t.SelectOptions<number>);
    await t.select("", ["a"], {} as t.TextOptions);
    await t.number("", { summary(n) { const same: Same<typeof n, number> = true; return ""; } });
    await t.select("", ["a"], { summary(s) { const same: Same<typeof s, "a"> = true; return ""; } });
    yesNo.summary?.(true);
    // @ts-expect-error: it would be given a string
    await t.select("", ["a"], { summary: (n: number) => "" });
  `));
