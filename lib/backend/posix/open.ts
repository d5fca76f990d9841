import { fcntl, libc, toCString } from "../../../ffi/libc.ts";
import { platform } from "../../../ffi/platform.ts";
import { checkInteger, invalid } from "../../check.ts";
import { NotATerminalError, SystemCallError } from "../../errors.ts";
import { CONTROLLING, failedWith, isHangUp } from "../backend.ts";
import { Descriptor, syscall } from "./descriptor.ts";

function checkIsTerminal(descriptor: Descriptor): void {
  try {
    descriptor.getAttributes();
  } catch (error) {
    if (!isHangUp(error) && !failedWith(error, "EOPNOTSUPP", "EINVAL")) {
      throw error;
    }
    throw new NotATerminalError(
      `Cannot open ${descriptor.name} as a terminal: it is a file, a pipe or ` +
        "another kind of device. Use Terminal.open() with no options for " +
        "the person's own",
    );
  }
}

function openPath(path: string): Descriptor {
  if (typeof path !== "string" || path.includes("\0")) {
    throw invalid("a path", path, "a string without NUL");
  }
  const c = platform().constants;
  // Without O_NONBLOCK, opening a serial line waits for a carrier.
  const flags = c.O_RDWR | c.O_NOCTTY | c.O_CLOEXEC | c.O_NONBLOCK;
  const fd = syscall("open", path, () => libc.open(toCString(path), flags));
  const descriptor = new Descriptor(fd, path);
  try {
    checkIsTerminal(descriptor);
    fcntl(fd, c.F_SETFL, fcntl(fd, c.F_GETFL) & ~c.O_NONBLOCK);
    return descriptor;
  } catch (error) {
    descriptor.close();
    throw error;
  }
}

export function tryPath(path: string | undefined): Descriptor | undefined {
  try {
    return path === undefined ? undefined : openPath(path);
  } catch (error) {
    const isShortage = failedWith(error, "EMFILE", "ENFILE", "ENOMEM");
    if (isShortage || !(error instanceof SystemCallError)) throw error;
  }
}

function openFd(fd: number): Descriptor {
  checkInteger("a file descriptor", fd, 0, 0x7fffffff);
  const given = new Descriptor(fd, fd === 0 ? "stdin" : `descriptor ${fd}`);
  checkIsTerminal(given);
  const c = platform().constants;
  // After `< /dev/tty` the descriptor is read-only, and O_NONBLOCK would defeat
  // MIN and TIME. Other processes share its flags, so open the terminal again.
  const flags = fcntl(fd, c.F_GETFL) & (c.O_ACCMODE | c.O_NONBLOCK);
  const reopened = flags !== c.O_RDWR && tryPath(given.path());
  if (reopened) return reopened;
  const copy = (): number => fcntl(fd, c.F_DUPFD_CLOEXEC, 3);
  return new Descriptor(syscall("fcntl", given.name, copy), given.name);
}

/** A descriptor of our own: by default for stdin, or else for `/dev/tty`. */
export function openDescriptor(path?: string, fd?: number): Descriptor {
  if (path !== undefined) return openPath(path);
  if (fd !== undefined) return openFd(fd);
  const opened = Deno.stdin.isTerminal() ? openFd(0) : tryPath(CONTROLLING);
  if (opened) return opened;
  throw new NotATerminalError(
    "Cannot open a terminal: stdin is not one, and the process has no " +
      "controlling terminal. Run it in one (ssh -t, docker run -it)",
  );
}
