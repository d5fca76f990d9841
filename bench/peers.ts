import { quote } from "../tests/support/pty.ts";
import { denoCommand, subjectPath } from "./run.ts";

/** A name, and a shell command unless it is not installed. */
export type Subject = readonly [name: string, command: string | undefined];

export const scratch: string = Deno.makeTempDirSync({
  prefix: "ttykit-bench-",
});
addEventListener("unload", () => Deno.removeSync(scratch, { recursive: true }));

function succeeds(program: string, ...args: string[]): boolean {
  try {
    return new Deno.Command(program, { args }).outputSync().success;
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return false;
    throw error;
  }
}

export function script(name: string, ...args: string[]): string {
  return denoCommand(subjectPath(`${name}.js`), ...args);
}

function fromNpm(name: string): string | undefined {
  const isCached = succeeds(
    Deno.execPath(),
    "cache",
    subjectPath(`${name}.js`),
  );
  return isCached ? script(name) : undefined;
}

function floor(): string | undefined {
  const program = `${scratch}/floor`;
  return succeeds("cc", "-O2", "-o", program, subjectPath("floor.c"))
    ? quote(program)
    : undefined;
}

function gnuReadline(): string | undefined {
  const body = `read -erp 'ready> ' line; echo "got \${#line}."; read`;
  return succeeds("bash", "-c", "true")
    ? `bash --norc -c ${quote(body)}`
    : undefined;
}

/** ttykit as a program would ship it: in one file. */
export function bundled(...args: string[]): string | undefined {
  const bundle = `${scratch}/bundle.js`;
  const isBuilt = succeeds(
    Deno.execPath(),
    "bundle",
    "--minify",
    "-o",
    bundle,
    subjectPath("ttykit.js"),
  );
  return isBuilt ? denoCommand(bundle, ...args) : undefined;
}

/** Programs that echo each key. */
export const KEY_LOOPS: readonly Subject[] = [
  ["C read loop", floor()],
  ["bare FFI poll and read", script("bare_ffi")],
  ["ttykit keys()", script("ttykit", "keys")],
  ["node:readline keypress", script("node_readline", "keys")],
];

/** Programs that read one line and print its length. */
export const LINE_EDITORS: readonly Subject[] = [
  ["ttykit readLine()", script("ttykit", "line")],
  ["node:readline", script("node_readline", "line")],
  ["Deno prompt()", script("prompt")],
  ["GNU readline", gnuReadline()],
  ["clack", fromNpm("clack")],
  ["Inquirer", fromNpm("inquirer")],
];
