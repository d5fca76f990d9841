// What each release showed its users must still type-check against today's code.

import { assert } from "@std/assert";
import { output } from "../support/command.ts";
import { ROOT, scratch } from "../support/tty.ts";

const RELEASES = ["e73f6b6", "e8f8872"];
const ENTRIES = ["mod", "password", "keys", "testing"];

const git = (...args) => output("git", args, { cwd: ROOT });

/** The code of a page or of doc comments, but for what is marked to be ignored. */
function blocksOf(text) {
  return [...text.replace(/^ *\* ?/gm, "").matchAll(/^```ts\n([^]*?)^```/gm)]
    .map(([, code]) => `${code}\nexport {};`);
}

for (const release of RELEASES) {
  Deno.test(`the examples and documented code of ${release}`, () => {
    const cwd = scratch();
    const files = [];
    const write = (path, text) => {
      Deno.mkdirSync(`${cwd}/${path}`.replace(/[^/]*$/, ""), {
        recursive: true,
      });
      Deno.writeTextFileSync(`${cwd}/${path}`, text);
      // JSR cannot be reached from everywhere.
      if (!/from "@(std|cliffy)\//.test(text)) files.push(path);
    };
    for (
      const path of git("ls-tree", "-r", "--name-only", release).split("\n")
    ) {
      if (!/\.(ts|md)$/.test(path) || /^(tests|bench)\//.test(path)) continue;
      const text = git("show", `${release}:${path}`);
      if (path.startsWith("examples/")) write(path, text);
      else {blocksOf(text).forEach((code, at) =>
          write(`code/${path}.${at}.ts`, code)
        );}
    }
    assert(files.length > 30);

    const imports = {};
    for (const entry of ENTRIES) {
      const name = entry === "mod" ? "" : `/${entry}`;
      imports[`./${entry}.ts`] =
        imports[`@ttykit/ttykit${name}`] =
          `${ROOT}/${entry}.ts`;
    }
    Deno.writeTextFileSync(
      `${cwd}/deno.json`,
      JSON.stringify({ imports, lock: false }),
    );
    output(Deno.execPath(), ["check", ...files], { cwd });
  });
}
