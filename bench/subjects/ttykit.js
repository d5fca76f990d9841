import { History, keys, password, readLine, select } from "../../mod.ts";
import { done, say } from "./say.js";

const [task, argument] = Deno.args;
if (task === "keys") {
  say("ready");
  for await (const key of keys()) say(key.text);
} else if (task === "line") {
  done(await readLine("ready> "));
} else if (task === "password") {
  await password("ready");
} else if (task === "history") {
  await readLine("ready> ", {
    history: await History.open(argument, { limit: Infinity }),
  });
} else {
  const choices = Deno.readTextFileSync(argument).split("\n");
  await select("ready", choices, { filter: true });
}
