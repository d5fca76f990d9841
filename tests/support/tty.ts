// A terminal window for tests: a real pseudo-terminal, drawn by xterm.js.

import unicode from "npm:@xterm/addon-unicode11@0.9.0";
import xterm from "npm:@xterm/headless@6.0.0";
import { assertEquals } from "@std/assert";
import { Terminal } from "../../mod.ts";
import { output, startSession } from "./command.ts";
import { Pty, quote } from "./pty.ts";

Deno.env.set("TERM", "xterm-256color");
Deno.env.set("LC_ALL", "C.UTF-8");
Deno.env.delete("CI");
// The suite runs under `deno task`, where Ctrl-Z would do nothing.
Deno.env.delete("npm_config_user_agent");

export const MOD = new URL("../../mod.ts", import.meta.url).href;
const encoder = new TextEncoder();

export const ROOT = Deno.realPathSync(`${import.meta.dirname}/../..`);
export const DENO = quote(Deno.execPath());
export const bytesOf = (input) =>
  typeof input === "string" ? encoder.encode(input) : Uint8Array.from(input);
/** Only for tests in which the passing of time is the input. */
export const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

const directory = Deno.makeTempDirSync({ prefix: "ttykit-" });
addEventListener(
  "unload",
  () => Deno.removeSync(directory, { recursive: true }),
);

/** A path that is removed when the tests end. */
export const scratch = () => `${directory}/${crypto.randomUUID()}`;

/** The back end that child programs get, in the test that is running. */
export let backend = "posix";

/** Registers a test twice: its child programs run with FFI, and without. */
export function onBothBackends(name, body) {
  for (const kind of ["posix", "portable"]) {
    Deno.test(`${name} (${kind})`, async () => {
      backend = kind;
      try {
        await body();
      } finally {
        backend = "posix";
      }
    });
  }
}

function flagsFor(flags) {
  return backend === "posix" ? flags : flags.replace("--allow-ffi", "");
}

/** A program that calls `main(ttykit, report, argument)`. */
function sourceOf(main, argument?) {
  // With -A, it takes a libc that cannot be loaded, as on Alpine.
  const noLibc = 'Deno.dlopen = () => { throw new Error("No libc"); };';
  return `import * as ttykit from "${MOD}";
    ${backend === "portable" ? noLibc : ""}
    const report = (value) => console.log(JSON.stringify(value ?? null));
    await (${main})(ttykit, report, ${JSON.stringify(argument)});`;
}

export function commandOf(
  main,
  { flags = "--allow-ffi", argument = undefined, deno = DENO } = {},
) {
  const path = `${scratch()}.js`;
  Deno.writeTextFileSync(path, sourceOf(main, argument));
  return `${deno} run --no-config ${flagsFor(flags)} ${quote(path)}`;
}

/** The command that runs a file in examples/. */
export function example(name, flags = "--allow-ffi") {
  return `${DENO} run ${flagsFor(flags)} ${quote(`${ROOT}/examples/${name}`)}`;
}

/** Every new pseudo-terminal has the same, so `stty` is asked once. */
let usualSettings;

export class Tty {
  /** Everything that was written to the terminal. */
  output = "";
  patienceMs = Number(Deno.env.get("PATIENCE_MS") ?? 20_000);
  #chunk = new Uint8Array(65536);
  #decoder = new TextDecoder();
  #unsent = new Uint8Array();
  #stdout = "";
  #isStdoutOpen = false;
  #terminal;
  #status;

  constructor({ columns = 80, rows = 24, answers = true } = {}) {
    this.pty = new Pty(columns, rows);
    this.screen = new xterm.Terminal({
      cols: columns || 80,
      rows: rows || 24,
      allowProposedApi: true,
    });
    this.screen.loadAddon(new unicode.Unicode11Addon());
    this.screen.unicode.activeVersion = "11";
    if (answers) this.screen.onData((reply) => this.type(reply));
    this.before = usualSettings ??= this.stty("-g");
  }

