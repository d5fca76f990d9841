// The preload lists only make programs start sooner, so nothing else shows a stale one.

import { assertEquals } from "@std/assert";
import { output } from "./support/command.ts";

const ROOT = new URL("..", import.meta.url).href;
const isList = (path) => path.endsWith("/preload.ts");

const { modules } = JSON.parse(
  output(Deno.execPath(), ["info", "--json", `${ROOT}mod.ts`]),
);
/** What each module loads as it starts. */
const imports = new Map(modules.map(({ specifier, dependencies = [] }) => [
  specifier.replace(ROOT, ""),
  dependencies.filter(({ code, isDynamic }) => code && !isDynamic)
    .map(({ code }) => code.specifier.replace(ROOT, "")),
]));

/** The modules that an entry point would load if there were no lists. */
function neededBy(entry) {
  const found = new Set([entry]);
  for (const path of found) {
    for (const next of imports.get(path)) if (!isList(next)) found.add(next);
  }
  const isListable = (path) => path.includes("/") && path !== "lib/runtime.ts";
  return new Set([...found].filter(isListable));
}

function listedFor(entry) {
  return new Set(
    imports.get(entry).filter(isList).flatMap((list) => imports.get(list)),
  );
}

Deno.test("no entry point preloads a module that it does not need", () => {
  for (const entry of ["keys.ts", "password.ts", "mod.ts"]) {
    assertEquals([...listedFor(entry).difference(neededBy(entry))], []);
  }
});

Deno.test("every module that mod.ts needs is in a preload list", () => {
  assertEquals([...neededBy("mod.ts").difference(listedFor("mod.ts"))], []);
});
