import { createConsole } from "../backend/deno_internals.ts";

type Methods = Record<string, (...data: unknown[]) => unknown>;

/** Redirects the output of `console` to `write`, until disposal. */
export function redirectConsole(write: (text: string) => void): Disposable {
  const methods = console as unknown as Methods;
  const own = createConsole(write) as unknown as Methods;
  let isOver = false;
  const undo = Object.keys(own)
    .filter((name) => typeof own[name] === "function" && name in methods)
    .map((name) => {
      const original = methods[name];
      // Someone may wrap this method, and so keep calling it after disposal.
      const redirected = methods[name] = (...data) =>
        isOver ? original.apply(console, data) : own[name](...data);
      return (): void => {
        if (methods[name] === redirected) methods[name] = original;
      };
    });
  return {
    [Symbol.dispose](): void {
      isOver = true;
      undo.forEach((restore) => restore());
    },
  };
}
