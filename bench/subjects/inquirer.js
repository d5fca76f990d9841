import { input } from "npm:@inquirer/prompts@10.0.0";
import { done } from "./say.js";

done(await input({ message: "ready" }));
