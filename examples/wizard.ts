// A project scaffolder. Esc goes back a step. It writes nothing.
// With no terminal: wizard.ts --name=app --kind=cli --zone=UTC --checks=test --go=yes

import { confirm, form, multiSelect, number, select, text } from "../mod.ts";

const KINDS = [
  { heading: "Runs on a server" },
  { label: "Web app", value: "web", hint: "pages and routes" },
  { label: "API", value: "api", hint: "JSON over HTTP" },
  { heading: "Runs anywhere" },
  { label: "Command-line tool", value: "cli", hint: "with flags" },
  { label: "Library", value: "lib" },
] as const;
const ZONES = ["UTC", ...Intl.supportedValuesOf("timeZone")];
const CHECKS = ["format", "lint", "test"] as const;

export const project = form()
  .step("name", (ask) =>
    text("Project name", {
      ...ask,
      default: "my-app",
      validate: (name) => /^[a-z][\w-]*$/.test(name) || "Use a-z, 0-9 and -.",
    }))
  .step("kind", (ask) => select("Kind of project", KINDS, ask))
  .step(
    "port",
    (ask, { kind }) =>
      kind === "web" || kind === "api"
        ? number("Port", { ...ask, default: 8000, min: 1, integer: true })
        : undefined,
  )
  .step(
    "zone",
    (ask) => select("Time zone", ZONES, { ...ask, filter: true, pageSize: 6 }),
  )
  .step(
    "checks",
    (ask) =>
      multiSelect("Checks", CHECKS, { ...ask, initial: ["test"], min: 1 }),
  )
  .step(
    "go",
    (ask, { name }) => confirm(`Create ${name}?`, { ...ask, default: true }),
  );

export async function wizard(flags: string[] = []): Promise<void> {
  const answers = flags.map((flag) => flag.slice(2).split(/=(.*)/, 2));
  const settings = await project.run({ answers: Object.fromEntries(answers) });
  console.log(settings?.go ? JSON.stringify(settings) : "Cancelled.");
}

if (import.meta.main) await wizard(Deno.args);
