import { text } from "npm:@clack/prompts@1.9.0";
import { done } from "./say.js";

done(await text({ message: "ready" }));
