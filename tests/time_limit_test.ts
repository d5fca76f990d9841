import { assertStringIncludes } from "@std/assert";
import { ROOT, scratch } from "./support/tty.ts";

Deno.test("under the time limit, a failure names the test's own file and line", () => {
  const path = `${scratch()}_test.ts`;
  Deno.writeTextFileSync(
    path,
    `import { onBothBackends } from "${ROOT}/tests/support/tty.ts";
    Deno.test("alone", () => Promise.reject(new Error("Failed")));
    onBothBackends("twice", () => Promise.reject(new Error("Failed")));`,
  );
  const { stdout } = new Deno.Command(Deno.execPath(), {
    args: [
      ..."test -A --no-check --import-map tests/import_map.json".split(" "),
      ...["--preload", "./tests/support/time_limit.ts", path],
    ],
    cwd: ROOT,
    env: { NO_COLOR: "1" },
  }).outputSync();
  const headers = new TextDecoder().decode(stdout).replace(/=> .*\//g, "=> ");
  const name = path.split("/").at(-1);
  assertStringIncludes(headers, `alone => ${name}:2:`);
  assertStringIncludes(headers, `twice (portable) => ${name}:3:`);
});
