// Prompts and terminal settings for shell scripts, on @cliffy/command.

import { Command } from "@cliffy/command";
import * as commands from "./parts/commands.ts";

async function run(command: () => number | Promise<number>): Promise<void> {
  Deno.exitCode = await commands.exitCodeOf(command);
}

const stty = new Command()
  .description("Show or change the terminal's settings.")
  .action(() => run(commands.showSettings))
  .command("show", "Print the settings, like stty -a.")
  .action(() => run(commands.showSettings))
  .command("save", "Print the settings for restore, like stty -g.")
  .action(() => run(commands.saveSettings))
  .command("restore <saved:string>", "Set what save printed.")
  .action((_, saved) => run(() => commands.restoreSettings(saved)))
  .command("sane", "Repair a broken terminal.")
  .action(() => run(commands.makeSane));

await new Command()
  .name("ttykit")
  .description(
    "Prompts and terminal settings for shell scripts. Answers go to stdout.\n" +
      "Exit codes: 0 done, 1 cancelled or failed, 2 bad usage, 130 Ctrl-C.",
  )
  .action(function (): void {
    this.showHelp();
  })
  .command("keys", "Show each key, paste and click, until q or Ctrl-C.")
  .option("--json", "Print each event as a line of JSON.")
  .action((options) => run(() => commands.viewKeys(options)))
  .command("password [message:string]", "Ask for a secret, and print it.")
  .option("--mask <mark:string>", "Show this for each character.")
  .option("--confirm", "Ask twice.")
  .action((options, message) =>
    run(() => commands.printPassword(message, options))
  )
  .command("text [message:string]", "Ask for a line of text, and print it.")
  .option("--default <text:string>", "The answer if nothing is typed.")
  .option("--placeholder <text:string>", "Show this while nothing is typed.")
  .action((options, message) => run(() => commands.printText(message, options)))
  .command("confirm [message:string]", "Ask yes or no. Only yes exits with 0.")
  .option("--default <answer:boolean>", "What Enter gives: true or false.")
  .action((options, message) =>
    run(() => commands.askYesOrNo(message, options))
  )
  .command(
    "select [choices...:string]",
    "Pick from the arguments, or from lines on stdin.",
  )
  .option("-m, --message <text:string>", "The question to ask.")
  .option("--multiple", "Pick any number, printed one a line.")
  .action((options, ...choices) =>
    run(() => commands.printChoice(choices, options))
  )
  .command("stty", stty)
  .parse(Deno.args);
