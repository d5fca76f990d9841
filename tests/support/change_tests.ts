import { pathToFileURL } from "node:url";
import { getCallSites } from "node:util";
import { runInThisContext } from "node:vm";

/** One definition, from any of the ways to call `Deno.test`. */
function definitionOf(parts) {
  const definition = {};
  for (const part of parts) {
    if (typeof part === "string") definition.name = part;
    else if (typeof part === "function") definition.fn = part;
    else Object.assign(definition, part);
  }
  return { name: definition.fn.name, ...definition };
}

/**
 * Deno says that a test is in whatever file called `Deno.test`, which would be this
 * one. So the call is compiled as if it stood where the test is written.
 */
function registerFromTestFile(test, definition) {
  const site = getCallSites(20)
    .find(({ scriptName }) => scriptName.endsWith("_test.ts"));
  const register = runInThisContext("(test, definition) => test(definition)", {
    // Spelt another way, or the source map would be applied to the line a second time.
    filename: pathToFileURL(site.scriptName).href.replace(/\.ts$/, "%2Ets"),
    lineOffset: site.lineNumber - 1,
  });
  register(test, definition);
}

/** Has `change` give the definition of each test that is registered from now on. */
export function changeTests(change) {
  // A proxy keeps the hooks, and the `length` by which ffi/libc.ts knows a test run.
  Deno.test = new Proxy(Deno.test, {
    apply: (test, _, parts) =>
      registerFromTestFile(test, change(definitionOf(parts))),
  });
}
