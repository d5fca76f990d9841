// The optional uses of Deno's internals. If a later Deno removes one or changes
// its meaning, the result is a lesser service.

import { watchProperty } from "../intercept.ts";
import { builtin, IS_WINDOWS } from "../runtime.ts";

interface Core {
  AsyncVariable?: new <T>() => {
    get(): T | undefined;
    enter(value: T): unknown;
  };
  setAsyncContext?(context: unknown): void;
  resources?(): Record<string, string>;
  refOpPromise?(promise: Promise<unknown>): void;
  unrefOpPromise?(promise: Promise<unknown>): void;
}

interface Internals {
  core?: Core;
  Console?: new (write: (text: string) => void) => Console;
}

function internals(): Internals | undefined {
  const deno = Deno as unknown as
    & { internal: symbol }
    & Record<symbol, Internals | undefined>;
  return deno[deno.internal];
}

function core(): Core | undefined {
  return internals()?.core;
}

/** The result of `attempt`, or undefined if an internal throws. */
function unlessBroken<T>(attempt: () => T): T | undefined {
  try {
    return attempt();
  } catch {
    return undefined;
  }
}

/** Deno's own console, if it is seen to write to the function that it is given. */
function denoConsole(write: (text: string) => void): Console | undefined {
  const Console = internals()?.Console;
  if (!Console) return undefined;
  let written = "";
  new Console((text) => written += text).log("");
  return written === "\n" ? new Console(write) : undefined;
}

/** A console that formats as Deno's does or, failing that, as Node's. */
export function createConsole(write: (text: string) => void): Console {
  const own = unlessBroken(() => denoConsole(write));
  if (own) return own;
  type Module = { Console: new (options: object) => Console };
  const Nodes = builtin<Module>("node:console").Console;
  return new Nodes({
    stdout: { write },
    ignoreErrors: false,
    colorMode: false,
  });
}

/** The part of `AsyncLocalStorage` that we use. */
interface Storage<T> {
  getStore(): T | undefined;
  run<Result>(value: T, code: () => Result): Result;
}

function denoStorage<T>(): Storage<T> | undefined {
  const { AsyncVariable, setAsyncContext } = core() ?? {};
  if (!AsyncVariable || !setAsyncContext) return undefined;
  const variable = new AsyncVariable<T>();
  return {
    getStore: () => variable.get(),
    run(value, code) {
      const previous = variable.enter(value);
      try {
        return code();
      } finally {
        setAsyncContext(previous);
      }
    },
  };
}

/** Whether a value holds inside its `run`, and the outer one again after it. */
function nests(storage: Storage<string> | undefined): boolean {
  return storage?.run("outer", () => {
    const inside = storage.run("inner", () => storage.getStore());
    return inside === "inner" && storage.getStore() === "outer";
  }) ?? false;
}

/**
 * Uses Deno's own variable where it works, since `AsyncLocalStorage` takes 20 ms
 * to load.
 */
function createStorage<T>(): Storage<T> {
  if (unlessBroken(() => nests(denoStorage()))) return denoStorage<T>()!;
  type Hooks = { AsyncLocalStorage: new () => Storage<T> };
  return new (builtin<Hooks>("node:async_hooks").AsyncLocalStorage)();
}

/** A value that follows some code across its `await`s and timers. */
export class AsyncVariable<T> {
  #storage?: Storage<T>;

  get(): T | undefined {
    return this.#storage?.getStore();
  }

  run<Result>(value: T, code: () => Result): Result {
    this.#storage ??= createStorage<T>();
    return this.#storage.run(value, code);
  }
}

/** A signal to try things on: nothing comes of a listener that is left behind. */
const HARMLESS: Deno.Signal = IS_WINDOWS ? "SIGWINCH" : "SIGURG";

const ignore = (): void => {};

/** Deno keeps a resource for each signal that has listeners. NaN if unknown. */
function countResources(): number {
  return unlessBroken(() => Object.keys(core()!.resources!()).length) ?? NaN;
}

/** Whether a way of listening is seen to open a resource, and to close it again. */
function movesCount(listen: (signal: Deno.Signal) => Disposable): boolean {
  const before = countResources();
  try {
    using _ = listen(HARMLESS);
    if (countResources() !== before + 1) return false;
  } catch {
    return false;
  }
  return countResources() === before;
}

function listenPlainly(signal: Deno.Signal): Disposable {
  Deno.addSignalListener(signal, ignore);
  return { [Symbol.dispose]: () => Deno.removeSignalListener(signal, ignore) };
}

/**
 * Deno reads the signal's name three times: to find its set of listeners, to
 * file a new set, and to bind. So a name that changes at each reading gets a set
 * of its own.
 */
function listenApart(signal: Deno.Signal): Disposable {
  const filedAs = "ttykit spare" as Deno.Signal;
  const readings = ["ttykit none", filedAs, signal];
  const name = { toString: () => readings.shift() };
  Deno.addSignalListener(name as unknown as Deno.Signal, ignore);
  return { [Symbol.dispose]: () => Deno.removeSignalListener(filedAs, ignore) };
}

let spareWorks: boolean | undefined;

/** Tried on a harmless signal, since a spare that stayed would swallow its signal. */
function canBindSpare(): boolean {
  return spareWorks ??= movesCount(listenApart);
}

/** Keeps a signal from ending the process, without counting as one of its listeners. */
export function bindSpare(signal: Deno.Signal): Disposable | undefined {
  return canBindSpare() ? listenApart(signal) : undefined;
}

/**
 * Runs `toggle`, which adds or removes a listener, and tells whether that signal
 * has another. False in doubt, since a wrong yes would swallow the signal.
 */
export function hasOtherListener(toggle: () => void): boolean {
  const before = countResources();
  toggle();
  if (countResources() !== before) return false;
  return canBindSpare() || movesCount(listenPlainly);
}

/**
 * Calls `ref` or `unref`. An `unref` that could not be undone would let the
 * process end in the middle of a wait, so `ref` is always tried first.
 */
function setKeepsAlive(
  keepsAlive: boolean,
  ref: () => void,
  unref: () => void,
): void {
  unlessBroken(() => {
    ref();
    if (!keepsAlive) unref();
  });
}

function callStdin(symbolName: string): void {
  const method = Object.getOwnPropertySymbols(Object.getPrototypeOf(Deno.stdin))
    .find(({ description }) => description === symbolName);
  (Deno.stdin as unknown as Record<symbol, () => void>)[method!]();
}

/** Whether a pending `Deno.stdin.read` keeps the process alive. */
export function setStdinKeepsAlive(keepsAlive: boolean): void {
  setKeepsAlive(keepsAlive, () => callStdin("REF"), () => callStdin("UNREF"));
}

/** Whether a nonblocking call of a C function keeps the process alive. */
export function setCallKeepsAlive(
  call: Promise<unknown>,
  keepsAlive: boolean,
): void {
  setKeepsAlive(
    keepsAlive,
    () => core()!.refOpPromise!(call),
    () => core()!.unrefOpPromise!(call),
  );
}

/** Deno sets this when it loads Node's `process`, which takes it 20 ms. */
const PROCESS_FLAG = "__nodeProcessBootstrapped";

/** Calls `action` now if Node's `process` is loaded, or else soon after it loads. */
export function whenProcessLoads(action: () => void): Disposable | undefined {
  const holder = internals();
  if (!holder) return undefined;
  if (Reflect.get(holder, PROCESS_FLAG)) return void action();
  return watchProperty(holder, PROCESS_FLAG, {
    // Wait a microtask: `process` is not whole yet.
    onSet: () => queueMicrotask(action),
  });
}
