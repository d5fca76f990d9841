// A project scaffolder. Esc goes back a step. It writes nothing.
// A flag such as --kind=cli answers its question, and --yes takes the defaults.

import {
  confirm,
  form,
  multiSelect,
  note,
  number,
  select,
  task,
  text,
} from "../mod.ts";

const KINDS = [
  { label: "Web app", value: "web", hint: "pages and routes" },
  { label: "API", value: "api", hint: "JSON over HTTP" },
  { label: "Command-line tool", value: "cli", hint: "with flags" },
  { label: "Library", value: "lib" },
] as const;
const ZONES = ["UTC", ...Intl.supportedValuesOf("timeZone")];
const CHECKS = ["format", "lint", "test"] as const;
const validate = (name: string) =>
  /^[a-z][\w-]*$/.test(name) || "Use a-z, 0-9 and -.";

export const project = form()
  .step("name", (ask) => text("Name", { ...ask, default: "my-app", validate }))
  .step("kind", (ask) => select("Kind", KINDS, { ...ask, initial: "web" }))
  .step("port", (ask, { kind }) => {
    if (kind === "cli" || kind === "lib") return;
    return number("Port", { ...ask, default: 8000, min: 1, integer: true });
  })
  .step("zone", (ask) => {
    return select("Time zone", ZONES, { ...ask, initial: "UTC", filter: true });
  })
  .step("checks", (ask) => {
    return multiSelect("Checks", CHECKS, { ...ask, initial: ["test"], min: 1 });
  })
  .step("go", (ask) => confirm("Create it?", { ...ask, default: true }));

export async function wizard(args: string[] = []): Promise<void> {
  const flags = args.map((flag) => flag.slice(2).split(/=(.*)/, 2));
  const answers = Object.fromEntries(flags);
  const chosen = await project.run({ answers, useDefaults: "yes" in answers });
  if (!chosen?.go) return note("Nothing was created.", { kind: "warning" });
  await task("Creating", async ({ update }) => {
    for (const [done, check] of chosen.checks.entries()) {
      update(`Setting up ${check}`, done / chosen.checks.length);
      await new Promise((resolve) => setTimeout(resolve, 300));
    }
    update(`Created ${chosen.name}`);
  });
  note(`cd ${chosen.name}\ndeno task dev`, { title: "Next steps" });
  if (!Deno.stdout.isTerminal()) console.log(JSON.stringify(chosen));
}

if (import.meta.main) await wizard(Deno.args);
