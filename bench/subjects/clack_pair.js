import { confirm, password, select, text } from "npm:@clack/prompts@1.9.0";

const first = { text, select, confirm, password }[Deno.args[0]];
await first({ message: "ready", options: [{ value: "a" }, { value: "b" }] });
await password({ message: "Secret" });
