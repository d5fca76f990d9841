// A set-up wizard that uses every kind of prompt. It writes nothing.

import { confirm, multiSelect, password, readLine, select } from "../mod.ts";

async function interview(): Promise<object | null> {
  const name = await readLine("Project name: ", { initial: "my-app" });
  if (name === null) return null;

  const zones = ["UTC", ...Intl.supportedValuesOf("timeZone")];
  const zone = await select("Time zone", zones, { filter: true, pageSize: 6 });
  if (zone === null) return null;

  const checks = await multiSelect("Checks", [
    { label: "Format", value: "fmt" },
    { label: "Lint", value: "lint" },
    { label: "Test", value: "test", hint: "recommended" },
  ], { initial: ["test"], min: 1 });
  if (checks === null) return null;

  const token = await password("Deploy token, if any:", { mask: "*" });
  if (token === null) return null;

  const isWanted = await confirm("Use these settings?", { default: true });
  return isWanted ? { name, zone, checks, hasToken: token !== "" } : null;
}

export async function wizard(): Promise<void> {
  const settings = await interview();
  console.log(settings ? JSON.stringify(settings) : "Cancelled.");
}

if (import.meta.main) await wizard();
