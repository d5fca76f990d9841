// What login.ts does.

import { password, readLine } from "../../mod.ts";
import { EXIT } from "./commands.ts";

export const USAGE = `Usage: login.ts [--user NAME] [--mask]

Asks for a user name and a password, and prints the name and the password's
length. It checks nothing and sends nothing.

  -u, --user NAME  do not ask for the name
  -m, --mask       show a star for each character
  -h, --help       show this help`;

export async function logIn(
  options: { user?: string; mask?: boolean },
): Promise<number> {
  const user = options.user || await readLine("User: ");
  if (user === null) return EXIT.failed;
  // With @std/cli this was promptSecret("Password:", { mask: "*" }).
  const secret = await password("Password:", {
    mask: options.mask,
    validate: (text) => text !== "" || "The password cannot be empty.",
  });
  if (secret === null) return EXIT.failed;
  console.log(
    `${Deno.inspect(user.trim())} gave a password of ${
      [...secret].length
    } characters.`,
  );
  return EXIT.ok;
}
