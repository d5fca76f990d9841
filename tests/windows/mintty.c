// Runs a command with a stdin like mintty's: a pipe, named as MSYS names its
// pseudo-terminals, in which a line is already waiting.
#include <windows.h>

int main(int argc, char **argv) {
  const char *name = "\\\\.\\pipe\\msys-0123456789abcdef-pty0-from-master";
  SECURITY_ATTRIBUTES inherited = {sizeof inherited, NULL, TRUE};
  HANDLE master = CreateNamedPipeA(name, PIPE_ACCESS_OUTBOUND, 0, 1, 64, 64, 0, NULL);
  STARTUPINFOA start = {.cb = sizeof start, .dwFlags = STARTF_USESTDHANDLES};
  start.hStdInput = CreateFileA(name, GENERIC_READ, 0, &inherited, OPEN_EXISTING, 0, NULL);
  start.hStdOutput = start.hStdError = GetStdHandle(STD_OUTPUT_HANDLE);
  DWORD count;
  WriteFile(master, "secret\n", 7, &count, NULL);
  PROCESS_INFORMATION child;
  if (!CreateProcessA(NULL, argv[1], NULL, NULL, TRUE, 0, NULL, NULL, &start, &child)) return 1;
  return WaitForSingleObject(child.hProcess, INFINITE);
}
