// A login prompt, with its arguments parsed by @std/cli.

import { parseArgs } from "@std/cli/parse-args";
import { EXIT, exitCodeOf } from "./parts/commands.ts";
import { logIn, USAGE } from "./parts/log_in.ts";

const { help, user, mask } = parseArgs(Deno.args, {
  string: ["user"],
  boolean: ["help", "mask"],
  alias: { h: "help", u: "user", m: "mask" },
  unknown(argument: string): never {
    console.error("error: Unknown argument %o\n\n%s", argument, USAGE);
    Deno.exit(EXIT.usage);
  },
});

if (help) console.log(USAGE);
else Deno.exitCode = await exitCodeOf(() => logIn({ user, mask }));
