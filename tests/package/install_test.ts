// A password prompt, from outside the checkout, by each way of getting ttykit.

import { assert, assertEquals } from "@std/assert";
import { output } from "../support/command.ts";
import { DENO, ROOT, scratch, Tty } from "../support/tty.ts";

const deno = (args, cwd) => output(Deno.execPath(), args, { cwd });

/** A new project whose main.ts imports ttykit from `specifier`. */
function project(specifier) {
  const cwd = scratch();
  Deno.mkdirSync(cwd);
  const source =
    `import { password } from "${specifier}";\nconsole.log(await password("鍵:", { mask: "*" }));`;
  Deno.writeTextFileSync(`${cwd}/main.ts`, source);
  return cwd;
}

async function assertPrompts(cwd, args = "main.ts") {
  await using tty = new Tty().shell(
    `cd ${cwd} && ${DENO} run --allow-ffi ${args}`,
  );
  await tty.sees("鍵:");
  tty.type("hunter2\r");
  assertEquals([await tty.line(), await tty.exit()], ["hunter2", 0]);
  tty.assertRestored();
}

Deno.test("from the tarball, which holds only what users need", async () => {
  const cwd = project("@ttykit/ttykit");
  deno(["pack", "--allow-dirty", "--output", `${cwd}/ttykit.tgz`], ROOT);
  for (
    const path of output("tar", ["tzf", "ttykit.tgz"], { cwd }).trim().split(
      "\n",
    )
  ) {
    assert(
      /^package\/(lib\/|ffi\/|mod\.|package\.json|README\.md|LICENSE)/.test(
        path,
      ),
      path,
    );
  }
  Deno.writeTextFileSync(`${cwd}/package.json`, "{}");
  output("npm", ["install", "./ttykit.tgz"], { cwd });
  assert(Deno.statSync(`${cwd}/node_modules/get-east-asian-width`).isDirectory);
  deno(["check", "main.ts"], cwd);
  await assertPrompts(cwd);
});

Deno.test("from a git clone", async () => {
  const cwd = project("./ttykit/mod.ts");
  output("git", ["clone", `file://${ROOT}`, "ttykit"], { cwd });
  await assertPrompts(cwd);
});

Deno.test("from deno bundle", async () => {
  const cwd = project(`${ROOT}/mod.ts`);
  deno(["bundle", "--minify", "--output", "bundle.js", "main.ts"], cwd);
  await assertPrompts(cwd, "bundle.js");
});

Deno.test("by path, beside a package.json that installs nothing", async () => {
  const cwd = project(`${ROOT}/mod.ts`);
  Deno.writeTextFileSync(`${cwd}/package.json`, "{}");
  await assertPrompts(cwd);
});

Deno.test("by URL", async () => {
  await using server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    ({ url }) =>
      new Response(Deno.readTextFileSync(ROOT + new URL(url).pathname)),
  );
  const host = `127.0.0.1:${server.addr.port}`;
  await assertPrompts(
    project(`http://${host}/mod.ts`),
    `--reload=http://${host} --allow-import=${host} main.ts`,
  );
});
