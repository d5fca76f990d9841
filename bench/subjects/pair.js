import { confirm, form, password, select, text } from "../../mod.ts";

const [kind, isInForm] = Deno.args;
const first = {
  text: (ask) => text("ready", ask),
  select: (ask) => select("ready", ["a", "b"], ask),
  confirm: (ask) => confirm("ready", { ...ask, default: true }),
  password: (ask) => password("ready", ask),
}[kind];

if (isInForm) {
  await form()
    .step("first", first)
    .step("secret", (ask) => password("Secret", ask))
    .run();
} else {
  await first();
  await password("Secret");
}
