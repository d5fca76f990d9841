import { assert, assertEquals } from "@std/assert";
import { output } from "./support/command.ts";

const ROOT = new URL("..", import.meta.url).href;
/** Imports point down this list. */
const LAYERS = [
  ..."testing prompts editor loop input screen terminal backend decoder termios"
    .split(" ").map((name) => `lib/${name}/`),
  "lib/",
  "ffi/",
];

/** Each module that an entry point needs, with all that it imports. */
function graphOf(entry) {
  const { modules } = JSON.parse(
    output(Deno.execPath(), ["info", "--json", ROOT + entry]),
  );
  return modules.filter(({ specifier }) => specifier.startsWith(ROOT)).map((
    module,
  ) => [
    module.specifier.slice(ROOT.length),
    (module.dependencies ?? []).map(({ code, type }) =>
      (code ?? type).specifier.replace(ROOT, "")
    ),
  ]);
}

const graph = new Map([...graphOf("mod.ts"), ...graphOf("testing.ts")]);
const layerOf = (path) => LAYERS.findIndex((layer) => path.startsWith(layer));
const filesWith = (pattern) =>
  [...graph.keys()].filter((path) =>
    pattern.test(Deno.readTextFileSync(new URL(path, ROOT)))
  );

Deno.test("imports point down the layers", () => {
  assert(graph.size > 100);
  const upward = [...graph].flatMap(([from, imports]) =>
    imports.filter((to) => graph.has(to) && layerOf(to) < layerOf(from))
      .map((to) => `${from} imports ${to}`)
  );
  assertEquals(upward, []);
});

Deno.test("no import leads back to its own file, not even of a type", () => {
  const [seen, circles] = [new Set(), []];
  const visit = (file, trail) => {
    if (trail.includes(file)) {
      circles.push([...trail.slice(trail.indexOf(file)), file].join(" > "));
    } else if (graph.has(file) && !seen.has(file)) {
      seen.add(file);
      for (const next of graph.get(file)) visit(next, [...trail, file]);
    }
  };
  for (const file of graph.keys()) visit(file, []);
  assertEquals(circles, []);
});

Deno.test("only the back ends touch the system", () => {
  const outside = (folders, pattern) =>
    filesWith(pattern).filter((path) =>
      !folders.some((folder) => path.startsWith(folder))
    );
  assertEquals(
    outside(["ffi/", "lib/backend/posix/"], /\blibc(\.\w+\(|\[)/),
    [],
  );
  assertEquals(outside(["lib/backend/portable/"], /"node:tty"/), []);
  const below = LAYERS.slice(LAYERS.indexOf("lib/terminal/"), -2).concat(
    "ffi/",
  );
  assertEquals(
    outside(below, /\.descriptor\b|unlessHungUp|\b(OPOST|ISIG|ICANON)\b/),
    [],
  );
});

Deno.test("mod.ts needs no package, and nothing that is for tests", () => {
  const imports = graphOf("mod.ts").flatMap(([, imports]) => imports);
  assertEquals(
    imports.filter((path) => /^(npm|jsr|node):|testing/.test(path)),
    [],
  );
});