  /** The terminal, for calls made in the test's own process. */
  get terminal() {
    return this.#terminal ??= Terminal.open({ path: this.pty.path });
  }

  stty(...args) {
    const option = Deno.build.os === "linux" ? "-F" : "-f";
    return output("stty", [option, this.pty.path, ...args]).trim();
  }

  /** Changes the settings that the test starts from. */
  configure(...args) {
    this.stty(...args);
    this.before = this.stty("-g");
    return this;
  }

  has(word) {
    return this.stty("-a").split(/[\s;]+/).includes(word);
  }

  /** Starts a shell command. Its stdout is captured, unless it redirects it. */
  shell(command, env = {}) {
    this.child = startSession(this.pty.scriptFor(`ulimit -c 0; ${command}`), {
      stdout: "piped",
      env: {
        NO_COLOR: "",
        PS1: "$ ",
        HISTFILE: "",
        INPUTRC: "/dev/null",
        LC_ALL: "C.UTF-8",
        ...env,
      },
    });
    this.#status = undefined;
    this.#isStdoutOpen = true;
    this.child.status.then((status) => this.#status = status);
    this.#collect(this.child.stdout);
    return this;
  }

  async #collect(stdout) {
    for await (const text of stdout.pipeThrough(new TextDecoderStream())) {
      this.#stdout += text;
    }
    this.#isStdoutOpen = false;
  }

  /** Runs a function in a child process. It cannot use the test's variables. */
  run(main, { env = {}, ...options } = {}) {
    return this.shell(`exec ${commandOf(main, options)}`, env);
  }

