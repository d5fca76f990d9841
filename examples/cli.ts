// Prompts and terminal settings for shell scripts, on @cliffy/command.

import { Command, ValidationError } from "@cliffy/command";
import * as commands from "./parts/commands.ts";
import { marked, unmarked } from "./parts/empty_arguments.ts";

async function run(command: () => number | Promise<number>): Promise<void> {
  Deno.exitCode = await commands.exitCodeOf(command);
}

/** The one message, which may follow `--`. Cliffy keeps such arguments apart. */
function messageOf(
  given: string | undefined,
  literal: string[],
): string | undefined {
  const rest = literal.map(unmarked);
  const [message, ...extra] = given === undefined ? rest : [given, ...rest];
  if (extra.length === 0) return message;
  throw new ValidationError(`Too many arguments: ${extra.join(" ")}`);
}

/** `sane` is also an operand, and is that when more follows. */
function startsWithSubcommand([first, ...rest]: string[]): boolean {
  return ["show", "save", "restore"].includes(first) ||
    first === "sane" && rest.length === 0;
}

const stty = new Command()
  .usage("[options] [operands...]")
  .description(
    `Show or change the terminal's settings, with the operands of GNU stty.

    -a, --all          Print the settings.
    -g, --save         Print them as one operand that restores them.
    -F, --file=device  Use this device.

    Flags         echo, -echo, icanon, ixon, cs8, tab3, ...
    Characters    erase ^H, intr undef, eof 0x04, kill @, ...
    Reads         min 1, time 0
    Combinations  raw, cooked, cbreak, sane, nl, ek, evenp, oddp, pass8, ...
    Speeds        9600, ispeed 9600, ospeed 9600
    Window        rows 40, cols 120
    Questions     size, speed`,
  )
  .action(function (_, ...args: string[]): void | Promise<void> {
    if (args.includes("--help") || args.includes("-h")) {
      this.showHelp({ long: true });
    } else return run(() => commands.runStty(args.map(unmarked)));
  })
  .command("show", "Print the settings, like stty -a.")
  .action(() => run(commands.showSettings))
  .command("save", "Print the settings for restore, like stty -g.")
  .action(() => run(commands.saveSettings))
  .command("restore <saved:string>", "Set what save printed.")
  .action((_, saved) => run(() => commands.restoreSettings(unmarked(saved))))
  .command("sane", "Repair a broken terminal.")
  .action(() => run(commands.makeSane));

// Cliffy would take -echo for four flags, but finds no subcommand in raw arguments.
if (!startsWithSubcommand(Deno.args.slice(1))) stty.reset().useRawArgs();

const cli = new Command()
  .name("ttykit")
  // Otherwise Cliffy answers bad usage with the help, on stdout.
  .throwErrors()
  .description(
    "Prompts and terminal settings for shell scripts. Answers go to stdout.\n" +
      "Exit codes: 0 done, 1 cancelled or failed, 2 bad usage, 130 Ctrl-C.",
  )
  .globalType("text", ({ value }) => unmarked(value))
  .globalOption(
    "--tty",
    "Ask on the terminal, and never take the answer from stdin.",
  )
  .action(function (): void {
    this.showHelp();
  })
  .command("keys", "Show each key, paste and click, until q or Ctrl-C.")
  .option("--json", "Print each event as a line of JSON.")
  .action((options) => run(() => commands.viewKeys(options)))
  .command(
    "key [message:text]",
    "Wait for one key, and print its name, such as ctrl+up.",
  )
  .option("--text", "Print the character that the key types, if it types one.")
  .option("--timeout <seconds:number>", "Exit with 1 if none comes in time.")
  .action(function (options, given): Promise<void> {
    const message = messageOf(given, this.getLiteralArgs());
    return run(() => commands.printKey(options, message));
  })
  .command("password [message:text]", "Ask for a secret, and print it.")
  .option("--mask <mark:text>", "Show this for each character.")
  .option("--confirm", "Ask twice.")
  .action(function (options, given): Promise<void> {
    const message = messageOf(given, this.getLiteralArgs());
    return run(() => commands.printPassword(message, options));
  })
  .command("text [message:text]", "Ask for a line of text, and print it.")
  .option("--default <text:text>", "The answer if nothing is typed.")
  .option("--placeholder <text:text>", "Show this while nothing is typed.")
  .action(function (options, given): Promise<void> {
    const message = messageOf(given, this.getLiteralArgs());
    return run(() => commands.printText(message, options));
  })
  .command("confirm [message:text]", "Ask yes or no. Only yes exits with 0.")
  .option("--default <answer:boolean>", "What Enter gives: true or false.")
  .action(function (options, given): Promise<void> {
    const message = messageOf(given, this.getLiteralArgs());
    return run(() => commands.askYesOrNo(message, options));
  })
  .command(
    "select [choices...:text]",
    "Pick from the arguments, or from lines on stdin.",
  )
  .option("-m, --message <text:text>", "The question to ask.")
  .option("--multiple", "Pick any number, printed one a line.")
  .action(function (options, ...given): Promise<void> {
    const choices = [...given, ...this.getLiteralArgs().map(unmarked)];
    return run(() => commands.printChoice(choices, options));
  })
  .command("stty", stty);

try {
  await cli.parse(marked(Deno.args));
} catch (error) {
  if (!(error instanceof ValidationError)) throw error;
  console.error("error: %s", unmarked(error.message));
  console.error("See %s --help", error.cmd?.getPath() ?? cli.getName());
  Deno.exitCode = commands.EXIT.usage;
}
