import { History, password, readLine, select } from "../../mod.ts";
import { done } from "./say.js";

const [task, path, filter = true] = Deno.args;
if (task === "line") {
  done(await readLine("ready> "));
} else if (task === "password") {
  await password("ready");
} else if (task === "menu") {
  const choices = Deno.readTextFileSync(path).split("\n");
  await select("ready", choices, { filter });
} else {
  await readLine("ready> ", {
    history: await History.open(path, { limit: Infinity }),
    suggest: task === "suggest",
  });
}
