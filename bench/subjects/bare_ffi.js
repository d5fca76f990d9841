// The least that a cancellable read can cost: a poll on another thread, then a read.

import { libc } from "../../ffi/libc.ts";
import { say } from "./say.js";

const pollfd = Int32Array.of(0, 1);
const byte = new Uint8Array(1);
Deno.stdin.setRaw(true);
say("ready");
while (await libc.pollAsync(pollfd, 1n, -1) && libc.read(0, byte, 1n) === 1) {
  say(String.fromCharCode(byte[0]));
}
