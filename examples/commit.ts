// Writes a commit message to stdout: git commit -m "$(deno run commit.ts)"

import { confirm, form, select, text } from "../mod.ts";

const TYPES = [
  { label: "feat", value: "feat", hint: "something new" },
  { label: "fix", value: "fix", hint: "a fault put right" },
  { label: "docs", value: "docs", hint: "only the manual" },
];
const LIMIT = 50;

export async function commitMessage(): Promise<string | null> {
  const answers = await form()
    .step("type", (ask) => select("Type", TYPES, ask))
    .step("subject", (ask, { type }) => {
      const left = (line: string) => LIMIT - `${type}: ${line}`.length;
      return text("Subject", {
        ...ask,
        hint: (line) => `  ${left(line)} left`,
        validate: (line) =>
          left(line) < 0
            ? "Make it shorter."
            : !!line.trim() || "Say what changed.",
      });
    })
    .step("body", (ask) => text("Body", { ...ask, multiline: true }))
    .step("breaks", (ask) => confirm("Breaking?", { ...ask, default: false }))
    .run();
  if (!answers) return null;
  const { type, breaks, subject, body } = answers;
  return `${type}${breaks ? "!" : ""}: ${subject}\n\n${body}`.trim();
}

if (import.meta.main) console.log(await commitMessage() ?? Deno.exit(1));
