import { listen } from "../../keys.ts";
import { say } from "./say.js";

using input = listen();
say("ready");
while (!input.hasEnded) say((await input.read()).text);
