// The preload lists only make programs start sooner, so nothing else shows a stale one.

import { assertEquals } from "@std/assert";
import { output } from "./support/command.ts";

const ROOT = new URL("..", import.meta.url).href;
const isList = (path) => path.endsWith("/preload.js");

const { modules } = JSON.parse(
  output(Deno.execPath(), ["info", "--json", `${ROOT}mod.ts`]),
);
const sourceOf = (path) => Deno.readTextFileSync(new URL(path, ROOT));
/** What each module loads as it starts, and whether it uses a name from there. */
const imports = new Map(modules.map(({ specifier, dependencies = [] }) => [
  specifier.replace(ROOT, ""),
  dependencies.filter(({ code, isDynamic }) => code && !isDynamic).map((
    dependency,
  ) => ({
    path: dependency.code.specifier.replace(ROOT, ""),
    isUsed: sourceOf(specifier).includes(`from "${dependency.specifier}"`),
  })),
]));

/** The modules that this one would load if nothing were preloaded. */
function neededBy(start) {
  const found = new Set([start]);
  for (const module of found) {
    for (const { path, isUsed } of imports.get(module)) {
      if (isUsed) found.add(path);
    }
  }
  found.delete(start);
  return found;
}

/** The modules that this one names, itself or in its lists. */
function namedBy(start) {
  return new Set(
    imports.get(start).flatMap(({ path }) =>
      isList(path) ? imports.get(path).map((each) => each.path) : path
    ),
  );
}

const sorted = (paths) => [...paths].sort();

Deno.test("each entry point names all the modules that it needs, and no other", () => {
  for (const entry of ["keys.ts", "password.ts", "mod.ts"]) {
    assertEquals(sorted(namedBy(entry)), sorted(neededBy(entry)), entry);
  }
});

Deno.test("the editor names all the modules that it adds to mod.ts, and no other", () => {
  const [editor, loaded] = ["lib/editor/editing.ts", neededBy("mod.ts")];
  assertEquals(
    sorted(namedBy(editor).difference(loaded)),
    sorted(neededBy(editor).difference(loaded)),
  );
});
