/* A panic must call the hook and then trap. No input causes one, so this links the library
 * of faulty.rs, which has triot's handler. */

#include "board.h"
#include "triot.h"

uint8_t triot_fault(size_t index);

static volatile int hook_calls;

/* Its own panic must not come back to it. */
static void hook(void) {
  ++hook_calls;
  triot_fault(2);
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
  triot_fault(2);
  return 1;
}
