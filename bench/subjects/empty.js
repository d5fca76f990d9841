Deno.stdout.writeSync(new TextEncoder().encode("ready"));
Deno.stdin.readSync(new Uint8Array(1));
