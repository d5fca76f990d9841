const encoder = new TextEncoder();

export function say(text) {
  Deno.stdout.writeSync(encoder.encode(text));
}

/** Reports a line, and stays so that its memory can be read. */
export function done(line) {
  say(`got ${line.length}.`);
  setInterval(() => {}, 1e6);
}
