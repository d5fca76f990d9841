// A model of macOS's terminal driver, behind a stand-in for its libc. It has only the
// rules in which that driver differs from Linux's, and what they need to show.

import { DARWIN } from "../../ffi/bsd.ts";
import { Attributes } from "../../lib/termios/attributes.ts";
import { sane } from "../../lib/termios/presets.ts";

const [CR, LF] = [13, 10];
/** Added to a byte that came after LNEXT, so that it equals no special character. */
const LITERAL = 0x100;
const CAPACITY = 1024;
const [TERMINAL, OUR_GROUP] = [3, 100];
const { constants } = DARWIN;

export class MacDriver {
  settings = new Attributes(DARWIN, new Uint8Array(DARWIN.struct.size))
    .patched(sane(0xff));
  /** What the program wrote, and what the driver itself put on the screen. */
  written = "";
  echoed = "";
  signals = [];
  foreground = OUR_GROUP;
  /** Unread input. In canonical mode, only the first `#finished` bytes can be read. */
  #queue = [];
  #finished = 0;
  #unsent = [];
  #isNextLiteral = false;

  type(text) {
    this.#unsent.push(...new TextEncoder().encode(text));
    this.send();
  }

  /** The terminal sends all that it may. It waits only if a read could make room. */
  send() {
    while (this.#unsent.length > 0) {
      if (this.#queue.length >= CAPACITY - 2 && this.#readable > 0) return;
      this.#retypeIfPending();
      this.#receive(this.#unsent.shift());
    }
  }

  set(next) {
    const isCanonical = next.get("ICANON");
    const isSwitch = isCanonical !== this.settings.get("ICANON");
    const isPending = isSwitch ? isCanonical : this.settings.get("PENDIN");
    if (isSwitch) this.#finished = 0;
    this.settings = next.patched({ PENDIN: isPending | next.get("PENDIN") });
  }

  flush() {
    this.#queue = [];
    this.#finished = 0;
    this.#change({ PENDIN: 0 });
  }

  /** What FIONREAD and select go by. */
  count() {
    this.#retypeIfPending();
    return this.#readable;
  }

  read(limit) {
    const bytes = [];
    while (bytes.length < limit && this.count() > 0) {
      const byte = this.#queue.shift();
      this.#finished = Math.max(this.#finished - 1, 0);
      if (this.#is(byte, "DSUSP", "ISIG", "IEXTEN")) {
        this.signals.push("SIGTSTP");
        continue;
      }
      if (this.#is(byte, "EOF", "ICANON")) return bytes;
      bytes.push(byte % LITERAL);
      if (this.#has("ICANON") && this.#endsLine(byte)) break;
    }
    if (bytes.length === 0 && (this.#has("ICANON") || this.#has("MIN"))) {
      throw new Error("This read would block the event loop");
    }
    return bytes;
  }

  write(text) {
    if (!this.#has("FLUSHO")) this.written += text;
  }

  get #readable() {
    return this.#has("ICANON") ? this.#finished : this.#queue.length;
  }

  #has(...flags) {
    return flags.every((flag) => this.settings.get(flag));
  }

  #is(byte, char, ...flags) {
    return byte === this.settings.char(char) && this.#has(...flags);
  }

  #change(patch) {
    this.settings = this.settings.patched(patch);
  }

  #endsLine(byte) {
    return byte === LF || this.#is(byte, "EOF") || this.#is(byte, "EOL") ||
      this.#is(byte, "EOL2", "IEXTEN");
  }

