import process from "node:process";
import readline from "node:readline";
import { done, say } from "./say.js";

if (Deno.args[0] === "keys") {
  readline.emitKeypressEvents(process.stdin);
  process.stdin.setRawMode(true);
  process.stdin.on("keypress", say);
  say("ready");
} else {
  readline.createInterface(process.stdin, process.stdout).question(
    "ready> ",
    done,
  );
}
