import { fcntl, fromCString, libc, toCString } from "../../../ffi/libc.ts";
import { platform } from "../../../ffi/platform.ts";
import { checkInteger, invalid } from "../../check.ts";
import { NotATerminalError, SystemCallError } from "../../errors.ts";
import { Descriptor } from "./descriptor.ts";
import { failedWith, isHangUp, syscall } from "./syscall.ts";

/** A descriptor of our own, and what tells its device from others. */
export interface Opened {
  descriptor: Descriptor;
  identity: string;
}

/** One identity for `/dev/tty` and the device that it stands for. */
export const CONTROLLING = "/dev/tty";

function isTerminal(descriptor: Descriptor): boolean {
  try {
    descriptor.getAttributes();
    return true;
  } catch (error) {
    if (isHangUp(error) || failedWith(error, "EOPNOTSUPP", "EINVAL")) {
      return false;
    }
    throw error;
  }
}

function notATerminal(name: string): NotATerminalError {
  return new NotATerminalError(
    `Cannot open ${name} as a terminal: it is a file, a pipe or another kind ` +
      "of device. Use Terminal.open() with no options for the person's own",
  );
}

function identify(descriptor: Descriptor): string {
  const buffer = new Uint8Array(1024);
  const isNamed = libc.ttyname_r(descriptor.fd, buffer, 1023n) === 0;
  const name = isNamed ? fromCString(buffer) : undefined;
  // Every master side of a pseudo-terminal goes by this one name.
  if (name?.endsWith("/ptmx")) return `fd ${descriptor.fd}`;
  if (descriptor.foregroundGroup() !== -1) return CONTROLLING;
  return name ?? `fd ${descriptor.fd}`;
}

export function openPath(path: string): Opened {
  if (typeof path !== "string" || path.includes("\0")) {
    throw invalid("a path", path, "a string without NUL");
  }
  const c = platform().constants;
  // Without O_NONBLOCK, opening a serial line waits for a carrier.
  const flags = c.O_RDWR | c.O_NOCTTY | c.O_CLOEXEC | c.O_NONBLOCK;
  const fd = syscall("open", path, () => libc.open(toCString(path), flags));
  const descriptor = new Descriptor(fd, path);
  try {
    if (!isTerminal(descriptor)) throw notATerminal(path);
    fcntl(fd, c.F_SETFL, fcntl(fd, c.F_GETFL) & ~c.O_NONBLOCK);
    return { descriptor, identity: identify(descriptor) };
  } catch (error) {
    descriptor.close();
    throw error;
  }
}

export function openFd(fd: number): Opened {
  checkInteger("a file descriptor", fd, 0, 0x7fffffff);
  const given = new Descriptor(fd, fd === 0 ? "stdin" : `descriptor ${fd}`);
  if (!isTerminal(given)) throw notATerminal(given.name);
  const identity = identify(given);
  const c = platform().constants;
  // After `< /dev/tty` it cannot be written, and O_NONBLOCK would defeat MIN
  // and TIME. Its flags are shared with other processes, so we open our own.
  const flags = fcntl(fd, c.F_GETFL) & (c.O_ACCMODE | c.O_NONBLOCK);
  if (flags !== c.O_RDWR && identity.startsWith("/")) {
    const reopened = tryPath(identity);
    if (reopened) return reopened;
  }
  const copy = syscall(
    "fcntl",
    given.name,
    () => fcntl(fd, c.F_DUPFD_CLOEXEC, 3),
  );
  return { descriptor: new Descriptor(copy, given.name), identity };
}

function tryPath(path: string): Opened | undefined {
  try {
    return openPath(path);
  } catch (error) {
    const isShortage = failedWith(error, "EMFILE", "ENFILE", "ENOMEM");
    if (isShortage || !(error instanceof SystemCallError)) throw error;
  }
}

/** The terminal of the person who runs the program: stdin or `/dev/tty`. */
export function openDefault(): Opened {
  platform();
  const opened = Deno.stdin.isTerminal() ? openFd(0) : tryPath(CONTROLLING);
  if (opened) return opened;
  throw new NotATerminalError(
    "Cannot open a terminal: stdin is not one, and the process has no " +
      "controlling terminal. Run it in one (ssh -t, docker run -it)",
  );
}
