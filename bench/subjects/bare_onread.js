// The least that the portable back end can cost: onread, never paused.

import tty from "node:tty";
import { say } from "./say.js";

const callback = (_, bytes) => say(String.fromCharCode(bytes[0]));
const onread = { buffer: new Uint8Array(1), callback };
new tty.ReadStream(0, { onread }).setRawMode(true).resume();
say("ready");
