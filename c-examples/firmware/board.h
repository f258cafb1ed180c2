/* What the example needs of its board. startup.c provides it for QEMU's Cortex-M boards. */

#ifndef BOARD_H
#define BOARD_H

void board_print(const char *text);
void board_exit(int status) __attribute__((noreturn));

/* Handles every exception. The default reports it and exits with 1. */
void board_fault(void);

#endif
