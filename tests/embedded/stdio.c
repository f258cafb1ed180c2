/* Gives the tests printf and malloc, from newlib. The example has neither. */

#include <errno.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

void initialise_monitor_handles(void);
void *_sbrk(ptrdiff_t change);
void _fini(void);

__attribute__((constructor(101))) static void open_streams(void) {
  initialise_monitor_handles();
  setvbuf(stdout, NULL, _IOLBF, BUFSIZ);
}

/* The heap is the board's second memory, of 16 MiB. */
void *_sbrk(ptrdiff_t change) {
  static uintptr_t top = 0x21000000;
  if (top + (uintptr_t)change > 0x22000000) {
    errno = ENOMEM;
    return (void *)-1;
  }
  top += (uintptr_t)change;
  return (void *)(top - (uintptr_t)change);
}

/* newlib's exit refers to this. */
void _fini(void) {}
