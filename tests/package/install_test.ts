// Every entry point, from outside the checkout, by each way of getting ttykit.

import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { output } from "../support/command.ts";
import { DENO, ROOT, scratch, Tty } from "../support/tty.ts";

const deno = (args, cwd) => output(Deno.execPath(), args, { cwd });

const ENTRIES = Object.entries(
  JSON.parse(Deno.readTextFileSync(`${ROOT}/deno.json`)).exports,
).map(([path, file]) => ({
  specifier: `@ttykit/ttykit${path.slice(1)}`,
  file,
}));

/** A new project whose main.ts imports ttykit's files from `folder`, or the package. */
function project(folder, { hasTesting = true } = {}) {
  const from = (entry) =>
    folder
      ? `${folder}/${entry || "mod"}.ts`
      : `@ttykit/ttykit${entry && "/"}${entry}`;
  const cwd = scratch();
  Deno.mkdirSync(cwd);
  Deno.writeTextFileSync(
    `${cwd}/main.ts`,
    `import { select, Terminal, text } from "${from("")}";
    import { password } from "${from("password")}";
    import { readKey } from "${from("keys")}";
    ${hasTesting ? `import { TestTerminal } from "${from("testing")}";` : ""}
    const answers: unknown[] = [Terminal.open({ termios: "optional" }).backend];
    answers.push(await password("鍵:", { mask: "*" }), (await readKey())?.name);
    ${hasTesting ? 'new TestTerminal().type("text\\n\\n");' : ""}
    answers.push(await text("Text"), await select("Pick", ["a"]));
    console.log(JSON.stringify(answers));`,
  );
  return cwd;
}

async function assertPrompts(cwd, args = "main.ts") {
  for (const [flags, backend] of [["--allow-ffi", "posix"], ["", "portable"]]) {
    await using tty = new Tty().shell(
      `cd ${cwd} && ${DENO} run ${flags} ${args}`,
    );
    await tty.sees("鍵:");
    tty.type("hunter2\rktext\r\r");
    await tty.reports([backend, "hunter2", "k", "text", "a"]);
    assertEquals(await tty.exit(), 0);
    tty.assertRestored();
  }
}

let installed;

/** A project with the tarball installed and nothing else. It is made once. */
function tarballProject() {
  if (installed) return installed;
  const cwd = project("");
  deno(["pack", "--allow-dirty", "--output", `${cwd}/ttykit.tgz`], ROOT);
  Deno.writeTextFileSync(`${cwd}/package.json`, "{}");
  output("npm", ["install", "./ttykit.tgz"], { cwd });
  return installed = cwd;
}

Deno.test("from the tarball, which holds only what users need", async () => {
  const cwd = tarballProject();
  const paths = output("tar", ["tzf", "ttykit.tgz"], { cwd });
  for (const path of paths.trim().split("\n")) {
    assert(
      /^package\/(lib\/|ffi\/|(mod|password|keys|testing)\.|package\.json|README\.md|LICENSE)/
        .test(path),
      path,
    );
  }
  deno(["check", "main.ts"], cwd);
  await assertPrompts(cwd);
});

Deno.test("with the README's deno.json, a project's lint leaves the clone out", async () => {
  const cwd = project("");
  const readme = Deno.readTextFileSync(`${ROOT}/README.md`);
  const [, config] = /^```json\n([^]*?)^```/m.exec(readme);
  Deno.writeTextFileSync(`${cwd}/deno.json`, config);
  output("git", ["clone", "-q", ROOT, "ttykit"], { cwd });
  deno(["lint"], cwd);
  deno(["check"], cwd);
  await assertPrompts(cwd);
});

Deno.test("the tarball has types for every public name", () => {
  const cwd = tarballProject();
  const imports = ENTRIES.map(({ specifier, file }, index) => {
    const { nodes } = JSON.parse(deno(["doc", "--json", file], ROOT));
    const names = Object.values(nodes)[0].symbols
      .map(({ name }) => `${name} as ${name}${index}`);
    assert(names.length > 0, file);
    return `import type { ${names} } from "${specifier}";`;
  });
  Deno.writeTextFileSync(`${cwd}/names.ts`, imports.join("\n"));
  deno(["check", "names.ts"], cwd);
});

// `deno check` reports no such gap inside a package, even with --all.
Deno.test("the tarball's declarations import only modules that have declarations", () => {
  const cwd = `${tarballProject()}/node_modules/@ttykit/ttykit`;
  const declarations = output("find", [cwd, "-name", "*.d.ts"]).trim().split(
    "\n",
  );
  const needed = declarations.flatMap((file) =>
    [
      ...Deno.readTextFileSync(file).matchAll(
        /(?:from |import\()"(\..*?)\.js"/g,
      ),
    ]
      .map(([, path]) => new URL(`${path}.d.ts`, `file://${file}`).pathname)
  );
  assert(needed.length > 0);
  assertEquals(needed.filter((file) => !declarations.includes(file)), []);
});

Deno.test("the example of ./testing type-checks and passes from the tarball", () => {
  const cwd = tarballProject();
  const [, example] = Deno.readTextFileSync(`${ROOT}/testing.ts`)
    .replace(/^ \* ?/gm, "").match(/```ts\n(.*?)```/s);
  Deno.writeTextFileSync(`${cwd}/example_test.ts`, example);
  assertStringIncludes(
    deno(["test", "--check", "example_test.ts"], cwd),
    "1 passed",
  );
});

Deno.test("under Node, each entry point says that it needs Deno", () => {
  const cwd = tarballProject();
  const script = ENTRIES.map(({ specifier }) =>
    `await import("${specifier}").catch((error) => console.log(error.message));`
  );
  Deno.writeTextFileSync(`${cwd}/node.mjs`, script.join("\n"));
  // Node 20 cannot parse `using`, so it fails before any module runs.
  assertEquals(
    output("npx", ["--yes", "node@24", "node.mjs"], { cwd }),
    "ttykit runs on Deno only, not on Node or Bun\n"
      .repeat(ENTRIES.length),
  );
});

Deno.test("from a git clone", async () => {
  const cwd = project("./ttykit");
  output("git", ["clone", `file://${ROOT}`, "ttykit"], { cwd });
  await assertPrompts(cwd);
});

Deno.test("from deno bundle", async () => {
  const cwd = project(ROOT);
  deno(["bundle", "--minify", "--output", "bundle.js", "main.ts"], cwd);
  await assertPrompts(cwd, "bundle.js");
});

Deno.test("by path, beside a package.json that installs nothing", async () => {
  const cwd = project(ROOT, { hasTesting: false });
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
    project(`http://${host}`),
    `--reload=http://${host} --allow-import=${host} main.ts`,
  );
});
