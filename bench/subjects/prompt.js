import { done } from "./say.js";

done(prompt("ready>"));
