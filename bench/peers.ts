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

/** The same without FFI, and so on the portable back end. */
export function portable(name: string, ...args: string[]): string {
  return withoutFfi(script(name, ...args));
}

function withoutFfi(command: string): string {
  return command.replace("'-A'", "--allow-read");
}

export function fromNpm(name: string, ...args: string[]): string | undefined {
  const isCached = succeeds(
    Deno.execPath(),
    "cache",
    subjectPath(`${name}.js`),
  );
  return isCached ? script(name, ...args) : undefined;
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
export function bundled(name: string): string | undefined {
  const bundle = `${scratch}/bundle.js`;
  const isBuilt = succeeds(
    Deno.execPath(),
    "bundle",
    "--minify",
    "-o",
    bundle,
    subjectPath(`${name}.js`),
  );
  return isBuilt ? denoCommand(bundle) : undefined;
}

const RELEASE = "5c7e8cf";
let hasRelease: boolean | undefined;

/** One of these subjects on the last release, if git has that. */
function released(name: string, ...args: string[]): string | undefined {
  const folder = `${scratch}/${RELEASE}`;
  const unpack = 'mkdir -p "$1" && git archive "$0" | tar -x -C "$1"';
  hasRelease ??= succeeds("sh", "-c", unpack, RELEASE, folder);
  return hasRelease
    ? denoCommand(`${folder}/bench/subjects/${name}.js`, ...args)
    : undefined;
}

/** A subject on each back end, each followed by the same on the last release. */
export function besideRelease(
  label: string,
  name: string,
  ...args: string[]
): Subject[] {
  const old = released(name, ...args);
  return [
    [`${label}, posix`, script(name, ...args)],
    [`  at ${RELEASE}`, old],
    [`${label}, portable`, portable(name, ...args)],
    [`  at ${RELEASE}`, old && withoutFfi(old)],
  ];
}

/** A command with nothing in Deno's cache. */
export function cold(command: string): string {
  return `env DENO_DIR=$(mktemp -d -p ${quote(scratch)}) ${command}`;
}

/** Serves this checkout from another process, since measuring blocks this one. */
export async function serve(): Promise<{ url: string } & AsyncDisposable> {
  const child = new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", subjectPath("serve.js")],
    stdout: "piped",
  }).spawn();
  const lines = child.stdout.pipeThrough(new TextDecoderStream()).getReader();
  const url = (await lines.read()).value!.trim();
  return { url, [Symbol.asyncDispose]: () => child[Symbol.asyncDispose]() };
}

/** Programs that echo each key. */
export const KEY_LOOPS: readonly Subject[] = [
  ["C read loop", floor()],
  ["bare FFI poll and read", script("bare_ffi")],
  ["bare node:tty onread", script("bare_onread")],
  ...besideRelease("ttykit keys()", "keys"),
  ["ttykit listen(), posix", script("listen")],
  ["ttykit listen(), portable", portable("listen")],
  ["node:readline keypress", script("node_readline", "keys")],
];

/** Programs that read one line and print its length. */
export const LINE_EDITORS: readonly Subject[] = [
  ...besideRelease("ttykit readLine()", "ttykit", "line"),
  ["node:readline", script("node_readline", "line")],
  ["Deno prompt()", script("prompt")],
  ["GNU readline", gnuReadline()],
  ["clack", fromNpm("clack")],
  ["Inquirer", fromNpm("inquirer")],
];
