import { assert, assertEquals } from "@std/assert";

const EDITOR = new URL("../../lib/editor/", import.meta.url).href;

/** All that a file imports from the editor, types and late imports too. */
function importsOf(file) {
  const source = Deno.readTextFileSync(new URL(file));
  return [...source.matchAll(/(?:from |import\()"(\.[^"]*)"/g)]
    .map(([, path]) => new URL(path, file).href)
    .filter((path) => path.startsWith(EDITOR));
}

Deno.test("no import in the editor leads back to its own file", () => {
  const [seen, circles] = [new Set(), []];
  const visit = (file, trail) => {
    if (trail.includes(file)) {
      circles.push([...trail, file].join(" > ").replaceAll(EDITOR, ""));
    } else if (!seen.has(file)) {
      seen.add(file);
      for (const next of importsOf(file)) visit(next, [...trail, file]);
    }
  };
  visit(new URL("../../mod.ts", EDITOR).href, []);
  assert(seen.size > 30);
  assertEquals(circles, []);
});
