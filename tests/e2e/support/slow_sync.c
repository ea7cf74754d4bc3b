/* Preloaded into quired, this stands in for a slow or failing disk. Each sync takes SYNC_DELAY_MS longer, and
   fails while the file that SYNC_FAILS_WHILE names exists. A sync on the main thread, which is the event
   loop's, makes the file that SYNC_ON_LOOP names. */
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <unistd.h>

static int slow_sync(long call, int fd) {
  const char* delay = getenv("SYNC_DELAY_MS");
  const char* failing = getenv("SYNC_FAILS_WHILE");
  const char* on_loop = getenv("SYNC_ON_LOOP");
  if (on_loop != NULL && gettid() == getpid()) close(creat(on_loop, 0600));
  if (delay != NULL) usleep(1000 * strtoul(delay, NULL, 10));
  if (failing == NULL || access(failing, F_OK) != 0) return (int)syscall(call, fd);
  errno = EIO;
  return -1;
}

int fsync(int fd) {
  return slow_sync(SYS_fsync, fd);
}

int fdatasync(int fd) {
  return slow_sync(SYS_fdatasync, fd);
}