  #retypeIfPending() {
    if (!this.#has("PENDIN")) return;
    this.#change({ PENDIN: 0 });
    for (const byte of this.#queue.splice(this.#finished)) this.#receive(byte);
  }

  #receive(typed) {
    let byte = this.#isNextLiteral ? typed | LITERAL : typed;
    this.#isNextLiteral = this.#is(byte, "LNEXT", "IEXTEN");
    if (byte === CR && this.#has("ICRNL")) byte = LF;
    if (this.#isNextLiteral || this.#actOn(byte)) return;
    if (this.#queue.length === CAPACITY) return;
    this.#queue.push(byte);
    if (this.#has("ICANON") && this.#endsLine(byte)) {
      this.#finished = this.#queue.length;
    }
    if (this.#has("ECHO") || byte === LF && this.#has("ECHONL")) {
      this.echoed += String.fromCharCode(byte % LITERAL);
    }
  }

  /** Whether the byte is a special character, and so is used up. */
  #actOn(byte) {
    if (this.#is(byte, "DISCARD", "IEXTEN")) {
      this.#change({ FLUSHO: 1 });
    } else if (this.#is(byte, "INTR", "ISIG")) {
      this.flush();
      this.signals.push("SIGINT");
    } else if (this.#is(byte, "ERASE", "ICANON")) {
      if (this.#queue.length > this.#finished) this.#queue.pop();
    } else if (this.#is(byte, "KILL", "ICANON")) {
      this.#queue.length = this.#finished;
    } else if (this.#is(byte, "STATUS", "ICANON", "IEXTEN")) {
      this.echoed += "load: 1.00\n";
    } else return false;
    return true;
  }
}

/** libc's functions on one terminal. A pipe is only a count of its bytes. */
function libcOn(driver) {
  const pipes = new Map();
  const isReadable = (fd) => (pipes.get(fd) ?? driver.count()) > 0;
  const fdsIn = (bits) =>
    [...Array(bits.length * 8).keys()]
      .filter((fd) => bits[fd >> 3] & 1 << (fd & 7));
  const countReady = (reads, writes) =>
    fdsIn(reads).filter(isReadable).length + fdsIn(writes).length;
  const select = (_limit, reads, writes) => {
    const idle = fdsIn(reads).filter((fd) => !isReadable(fd));
    for (const fd of idle) reads[fd >> 3] &= ~(1 << (fd & 7));
    return countReady(reads, writes);
  };
  return {
    select,
    async selectAsync(limit, reads, writes, _errors, time) {
      const ms = time ? Number(time[0] * 1000n + time[1] / 1000n) : Infinity;
      const deadline = performance.now() + ms;
      do await new Promise((resolve) => setTimeout(resolve, 1)); while (
        !countReady(reads, writes) && performance.now() < deadline
      );
      return select(limit, reads, writes);
    },
    pipe(ends) {
      const fd = TERMINAL + 1 + 2 * pipes.size;
      pipes.set(fd, 0);
      ends.set([fd, fd + 1]);
      return 0;
    },
    read(fd, buffer, limit) {
      if (pipes.has(fd)) {
        pipes.set(fd, 0);
        return 1;
      }
      const bytes = driver.read(Number(limit));
      buffer.set(bytes);
      return bytes.length;
    },
    write(fd, bytes) {
      if (pipes.has(fd - 1)) pipes.set(fd - 1, 1);
      else driver.write(new TextDecoder().decode(bytes));
      return bytes.length;
    },
    ioctl(_fd, request, data) {
      const isCount = Number(request) === constants.FIONREAD;
      data.set(isCount ? [driver.count()] : [24, 80]);
      return 0;
    },
    tcgetattr(_fd, bytes) {
      bytes.set(driver.settings.bytes);
      return 0;
    },
    tcsetattr(_fd, when, bytes) {
      if (driver.foreground !== OUR_GROUP) driver.signals.push("SIGTTOU");
      driver.set(new Attributes(DARWIN, bytes.slice()));
      if (when === constants.TCSAFLUSH) driver.flush();
      return 0;
    },
    tcflush() {
      driver.flush();
      return 0;
    },
    fcntl: (_fd, command) =>
      command === constants.F_GETFL ? constants.O_RDWR : TERMINAL,
    open: (path) =>
      new TextDecoder().decode(path) === "/dev/tty\0" ? TERMINAL : -1,
    kill(_target, signal) {
      const { signals } = DARWIN;
      driver.signals.push(
        Object.keys(signals).find((name) => signals[name] === signal),
      );
      // The shell gets the terminal, and looks for input.
      driver.count();
      return 0;
    },
    close: () => 0,
    sigaction: () => 0,
    fpathconf: () => constants._POSIX_VDISABLE,
    tcgetpgrp: () => driver.foreground,
    getpgrp: () => OUR_GROUP,
    getsid: () => 1,
    ptsname: () => 0n,
    getenv: () => 0n,
    errnoAddress: () => 0n,
  };
}

/** Makes this process a Mac for good, with the model as its terminal. */
export function becomeMac() {
  const driver = new MacDriver();
  // The terminal is as quick as can be: it sends more after every call.
  const symbols = Object.fromEntries(
    Object.entries(libcOn(driver)).map(([name, call]) => [name, (...args) => {
      const result = call(...args);
      driver.send();
      return result;
    }]),
  );
  Object.defineProperty(Deno, "build", {
    value: { ...Deno.build, os: "darwin" },
  });
  Deno.dlopen = () => ({ symbols, close() {} });
  for (const stream of [Deno.stdin, Deno.stdout, Deno.stderr]) {
    stream.isTerminal = () => true;
  }
  return driver;
}
