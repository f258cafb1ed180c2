/* The engines run 64-byte vectors at the level AVX-512, and only there.
 *
 * The level alone does not show it: a processor that lacks one of the later extensions reports
 * AVX-512, and its engines take AVX2. So each call is stepped through, and its instructions read. */

#define _GNU_SOURCE

#include <signal.h>
#include <string.h>
#include <ucontext.h>

#include "../c/arrays.h"

static volatile unsigned long steps, wide_steps;

/* Whether it is an addition or a fused multiply-add, on 64 bytes. */
static bool is_wide_arithmetic(const unsigned char *code) {
  enum { EVEX = 0x62, MAP_0F = 1, MAP_0F38 = 2, ADD = 0x58 };
  if (code[0] != EVEX || (code[3] >> 5 & 3) != 2) return false;
  const int map = code[1] & 7, opcode = code[4];
  if (map == MAP_0F38) return opcode == 0x98 || opcode == 0xa8 || opcode == 0xb8;
  return map == MAP_0F && opcode == ADD;
}

static void step(int signal, siginfo_t *info, void *context) {
  (void)signal, (void)info;
  ++steps;
  wide_steps += is_wide_arithmetic((void *)((ucontext_t *)context)->uc_mcontext.gregs[REG_RIP]);
}

/* With the trap flag set, each instruction raises SIGTRAP. */
static __attribute__((noinline)) void toggle_stepping(void) {
  __asm__ volatile("pushfq; xorq $0x100, (%%rsp); popfq" : : : "memory", "cc");
}

static triot_view out, a, b, weights;

static triot_status sum(void) {
  double total;
  return triot_sum(&total, &a, NULL);
}

static triot_status add(void) { return triot_add(&out, &a, &b, NULL); }

static triot_status multiply_matrices(void) {
  const triot_view factors[] = {a, b};
  return triot_einsum(&out, "ij,jk->ik", 2, factors, TRIOT_SUM_PRODUCT, NULL);
}

static triot_status convolve(void) { return triot_convolve(&out, &a, &weights, TRIOT_SAME, NULL); }

static void check_width(triot_status (*operation)(void)) {
  struct sigaction action;
  memset(&action, 0, sizeof action);
  action.sa_sigaction = step;
  action.sa_flags = SA_SIGINFO;
  CHECK(sigaction(SIGTRAP, &action, NULL) == 0);
  out = counting(TRIOT_F64, SHAPE(32, 32));
  a = counting(TRIOT_F64, SHAPE(32, 32));
  b = counting(TRIOT_F64, SHAPE(32, 32));
  weights = counting(TRIOT_F64, SHAPE(3, 3));
  for (triot_cpu level = TRIOT_CPU_AVX2; level <= TRIOT_CPU_AVX512; ++level) {
    CHECK_OK(triot_set_cpu_level(level));
    steps = wide_steps = 0;
    toggle_stepping();
    const triot_status status = operation();
    toggle_stepping();
    CHECK_OK(status);
    CHECK(steps > 0);
    /* At least half of the elements must go through such vectors. */
    CHECK(level == TRIOT_CPU_AVX512 ? wide_steps >= length(&a) / 16 : wide_steps == 0);
  }
}

TEST(a_sum_is_wide) { check_width(sum); }
TEST(arithmetic_is_wide) { check_width(add); }
TEST(a_matrix_product_is_wide) { check_width(multiply_matrices); }
TEST(a_convolution_is_wide) { check_width(convolve); }
