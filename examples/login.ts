// A login form, answered in part by arguments that @std/cli has parsed.

import { parseArgs } from "@std/cli/parse-args";
import { EXIT, exitCodeOf } from "./parts/commands.ts";
import { logIn, USAGE } from "./parts/log_in.ts";

const flags = parseArgs(Deno.args, {
  string: ["user"],
  boolean: ["help", "mask"],
  alias: { h: "help", u: "user", m: "mask" },
  unknown(argument: string): never {
    console.error("error: Unknown argument %o\n\n%s", argument, USAGE);
    Deno.exit(EXIT.usage);
  },
});

if (flags.help) console.log(USAGE);
else Deno.exitCode = await exitCodeOf(() => logIn(flags));
