import { keys } from "../../keys.ts";
import { say } from "./say.js";

const stream = keys();
const first = stream.next();
say("ready");
say((await first).value.text);
for await (const key of stream) say(key.text);
