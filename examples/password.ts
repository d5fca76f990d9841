// Asks for a new password twice.

import { password } from "../mod.ts";

export async function newPassword(): Promise<void> {
  const secret = await password("New password:", {
    mask: "*",
    confirm: true,
    validate: (text) => text.length >= 4 || "Use 4 characters or more.",
  });
  console.log(
    secret === null ? "Cancelled." : `Got ${[...secret].length} characters.`,
  );
}

if (import.meta.main) await newPassword();
