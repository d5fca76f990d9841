// What login.ts does.

import { form, password, text } from "../../mod.ts";
import { EXIT } from "./commands.ts";

export const USAGE = `Usage: login.ts [--user NAME] [--mask]

Asks for a user name and a password, and prints the name and the password's
length. It checks nothing and sends nothing. If stdin is piped, its lines are the
answers.

  -u, --user NAME  do not ask for the name
  -m, --mask       show a star for each character
  -h, --help       show this help`;

const required = (answer: string): true | string =>
  answer !== "" || "This cannot be empty.";

export async function logIn(
  flags: { user?: string; mask?: boolean },
): Promise<number> {
  const login = await form()
    .step("user", (ask) => text("User:", { ...ask, validate: required }))
    // With @std/cli this was promptSecret("Password:", { mask: "*" }).
    .step(
      "secret",
      (ask) =>
        password("Password:", { ...ask, mask: flags.mask, validate: required }),
    )
    .run({ answers: flags, piped: true });
  if (login === null) return EXIT.failed;
  const { user, secret } = login;
  console.log(
    `${Deno.inspect(user.trim())} gave a password of ${
      [...secret].length
    } characters.`,
  );
  return EXIT.ok;
}
