import type { Input } from "./input.ts";

/** Throws away all that has been typed. Gives a promise if that takes a while. */
export function discard(input: Input): Promise<void> | undefined {
  const { client, reader } = input;
  client.discardInput();
  reader.backlog.habit = undefined;
  return client.readsAtOnce ? undefined : readAndDrop(input);
}

/** A back end that cannot peek has to read input in order to drop it. */
async function readAndDrop({ client, reader }: Input): Promise<void> {
  let dropped = 0;
  const drop = (): number => {
    client.discardInput();
    dropped++;
    return 1;
  };
  let wakes;
  do {
    [dropped, wakes] = [0, reader.wakes];
    await reader.wait(0, drop);
  } while (dropped > 0 || reader.wakes > wakes);
}
