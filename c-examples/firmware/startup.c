/* Start-up for a Cortex-M, with output and exit through semihosting. On a real board, your vendor's
 * start-up code takes the place of this file: triot needs no initialisation. */

#include <stddef.h>
#include <stdint.h>

#include "board.h"

typedef void (*handler)(void);

/* From mps2.ld. */
extern uint32_t data_image[], data_start[], data_end[], bss_start[], bss_end[], stack_top[];
extern const handler constructors_start[], constructors_end[];

int main(int argc, char **argv);
void reset(void);

static void semihost(uint32_t operation, const void *argument) {
  register uint32_t r0 __asm__("r0") = operation;
  register const void *r1 __asm__("r1") = argument;
  __asm__ volatile("bkpt 0xab" : "+r"(r0) : "r"(r1) : "memory");
}

void board_print(const char *text) {
  enum { WRITE_STRING = 0x04 };
  semihost(WRITE_STRING, text);
}

void board_exit(int status) {
  enum { EXIT_WITH_STATUS = 0x20, APPLICATION_ENDED = 0x20026 };
  const uint32_t report[] = {APPLICATION_ENDED, (uint32_t)status};
  for (;;) semihost(EXIT_WITH_STATUS, report);
}

__attribute__((weak)) void board_fault(void) {
  board_print("fault\n");
  board_exit(1);
}

void reset(void) {
#ifdef __ARM_FP
  *(volatile uint32_t *)0xe000ed88 |= 0xfu << 20; /* Switches the floating-point unit on. */
  __asm__ volatile("dsb\n isb" ::: "memory");
#endif
  const uint32_t *image = data_image;
  for (volatile uint32_t *word = data_start; word < data_end; ++word) *word = *image++;
  for (volatile uint32_t *word = bss_start; word < bss_end; ++word) *word = 0;
  for (const handler *each = constructors_start; each < constructors_end; ++each) (*each)();
  char *no_arguments[] = {NULL};
  board_exit(main(0, no_arguments));
}

/* Faults that have no entry here escalate to the hard fault. */
__attribute__((section(".vectors"), used)) static const struct {
  uint32_t *stack;
  handler reset, non_maskable_interrupt, hard_fault;
} vectors = {stack_top, reset, board_fault, board_fault};
