// Prints the MB/s at which one decoder turns mixed input into events.

import { Buffer } from "node:buffer";
import { EventEmitter } from "node:events";
import readline from "node:readline";
import { KeyDecoder } from "../../mod.ts";

const SAMPLE =
  "git commit -m 'Größe ändern' \x1b[D\x1b[1;5D\x7f\x1bOH日本\x1b[3~\x1bb\r";
const chunk = Buffer.from(SAMPLE.repeat(64));
let events = 0;

function decoder() {
  if (Deno.args[0] === "ttykit") {
    const keys = new KeyDecoder();
    return () => events += keys.push(chunk).length;
  }
  const stream = new EventEmitter();
  readline.emitKeypressEvents(stream);
  stream.on("keypress", () => events++);
  return () => stream.emit("data", chunk);
}

const decode = decoder();
const rates = Array.from({ length: 9 }, () => {
  const start = performance.now();
  for (let i = 0; i < 500; i++) decode();
  return chunk.length * 500 / (performance.now() - start) / 1000;
});
if (events !== 9 * 500 * 64 * 38) throw new Error(`Decoded ${events} events`);
console.log(String(rates.sort((a, b) => a - b)[4]));
