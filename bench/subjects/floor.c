/* The floor: a blocking read loop that echoes each byte. */
#include <termios.h>
#include <unistd.h>

int main(void) {
  struct termios raw;
  char byte;
  tcgetattr(0, &raw);
  cfmakeraw(&raw);
  tcsetattr(0, TCSANOW, &raw);
  if (write(1, "ready", 5) < 0) return 1;
  while (read(0, &byte, 1) == 1 && write(1, &byte, 1) == 1) {}
  return 0;
}
