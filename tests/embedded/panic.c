/* A panic must call the hook and then trap. No input causes one, so the build gives a name to the
 * routine that the library would call for an index out of bounds. */

#include "board.h"
#include "triot.h"

void cause_panic(size_t index, size_t len, const void *location);

static volatile int hook_calls;

/* Its own panic must not come back to it. */
static void hook(void) {
  ++hook_calls;
  cause_panic(1, 1, "");
}

void board_fault(void) {
  const bool undefined_instruction = *(volatile uint32_t *)0xe000ed28 & 1u << 16;
  const bool passed = hook_calls == 1 && undefined_instruction;
  board_print(passed ? "the panic called the hook once, and trapped\n" : "wrong kind of panic\n");
  board_exit(!passed);
}

int main(int argc, char **argv) {
  (void)argc, (void)argv;
  triot_set_panic_hook(hook);
  cause_panic(1, 1, "");
  return 1;
}