  type(input) {
    const bytes = bytesOf(input);
    const joined = new Uint8Array(this.#unsent.length + bytes.length);
    joined.set(this.#unsent);
    joined.set(bytes, this.#unsent.length);
    this.#unsent = joined;
    this.#send();
  }

  resize(columns, rows) {
    this.screen.resize(columns, rows);
    this.pty.resize(columns, rows);
  }

  #send() {
    if (this.#unsent.length === 0) return;
    this.#unsent = this.#unsent.subarray(
      this.pty.transfer("write", this.#unsent),
    );
  }

  async pump() {
    this.#send();
    for (let count; (count = this.pty.transfer("read", this.#chunk));) {
      const text = this.#decoder.decode(this.#chunk.subarray(0, count), {
        stream: true,
      });
      // Deno itself starts by clearing the line of its progress bar.
      this.output += text.replaceAll("\x1b[0G\x1b[2K\x1b[J", "");
      await new Promise((resolve) => this.screen.write(text, resolve));
    }
  }

  /** Waits until `test` is true, or until an assertion in it holds. */
  async until(test) {
    const deadline = Date.now() + this.patienceMs;
    for (let looks = 0; true; looks++) {
      await this.pump();
      let cause;
      try {
        if (test() !== false) return;
      } catch (error) {
        cause = error;
      }
      if (Date.now() > deadline) {
        throw new Error(
          `Never came true: ${cause ?? test}\n${
            this.lines.join("\n")
          }\nstdout: ${this.#stdout}`,
        );
      }
      // Output ends this at once. For the rest, a long wait need not look so often.
      await this.pty.wait(this.#unsent.length > 0, Math.min(2 + looks, 20));
    }
  }

  /** The rows of the window, down to the last that has text. */
  get lines() {
    return this.history.slice(this.screen.buffer.active.baseY);
  }

  /** The same, with the rows that have scrolled away. */
  get history() {
    const { active } = this.screen.buffer;
    const rows = Array.from(
      { length: active.length },
      (_, y) => active.getLine(y).translateToString().trimEnd(),
    );
    return rows.slice(0, rows.findLastIndex(Boolean) + 1);
  }

  /** The same, with the rows joined that the terminal wrapped, as they are copied. */
  get unwrapped() {
    const { active } = this.screen.buffer;
    return this.history.map((_, y) => active.getLine(y))
      .map((row) => (row.isWrapped ? "" : "\n") + row.translateToString(true))
      .join("").split("\n").slice(1).map((line) => line.trimEnd());
  }

  get cursor() {
    const { cursorY, cursorX } = this.screen.buffer.active;
    return [cursorY, cursorX];
  }

  cell(row, column) {
    const { active } = this.screen.buffer;
    return active.getLine(active.baseY + row).getCell(column);
  }

  sees(text) {
    return this.until(() => this.lines.join("\n").includes(text));
  }

  shows(lines, cursor?) {
    return this.until(() =>
      assertEquals([this.lines, this.cursor], [lines, cursor ?? this.cursor])
    );
  }

  /** Answers Deno's own question, which throws away what comes before it reads. */
  async allow(question) {
    await this.sees(question);
    const path = `/proc/${this.child.pid}/syscall`;
    const read = Deno.build.arch === "x86_64" ? 0 : 63;
    if (Deno.build.os !== "linux") await pause(1000);
    else {
      await this.until(() =>
        Deno.readTextFileSync(path).startsWith(`${read} 0x0 `)
      );
    }
    this.type("y\r");
  }

  /** The next line of the child's stdout. */
  async line() {
    await this.until(() => this.#stdout.includes("\n") || !this.#isStdoutOpen);
    const end = this.#stdout.indexOf("\n");
    if (end < 0) throw new Error(`The child ended:\n${this.lines.join("\n")}`);
    const line = this.#stdout.slice(0, end);
    this.#stdout = this.#stdout.slice(end + 1);
    return line;
  }

  async reports(expected) {
    assertEquals(JSON.parse(await this.line()), expected);
  }

  /** Keeps the window running until a promise settles. */
  async settle(promise) {
    let isSettled = false;
    Promise.allSettled([promise]).then(() => isSettled = true);
    await this.until(() => isSettled);
    await this.pump();
    return promise;
  }

  /** The child's exit code, or the signal that ended it. */
  async exit() {
    const { code, signal } = await this.settle(this.child.status);
    return signal ?? code;
  }

  /** The private modes and keyboard protocols that are not as they started. */
  get modes() {
    const changed = new Set();
    let kitty = 0;
    for (const sequence of this.output.split("\x1b[")) {
      const [, mode, value] = /^\?(\d+)([hl])/.exec(sequence) ??
        /^>(4)(?:;(\d))?m/.exec(sequence) ?? [];
      if (mode) {
        changed
          [(mode === "25" ? "l" : "h20").includes(value) ? "add" : "delete"](
            mode,
          );
      }
      kitty += Number(/^>\d+u/.test(sequence)) -
        Number(sequence.startsWith("<u"));
    }
    return [...changed, ...kitty ? [`kitty ${kitty}`] : []].sort();
  }

  assertRestored() {
    assertEquals([this.stty("-g"), this.modes], [this.before, []]);
  }

  async [Symbol.asyncDispose]() {
    this.#terminal?.close();
    this.pty[Symbol.dispose]();
    // The child first, since it may be too young to have a group of its own.
    for (const sign of this.child && !this.#status ? [1, -1] : []) {
      try {
        Deno.kill(sign * this.child.pid, "SIGKILL");
      } catch (error) {
        if (!(error instanceof Deno.errors.NotFound)) throw error;
      }
    }
    await this.child?.status;
    this.screen.dispose();
  }
}

/** Runs a function in a child with no terminal at all. */
export async function runDetached(
  main,
  input,
  { after = "", ...options } = {},
) {
  const child = startSession(`${commandOf(main, options)}${after}`, {
    stdin: "piped",
    stdout: "piped",
    stderr: "piped",
    env: { NO_COLOR: "1" },
  });
  const writer = child.stdin.getWriter();
  try {
    if (input.length > 0) await writer.write(bytesOf(input));
    await writer.close();
  } catch (error) {
    // A child that does not read stdin may have ended already.
    if (!(error instanceof Deno.errors.BrokenPipe)) throw error;
  }
  const { stdout, stderr, code } = await child.output();
  const decode = (bytes) => new TextDecoder().decode(bytes);
  return { code, stdout: decode(stdout), stderr: decode(stderr) };
}
